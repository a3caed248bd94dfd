import { reasonOf, UserError } from "../../base/errors";
import { cpvOf } from "../../pms/identity";
import { UnusableProject } from "../drafting/due";
import { notesOf, type Note } from "../drafting/notes";
import { asDependencyOf, withConfig } from "../drafting/project-list";
import type { ListedRelease } from "./archive/archives";
import { readRelease, type Sources } from "./archive/sources";
import type { Context, ListedPackage } from "./context";
import { atomOf, needsOf, type Dependency } from "./dependencies";
import type { Draft } from "./ebuild/compose";
import { compareVersionLists, withoutFinalZeros } from "./emacs/versions";
import { identityOf } from "./homes";

/** The largest packages on MELPA need about 50. */
const MAX_GENERATED_PACKAGES = 300;

export interface Root {
  readonly request: ListedPackage;
  readonly sources: Sources;
}

/** The roots and, if wanted, every dependency that is missing. An archive has one version of each, so nothing is tried twice. */
export async function walkDependencies(context: Context, roots: readonly Root[], generates: boolean): Promise<Draft[]> {
  const identified = (root: Root) => ({ ...root, identity: identityOf(context, root.request, root.sources) });
  const planned = roots.map(identified);

  async function generate(release: ListedRelease, parent: ListedPackage): Promise<void> {
    if (planned.length >= MAX_GENERATED_PACKAGES + roots.length) {
      throw new UserError(
        `More than ${MAX_GENERATED_PACKAGES} dependencies are missing. Generate without dependencies.`,
      );
    }
    const request = asDependencyOf(parent, withConfig(context.config, { name: release.name, version: "" }));
    planned.push(identified({ request, sources: await readRelease(context, release) }));
  }

  /** Why the dependency stays missing, if it does. */
  async function supply(dependency: Dependency, parent: ListedPackage): Promise<string | undefined> {
    const {
      requirement: { name, least },
      lack,
    } = dependency;
    const fits = ({ sources }: Root) =>
      sources.name === name &&
      (withoutFinalZeros(least).length === 0 || compareVersionLists(sources.version, least) >= 0);
    if (!lack || planned.some(fits) || !context.repository.isComplete) return undefined;
    const missing = `${atomOf(dependency)} is not packaged`;
    if (!lack.release) return `${missing}. ${lack.cause}`;
    if (!generates) return missing;
    try {
      await generate(lack.release, parent);
      return undefined;
    } catch (error) {
      return `${missing}. ${reasonOf(error, UnusableProject)}`;
    }
  }

  const drafts: Draft[] = [];
  // The list grows as it is walked.
  for (const { request, sources, identity } of planned) {
    context.job.signal?.throwIfAborted();
    const namesake = drafts.find((other) => cpvOf(other.identity) === cpvOf(identity));
    if (namesake) {
      throw new UserError(
        `${namesake.sources.name} and ${sources.name} would both be ${cpvOf(identity)}. Choose another name for one.`,
      );
    }
    const needs = await needsOf(context, sources);
    const messages: (string | undefined)[] = [...needs.problems];
    for (const dependency of needs.dependencies) messages.push(await supply(dependency, request));
    drafts.push({ request, sources, identity, needs, notes: notesOf(messages, "RDEPEND") });
  }
  return drafts.map((draft) => ({ ...draft, notes: [...draft.notes, ...cycleNotes(draft, drafts)] }));
}

/** Emacs installs packages that require each other, but Portage cannot build either first. */
function cycleNotes(draft: Draft, drafts: readonly Draft[]): Note[] {
  const requiredBy = ({ needs }: Draft) =>
    drafts.filter(({ sources }) => needs.dependencies.some(({ requirement }) => requirement.name === sources.name));
  return requiredBy(draft).flatMap((start): Note[] => {
    const reached = new Set([start]);
    for (const each of reached) for (const next of requiredBy(each)) reached.add(next);
    const message = `${start.sources.name} needs this package in turn; move one of the two to PDEPEND`;
    return reached.has(draft) ? [{ place: "RDEPEND", message }] : [];
  });
}
