import { reasonOf } from "../../base/errors";
import { replace } from "../../changes/edits";
import { isLive } from "../../pms/version";
import { openContext } from "../../upstream/cargo/context";
import { crateUseOf } from "../../upstream/cargo/renew/crate-use";
import { renewCrates, type CrateSources } from "../crates/renew";
import type { Carrying, Sources } from "./carrier";
import { mainArchiveOf } from "./release";

/** CRATES may spell out the package's own crate, which is then its archive. */
export function carryOwnCrate({ old, fresh, edit }: Carrying): void {
  const own = crateUseOf(fresh.ebuild)?.listed.find(
    ({ name, version }) => name === fresh.ebuild.identity?.name && version === old.pv,
  );
  if (
    !own ||
    !isAnotherRelease({ old, fresh }) ||
    mainArchiveOf(old.ebuild)?.name !== `${own.name}-${own.version}.crate`
  )
    return;
  const span = { pos: own.end - own.version.length, end: own.end };
  edit(replace(span, fresh.pv), {
    cause: "CRATES has the package's own crate.",
    effect: "It has the new version now.",
    at: "CRATES",
  });
}

export async function carryCrates(bump: Carrying): Promise<void> {
  const { workspace, repository, job, old, fresh, downloads, ask } = bump;
  const use = crateUseOf(fresh.ebuild);
  if (!use || !isAnotherRelease(bump)) return;
  const askIfListed = (reason: string): void => {
    if (use.listed.length > 0) ask(`CRATES is still that of the old version. ${reason}`, "CRATES");
  };
  const sources = crateSourcesOf(await fresh.sources());
  if (!sources) return askIfListed("Update Crates renews it.");
  const context = openContext(workspace, repository.root, { distdir: downloads?.distdir }, job);
  const earlier = crateSourcesOf(await old.sources());
  try {
    const set = await renewCrates(context, bump, sources, { earlier });
    if (!set) return askIfListed("The new sources have no Cargo.lock.");
    for (const { file } of set.crates) downloads?.record(file.name, file.digest);
    if (use.tarball !== undefined)
      bump.note(`The crates come in ${use.tarball}. If nobody has made it yet, Make Crate Tarball does.`);
  } catch (error) {
    ask(`The crates are still those of the old version. ${reasonOf(error)}`, "CRATES");
  }
}

export function crateSourcesOf(sources: Sources | undefined): CrateSources | undefined {
  // Cargo.lock may lie above S.
  return sources && { tree: sources.archive, folder: sources.folder };
}

function isAnotherRelease({ old, fresh }: Pick<Carrying, "old" | "fresh">): boolean {
  const version = fresh.ebuild.identity?.version;
  return old.pv !== fresh.pv && version !== undefined && !isLive(version);
}
