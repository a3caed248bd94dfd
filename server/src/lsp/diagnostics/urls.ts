import { pathOf } from "../../base/positions";
import type { Job } from "../../changes/plan";
import type { CheckUnit } from "../../checks/units";
import type { UrlTrial } from "../../checks/urls/try-urls";
import type { ServerContext } from "../server-context";

/** The ebuild at `uri` is tried even if it is not the newest. Open files are then checked again. */
export async function tryUrlsFor(
  { workspace, changedOnDisk }: ServerContext,
  units: readonly CheckUnit[],
  uri: string | undefined,
  job: Job,
): Promise<UrlTrial> {
  const { tryUrls } = await import("../../checks/urls/try-urls");
  const named: CheckUnit[] = uri?.startsWith("file:") ? [{ kind: "file", path: pathOf(uri) }] : [];
  const earlier = [...workspace.urlAnswers.keys()];
  const trial = await tryUrls(workspace, [...units, ...named], {}, job);
  changedOnDisk([...earlier, ...workspace.urlAnswers.keys()].filter((path) => workspace.openDocument(path)));
  return trial;
}

export function forgetUrls({ workspace, changedOnDisk }: ServerContext): undefined {
  const open = [...workspace.urlAnswers.keys()].filter((path) => workspace.openDocument(path));
  workspace.urlAnswers.clear();
  if (open.length > 0) changedOnDisk(open);
}
