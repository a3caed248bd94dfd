import { chosenFlagsIn } from "../features/dry-run/chosen-flags";
import { CLOSE_DRY_RUN, DRY_RUN } from "../protocol/dry-run";
import { refreshInlayHints } from "./editing";
import type { ServerContext } from "./server-context";

export function registerDryRun(server: ServerContext): void {
  const { connection, workspace, onRequest, sourceOf } = server;
  const chosenFlags = chosenFlagsIn(workspace);
  let hinted = "";

  function updateHints(): void {
    const chosen = [...chosenFlags].filter(([, use]) => use.length > 0).join("\n");
    if (chosen !== hinted) refreshInlayHints(server);
    hinted = chosen;
  }

  onRequest(DRY_RUN, async ({ uri, ...options }) => {
    const { followedListing } = await import("../features/dry-run/following");
    const listing = await followedListing(workspace, sourceOf(uri), options);
    updateHints();
    return listing;
  });
  connection.onNotification(CLOSE_DRY_RUN, () => {
    chosenFlags.clear();
    updateHints();
  });
}
