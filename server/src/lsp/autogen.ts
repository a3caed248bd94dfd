import { UserError } from "../base/errors";
import { pathOf } from "../base/positions";
import { CONVERT_TO_AUTOGEN, NEW_AUTOGEN, RUN_AUTOGEN } from "../protocol/autogen";
import type { ServerContext } from "./server-context";

export function registerAutogen(server: ServerContext): void {
  const { connection, workspace, isTrusted, sourceOf, onRequest } = server;
  onRequest(RUN_AUTOGEN, async ({ uri, refresh }, job) => {
    if (!isTrusted()) throw new UserError("An autogen is a program, so it runs only in a trusted workspace.");
    const { runAutogens } = await import("../autogen/run/run");
    const run = runAutogens(
      workspace,
      { path: pathOf(uri), refresh },
      { ...job, log: (line) => connection.console.log(line) },
    );
    // Previews and the findings on templates take the run's values, which no watcher sees.
    return run.finally(() => server.changedOnDisk([]));
  });
  onRequest(NEW_AUTOGEN, async (request) => {
    const { planNewAutogen } = await import("../autogen/scaffold/new-autogen");
    return planNewAutogen(workspace, pathOf(request.uri), request);
  });
  onRequest(CONVERT_TO_AUTOGEN, async ({ uri }) => {
    const { planConversion } = await import("../autogen/scaffold/convert");
    return planConversion(workspace, sourceOf(uri));
  });
}
