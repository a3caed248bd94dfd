import { exploreInTurns } from "../../analysis/dry-run/explore";
import { baseName } from "../../base/paths";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { chosenFlagsIn } from "./chosen-flags";
import { listingOf } from "./listing";
import type { Listing, ListingOptions } from "./model";
import { findEbuild, type Subject } from "./subject";

const lastGoodIn = memoize<Workspace, { path?: string; subject?: Subject }>(() => ({}));

/**
 * The listing for a view that follows `source`: an ebuild, or a template or autogen through its preview. Half-typed
 * text keeps the last one that could run. The flags then hold for hovers and inlay hints too.
 */
export async function followedListing(
  workspace: Workspace,
  source: SourceFile,
  options: ListingOptions,
): Promise<Listing> {
  const find = source.path.endsWith(".ebuild") ? findEbuild : (await import("./previewed")).findPreviewed;
  const found = find(workspace, source);
  const lastGood = lastGoodIn(workspace);
  if ("subject" in found) Object.assign(lastGood, { path: source.path, subject: found.subject });
  const subject = lastGood.path === source.path ? lastGood.subject : undefined;
  if (subject) chosenFlagsIn(workspace).set(subject.analysis.source.path, options.use ?? []);
  const { revision } = workspace;
  // The notices tell how far the search for findings got. After an edit the view asks again.
  if (subject) await exploreInTurns(subject.analysis, () => workspace.revision === revision);
  const listing = subject ? listingOf(subject, options) : emptyListing(baseName(source.path));
  return "obstacle" in found ? { ...listing, notices: [found.obstacle], isStale: true } : listing;
}

function emptyListing(title: string): Listing {
  const unknown = { profile: undefined, sourceFolder: undefined, comparison: undefined };
  return { title, ...unknown, flags: [], notices: [], phases: [], installed: [], isStale: true };
}
