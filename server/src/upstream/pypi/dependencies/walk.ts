import { reasonOf, UserError } from "../../../base/errors";
import { getOrCompute } from "../../../base/lazy";
import { qualifiedNameOf } from "../../../pms/identity";
import { isLive } from "../../../pms/version";
import { UnusableProject } from "../../drafting/due";
import type { Context } from "../context";
import { draftOf, type Draft } from "../ebuild/draft";
import type { Need } from "../ebuild/needs";
import { asDependencyOf, entryOf, withConfig } from "../../drafting/project-list";
import {
  allowsPython,
  compareUpstreamVersions,
  satisfies,
  specifierText,
  upstreamVersionOf,
  type Clause,
} from "../python/versions";
import type { ProjectRequest } from "../request";
import { isFinal, knownReleases } from "../index/choose-release";
import type { Release } from "../index/package-index";
import { releaseSources, type Sources } from "../index/sources";
import { withTests } from "../index/tag-archive";
import { isCaretRange } from "../python/pyproject";
import type { Home } from "../tree/package-tree";
import { spelledOutExtras } from "./extras";
import { withoutUnpackagedTests } from "./unpackaged-tests";
import { homeFor, linkToDraft, linkToNothing, linkToTree, type Link, type LinkedDraft } from "./links";

/** The largest applications on PyPI need about 150. */
const MAX_GENERATED_PACKAGES = 300;

export interface Root {
  readonly request: ProjectRequest;
  readonly sources: Sources;
}

/** What the generated packages ask of each other, by project. */
interface Demands {
  readonly clauses: Map<string, Map<string, Clause>>;
  readonly extras: Map<string, Set<string>>;
  /** Whether the current walk has learnt any of it. */
  hasGrown: boolean;
}

/**
 * The roots and, if wanted, every dependency that is missing. A version or a set of USE flags that was chosen for one
 * package may not suit a later one, so the walk is repeated until it learns nothing new.
 */
export async function walkDependencies(
  context: Context,
  given: readonly Root[],
  { generates, mayUseForge }: { generates: boolean; mayUseForge: boolean },
): Promise<LinkedDraft[]> {
  const completed = async (sources: Sources): Promise<Sources> => (mayUseForge ? withTests(context, sources) : sources);
  const roots: Root[] = [];
  for (const { request, sources } of given) roots.push({ request, sources: await completed(sources) });
  const demands: Demands = { clauses: new Map(), extras: new Map(), hasGrown: false };
  const read = new Map<Release, Promise<Sources>>();
  const sourcesOf = (release: Release, srcUri: string | undefined) =>
    getOrCompute(read, release, () => releaseSources(context, release, srcUri).then(completed));
  for (;;) {
    demands.hasGrown = false;
    const drafts = await walkOnce({ context, roots, generates, demands, sourcesOf });
    if (!demands.hasGrown) return drafts;
  }
}

interface Walk {
  readonly context: Context;
  readonly roots: readonly Root[];
  readonly generates: boolean;
  readonly demands: Demands;
  sourcesOf(release: Release, srcUri: string | undefined): Promise<Sources>;
}

async function walkOnce({ context, roots, generates, demands, sourcesOf }: Walk): Promise<LinkedDraft[]> {
  const { repository, job } = context;
  const drafted = ({ request, sources }: Root): Draft =>
    draftOf(context, request, sources, [...(demands.extras.get(sources.name) ?? [])]);
  const drafts = roots.map(drafted);

  async function generate(need: Need, parent: Draft): Promise<Draft> {
    if (drafts.length >= MAX_GENERATED_PACKAGES + roots.length) {
      throw new UserError(
        `More than ${MAX_GENERATED_PACKAGES} dependencies are missing. Check the masters, or generate without dependencies.`,
      );
    }
    const release = await chooseFor(context, need, [...(demands.clauses.get(need.name)?.values() ?? [])]);
    const entry = withConfig(context.config, { name: need.name, version: release.version });
    const request = asDependencyOf(parent.request, entry);
    const draft = drafted({ request, sources: await sourcesOf(release, request.srcUri) });
    drafts.push(draft);
    return draft;
  }

  async function link(need: Need, parent: Draft, isRoot: boolean): Promise<Link | undefined> {
    const planned = drafts.find(
      ({ sources }) => sources.name === need.name && satisfies(sources.version, need.clauses),
    );
    const home = homeFor(context, need.name);
    const existing = planned ? undefined : linkToTree(context, need, home);
    if (need.role === "test" && !planned && parent.tests?.optional.includes(need.name)) {
      // Tests that skip themselves are not worth a new package or a doubt.
      return existing?.doubts.length === 0 && existing.pythons ? { ...existing, isOptional: true } : undefined;
    }
    if (existing) return existing;
    const conflict = planned ? undefined : conflictWithTree(context, need, home);
    if (conflict) return linkPastCaret(context, need, home, parent) ?? linkToNothing(need, home, conflict);
    // The tests of every dependency would pull in much of PyPI.
    const isWanted = !need.isImplied && (need.role !== "test" || isRoot);
    if (!planned && !repository.isComplete) return linkToNothing(need, home, undefined);
    const wanted = `${qualifiedNameOf(home)}${need.clauses.length > 0 ? ` (${specifierText(need.clauses)})` : ""}`;
    if (!planned && !(generates && isWanted)) return linkToNothing(need, home, `${wanted} is not packaged`);
    learn(
      demands,
      need,
      drafts.some(({ sources }) => sources.name === need.name),
    );
    try {
      return linkToDraft(need, planned ?? (await generate(need, parent)));
    } catch (error) {
      // The URL of the user's mirror has no place in an ebuild.
      const cause = reasonOf(error, UnusableProject).replace(/https?:\S+(?= has no|, and)/, "the index");
      return linkToNothing(need, home, `${wanted} is not packaged: ${cause}`);
    }
  }

  const linked: LinkedDraft[] = [];
  // The list grows as it is walked.
  for (const [position, draft] of drafts.entries()) {
    const links: Link[] = [];
    const needs = [...draft.needs];
    const spelledOut = new Set<string>();
    for (const need of needs) {
      job.signal?.throwIfAborted();
      const found = await link(need, draft, position < roots.length);
      // Extras may require each other.
      const key = JSON.stringify([need.name, need.extras, need.role, need.conditions]);
      const parts = found && !spelledOut.has(key) ? await spelledOutExtras(context, found) : undefined;
      if (parts) {
        spelledOut.add(key);
        needs.push(...parts.filter(({ name }) => name !== draft.sources.name));
      } else if (found && !spelledOut.has(key)) {
        links.push(found);
      }
    }
    linked.push(withoutUnpackagedTests({ ...draft, links, ignoredTests: [], ignoredMarkers: [] }));
  }
  return linked;
}

