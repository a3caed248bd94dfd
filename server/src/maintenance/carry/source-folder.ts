import { quoted } from "../../upstream/drafting/notes";
import type { Carrying } from "./carrier";
import { sourceFolderOf } from "./release";

/** Many ebuilds make S in src_unpack, so it is missed only if the old archive had it. */
export async function checkSourceFolder({ old, fresh, ask }: Carrying): Promise<void> {
  const sources = await fresh.sources();
  if (!sources || sources.isAtS || !(await old.sources())?.isAtS) return;
  const { topDirectory } = sources.archive;
  const found = topDirectory === "" ? "has no folder at its top" : `unpacks to ${quoted(topDirectory)}`;
  ask(`S names ${sourceFolderOf(fresh.ebuild)}, which the new archive lacks: it ${found}.`, "S=");
}
