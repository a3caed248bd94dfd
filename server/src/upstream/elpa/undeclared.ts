import { unlessRefused } from "../../base/errors";
import { listedReleases } from "./archive/archives";
import type { Sources } from "./archive/sources";
import { dependencyArchivesFor, type Context } from "./context";
import { firstEmacsWith } from "./emacs/builtins";

/** The features that a file cannot be compiled without. */
export function featuresRequiredBy(text: string): string[] {
  return [...text.matchAll(/^(?:\(eval-(?:when|and)-compile\s+)?\(require '([^\s()]+)\)/gm)].flatMap(
    ([, name]) => name ?? [],
  );
}

/**
 * The packages of the archives that a release's files require, though it does not depend on them. Emacs installs such a
 * file uncompiled, but it would fail an ebuild.
 */
export async function undeclaredPackagesOf(
  context: Context,
  { archive, requirements, tree }: Sources,
): Promise<string[]> {
  const archives = dependencyArchivesFor(context, archive);
  const newestOf = async (name: string) => (await unlessRefused(listedReleases(context, archives, name)))?.[0];
  const declared = new Set(requirements.map(({ name }) => name));
  const isOwn = (feature: string) => tree.paths.some((path) => `/${path}`.endsWith(`/${feature}.el`));
  // helm-core has had the feature helm, and magit has magit-section.
  const isDeclared = (feature: string) =>
    [...declared].some((name) => `${name}-`.startsWith(`${feature}-`) || feature.startsWith(`${name}-`));
  const features = tree.paths.flatMap((path) =>
    /^[^/]+\.el$/.test(path) ? featuresRequiredBy(tree.read(path) ?? "") : [],
  );
  const packages: string[] = [];
  for (const name of new Set(features)) {
    // Only a package has a feature NAME-autoloads, even one that no archive lists.
    const owner = name.replace(/-autoloads$/, "");
    if (isOwn(name) || isOwn(owner) || isDeclared(owner) || firstEmacsWith({ name: owner, least: [] })) continue;
    if (owner !== name || (await newestOf(name))) packages.push(name);
  }
  // The set grows as it is walked.
  for (const name of packages.length > 0 ? declared : []) {
    for (const further of (await newestOf(name))?.requirements ?? []) declared.add(further.name);
  }
  return packages.filter((name) => !isDeclared(name));
}
