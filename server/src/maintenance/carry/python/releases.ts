import type { Analysis } from "../../../analysis/model";
import { unlessRefused } from "../../../base/errors";
import { memoize } from "../../../base/lazy";
import { openContext, type Context } from "../../../upstream/pypi/context";
import { draftOf, optionalExtrasOf, type Draft } from "../../../upstream/pypi/ebuild/draft";
import { normalizeName } from "../../../upstream/pypi/python/names";
import { readProject } from "../../../upstream/pypi/python/project";
import { implementationOf, minorOf, pythonsIn } from "../../../upstream/pypi/tree/eclass-support";
import type { Carrying, Release } from "../carrier";

/** What the generator would make of each release, with every extra. */
export interface PythonReleases {
  readonly context: Context;
  /** Undefined when its sources cannot be had. */
  readonly before: Draft | undefined;
  readonly after: Draft;
}

/** Undefined for a package that is no Python project. */
export const pythonReleasesOf = memoize(async (bump: Carrying): Promise<PythonReleases | undefined> => {
  const { workspace, job, old, fresh } = bump;
  const usesDistutils = fresh.ebuild.evaluation.eclasses.some(({ name }) => name === "distutils-r1");
  if (!usesDistutils && !(await fresh.sources())?.paths.includes("PKG-INFO")) return undefined;
  const context = openContext(workspace, { overlay: old.ebuild.source.path }, job);
  const after = await draftOfRelease(bump, context, fresh);
  const before = after && (await draftOfRelease(bump, context, old));
  if (!before)
    for (const subject of ["the build backend", "the Python versions", "the requirements"]) bump.miss(subject);
  return after && { context, before, after };
});

async function draftOfRelease(bump: Carrying, context: Context, release: Release): Promise<Draft | undefined> {
  const { pv, ebuild } = release;
  const tree = await release.sources();
  if (!tree || !ebuild.identity) return undefined;
  const ofWheel = async () => {
    const requirements = await unlessRefused(bump.index?.needsOf?.(pv));
    return requirements && { requirements };
  };
  const project = await readProject(tree, { listed: undefined, ofWheel });
  const { category, name: pn } = ebuild.identity;
  const name = normalizeName(project.metadata.name ?? pn);
  const sources = { name, version: pv, project, isOnPypi: false, distfile: undefined, wheelNames: [], notes: [] };
  return draftOf(context, { name, category, pn, pv }, sources, optionalExtrasOf(sources));
}

/** The CPython versions that PYTHON_COMPAT names. Funtoo's `python3+` and `python3_9+` reach to the newest. */
export function pythonsOfEbuild({ evaluation }: Analysis, { eclasses }: Context): string[] {
  const names = (evaluation.variable("PYTHON_COMPAT")?.words ?? []).flatMap(({ text }) => {
    const [isRange, floor = 0] = /^python[23](?:_(\d+))?\+$/.exec(text) ?? [];
    const reached = eclasses.pythons.filter((python) => minorOf(python) >= Number(floor));
    return isRange ? reached.map(implementationOf) : text;
  });
  return pythonsIn(names, "");
}
