import { ancestorsOf, isInside, parentOf, relativePath } from "../base/paths";
import type { FileSystem } from "../host/host";
import { isRepositoryRoot } from "../repository/layout";
import type { Change } from "./plan";

/**
 * Why a symbolic link forbids `change`; undefined when none does. A link may lead anywhere in the checkout that holds
 * it, and into the `folders` that the user has opened. Links above the checkout are the user's own.
 */
export function linkProblemOf(files: FileSystem, change: Change, folders: readonly string[]): string | undefined {
  // A link is itself what is removed or renamed, so only its folder counts then.
  const paths =
    "kind" in change && change.kind === "rename"
      ? [parentOf(change.path), change.to]
      : [isDeletion(change) ? parentOf(change.path) : change.path];
  return paths.map((path) => linkProblemAt(files, path, folders)).find(Boolean);
}

function isDeletion(change: Change): boolean {
  return "kind" in change ? change.kind === "delete" : change.after === undefined;
}

/** As `linkProblemOf`, for a write to `path`, which need not exist. */
export function linkProblemAt(files: FileSystem, path: string, folders: readonly string[]): string | undefined {
  const chain = ancestorsOf(path);
  const broken = chain.find((each) => files.readLink(each) !== undefined && !files.stat(each));
  if (broken) return `${broken} is a broken symbolic link.`;
  const existing = chain.filter((each) => files.stat(each));
  const checkout =
    existing.findLast((each) => folders.includes(each) || isRepositoryRoot(files, each)) ??
    existing.find((each) => files.stat(each)?.kind === "directory") ??
    path;
  const allowed = [checkout, ...folders].flatMap((folder) => files.realPath(folder) ?? []);
  const targetOf = (each: string) => files.realPath(each) ?? each;
  // Git runs what its own folder holds, which is no part of the checkout.
  const isAllowed = (each: string) =>
    allowed.some(
      (folder) => isInside(folder, targetOf(each)) && !/(^|\/)\.git(\/|$)/i.test(relativePath(folder, targetOf(each))),
    );
  if (isAllowed(existing[0] ?? path)) return undefined;
  const link = existing.findLast((each) => isInside(checkout, each) && !isAllowed(each)) ?? path;
  return `${link} leads to ${targetOf(link)}, which is not part of ${checkout}.`;
}
