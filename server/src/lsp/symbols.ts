import { guarded } from "./requests";
import type { ServerContext } from "./server-context";

export function registerSymbols({ connection, workspace }: ServerContext): void {
  connection.onWorkspaceSymbol(async ({ query }) => {
    const { workspaceSymbols } = await import("../features/ebuild/language");
    return (await guarded(connection, () => workspaceSymbols(workspace, query))) ?? [];
  });
}
