import type { Analysis } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import { replace } from "../../changes/edits";
import { bumpOriginAt, copiedEbuild, hasStableKeywords, nextRevisionOf } from "../../maintenance/bumped-ebuild";
import type { Fix } from "../rule";

export const REVISION_BUMP_HELP =
  "Renames the ebuild to the next revision, or moves the edit to a new revision and restores the old one.";

/** A stable ebuild is better left as it was, with the edit in a testing revision beside it. */
export function revisionBumps(old: Analysis, { workspace, source }: Analysis): Fix[] {
  const { path, text } = source;
  const origin = { ...bumpOriginAt(workspace, path), source };
  const revision = nextRevisionOf(origin);
  const to = joinPath(parentOf(path), `${origin.name}-${revision}.ebuild`);
  const isStable = hasStableKeywords(workspace, origin);
  const rename: Fix = {
    title: `Bump the revision: rename to ${revision}${isStable ? ", and keep it stable" : ""}`,
    isSafe: false,
    operations: [{ kind: "rename", path, to }],
  };
  const copy: Fix = {
    title: `Bump the revision: move the edit to a new ${isStable ? "testing " : ""}${revision}`,
    isSafe: false,
    edits: [replace({ pos: 0, end: text.length }, old.source.text)],
    operations: [{ kind: "create", path: to, text: copiedEbuild(workspace, origin, revision, {}).text }],
  };
  return isStable ? [copy, rename] : [rename, copy];
}