/**
 * Why the tree's package does not do, where generating one would be no answer: an older copy would hold back the whole
 * system, and a build backend is the eclass's business.
 */
function conflictWithTree({ config, repository }: Context, need: Need, home: Home): string | undefined {
  const newest = home.ebuilds.findLast(({ version }) => !isLive(version));
  if (!newest || entryOf(config, need.name)) return undefined;
  const version = upstreamVersionOf(newest.version.base);
  const isTooNew = need.clauses.some(
    (clause) => !satisfies(version, [clause]) && compareUpstreamVersions(version, clause.version.replace(".*", "")) > 0,
  );
  // A master that was not found may have another version.
  const isSure = repository.isComplete || newest.root !== repository.root || repository.missingMasters.length === 0;
  if (!isSure || !(isTooNew || need.isImplied)) return undefined;
  const advice = isTooNew ? "if the newer one works, drop the bound" : "check that it builds with that";
  return `upstream asks for ${need.name}${specifierText(need.clauses)}, but ::${newest.repositoryName} has ${qualifiedNameOf(home)}-${newest.version.text}; ${advice}`;
}

/** Poetry's upper bound is no decision of upstream's, and would only make the package impossible to install. */
function linkPastCaret(context: Context, need: Need, home: Home, { build }: Draft): Link | undefined {
  if (!build.declared?.startsWith("poetry") || !isCaretRange(need.clauses)) return undefined;
  const link = linkToTree(context, { ...need, clauses: need.clauses.filter(({ operator }) => operator !== "<") }, home);
  const remark = `upstream asks for ${need.name}${specifierText(need.clauses)}; Poetry's upper bound is left out, as only a newer version is packaged`;
  return link && { ...link, remark };
}

function learn(demands: Demands, { name, clauses, extras }: Need, isDrafted: boolean): void {
  const knownClauses = getOrCompute(demands.clauses, name, () => new Map<string, Clause>());
  const knownExtras = getOrCompute(demands.extras, name, () => new Set<string>());
  const size = knownClauses.size + knownExtras.size;
  for (const clause of clauses) knownClauses.set(specifierText([clause]), clause);
  for (const extra of extras) knownExtras.add(extra);
  demands.hasGrown ||= isDrafted && knownClauses.size + knownExtras.size > size;
}

/** The newest release that fits `need`, and if possible what the others ask too. */
async function chooseFor({ index, config }: Context, need: Need, others: readonly Clause[]): Promise<Release> {
  const fitting = (await knownReleases(index, need.name)).filter(({ version }) => satisfies(version, need.clauses));
  const entry = withConfig(config, { name: need.name });
  const preferences: ((release: Release) => unknown)[] = [
    ({ sdist }) => sdist ?? entry.srcUri,
    ({ version }) => satisfies(version, others),
    ({ yanked }) => yanked === undefined,
    isFinal,
    ({ version }) => version === entry.version,
    ({ requiresPython }) => need.pythons.some((python) => allowsPython(requiresPython, python)),
  ];
  const narrowed = preferences.reduce(
    (releases, prefers) => (releases.some(prefers) ? releases.filter(prefers) : releases),
    fitting,
  );
  if (!narrowed[0]) throw new UnusableProject(`${index.title} has no such version.`);
  return narrowed[0];
}
