import { UserError } from "../../../base/errors";
import { qualifiedNameOf, type PackageIdentity } from "../../../pms/identity";
import { isUseFlagName } from "../../../pms/names";
import { parseVersion } from "../../../pms/version";
import { UnusableProject } from "../../drafting/due";
import type { Context } from "../context";
import { buildSystemOf, type BuildSystem } from "../python/build-system";
import { normalizeName } from "../python/names";
import { cythonFilesOf } from "../python/extensions";
import { extrasNamedIn, nameIn } from "../python/requirements";
import { testSuiteOf, type TestSuite } from "../python/test-suite";
import { TEST_GROUPS } from "../python/tests/declared";
import { XDIST } from "../python/tests/plugins";
import { allowsPython, gentooVersionOf, lossInTranslation } from "../python/versions";
import type { ProjectRequest } from "../request";
import type { Sources } from "../index/sources";
import { extrasOf, needsIn, type Need, type Requirer } from "./needs";
import { notesOf, quoted, type Decision, type Note } from "../../drafting/notes";

/** What is decided of one ebuild before its dependencies are looked up. */
export interface Draft extends PackageIdentity {
  readonly request: ProjectRequest;
  readonly sources: Sources;
  readonly build: BuildSystem;
  /** The value of DISTUTILS_USE_PEP517. */
  readonly backend: string;
  readonly tests: TestSuite | undefined;
  /** The extras that are USE flags. */
  readonly extras: readonly string[];
  /** Those that the eclass and Requires-Python allow. */
  readonly pythons: readonly string[];
  /** Those of them whose free-threaded build is a target too. */
  readonly freeThreaded: readonly string[];
  readonly needs: readonly Need[];
  readonly notes: readonly Note[];
}

/** Of no use in a PEP 517 build. coherent.licensed only downloads the licence's text. */
const NEEDLESS_FOR_BUILDING = ["wheel", "pip", "build", "twine", "pytest-runner", "coherent-licensed"];

export function identityFor({ tree }: Context, request: ProjectRequest, upstreamVersion: string): PackageIdentity {
  const project = normalizeName(request.name);
  const home = tree.homeOf(project, { category: request.category, name: request.pn });
  if (home.otherProject && !request.pn) {
    throw new UnusableProject(
      `${qualifiedNameOf(home)} is the project ${home.otherProject}; choose another package name for ${project}.`,
    );
  }
  const version = parseVersion(request.pv ?? gentooVersionOf(upstreamVersion) ?? "");
  if (!version)
    throw new UnusableProject(
      `${project}'s version ${quoted(upstreamVersion)} has no form that an ebuild can take; choose a PV.`,
    );
  return { category: home.category, name: home.name, version };
}

/** The extras that can become USE flags. */
export function optionalExtrasOf({ project }: Pick<Sources, "project">): string[] {
  return extrasOf(project.metadata.requirements ?? []).filter(
    (extra) => isUseFlagName(extra) && !TEST_GROUPS.includes(extra),
  );
}

/** `wantedExtras` are those that other packages ask of it; it need not have them. */
export function draftOf(
  context: Context,
  request: ProjectRequest,
  sources: Sources,
  wantedExtras: readonly string[],
): Draft {
  const { name, project, version } = sources;
  const { requirements = [] } = project.metadata;
  const pythons = pythonsOf(context, sources);
  const requirer = { name, requirements, pythons: pythons.value };
  const build = buildSystemOf(project, sources.wheelNames);
  const backend = backendOf(context, build);
  const tests = testSuiteOf(project, (other) => context.tree.homeOf(other).ebuilds.length > 0);
  const needsCython = cythonFilesOf(project, build).length > 0 && !build.requirements.map(nameIn).includes("cython");
  const extras = chosenExtras(request, sources, wantedExtras);
  const lists = [
    needsIn(
      requirer,
      isTypeStubs(name) ? requirements : requirements.filter((line) => !isTypeStubs(nameIn(line))),
      "runtime",
    ),
    ...extras.map((extra) => {
      const { value, notes } = needsIn(requirer, requirements, "runtime", extra);
      return { value: value.map((need) => ({ ...need, conditions: [extra, ...need.conditions] })), notes };
    }),
    buildNeeds(requirer, build, backend),
    needsIn(requirer, needsCython ? ["cython"] : [], "build"),
    needsIn(requirer, splitOffTools(context, sources), "build"),
    ...testNeeds(requirer, tests),
  ];
  const notes = [sources, pythons, ...lists].flatMap((decision) => decision.notes);
  const loss = request.pv === undefined && lossInTranslation(version);
  if (loss) notes.push({ message: `check the version, which is ${quoted(version)} upstream: ${loss}` });
  if (!project.metadata.requirements) {
    notes.push({
      place: "RDEPEND",
      message: "the requirements are computed when the project is built; read its build files and list them",
    });
  }
  const needs = lists.flatMap(({ value }) => value);
  const identity = identityFor(context, request, version);
  return {
    ...identity,
    request,
    sources,
    build,
    backend,
    tests,
    extras,
    pythons: pythons.value,
    freeThreaded: suitsFreeThreading(context, sources, build) ? context.eclasses.freeThreaded : [],
    needs,
    notes,
  };
}

/** Only a type checker reads them. */
function isTypeStubs(project: string): boolean {
  return /^types-|-stubs$/.test(project);
}

function chosenExtras(request: ProjectRequest, sources: Sources, wanted: readonly string[]): string[] {
  const offered = optionalExtrasOf(sources);
  const chosen = (request.extras ?? []).map(normalizeName);
  const unknown = chosen.find((extra) => !offered.includes(extra) && !TEST_GROUPS.includes(extra));
  if (unknown !== undefined) {
    const others = offered.length > 0 ? `Its extras: ${offered.join(", ")}.` : "It has no extras.";
    throw new UserError(`${sources.name} ${sources.version} has no extra ${quoted(unknown)}. ${others}`);
  }
  return offered.filter((extra) => chosen.includes(extra) || wanted.includes(extra));
}

function pythonsOf({ eclasses }: Context, { project }: Sources): Decision<readonly string[]> {
  const { requiresPython = "" } = project.metadata;
  const allowed = eclasses.pythons.filter((python) => allowsPython(requiresPython, python));
  const messages = [
    eclasses.arePythonsAssumed && "python-utils-r1.eclass was not found; check these implementations",
    allowed.length === 0 && `upstream asks for Python ${quoted(requiresPython)}, which the eclass does not support`,
  ];
  return { value: allowed.length > 0 ? allowed : eclasses.pythons, notes: notesOf(messages, "PYTHON_COMPAT") };
}

function suitsFreeThreading({ habits }: Context, { project }: Sources, { isCompiled }: BuildSystem): boolean {
  // The first level, "Unstable", is for experiments.
  const isClaimed = project.metadata.classifiers?.some((classifier) => /:: Free Threading(?! :: 1)/.test(classifier));
  return isClaimed || (!isCompiled && habits.targetsFreeThreading());
}

function backendOf({ eclasses }: Context, { backend, declared }: BuildSystem): string {
  // Every installer takes setuptools for a project that names none.
  return backend ? (eclasses.spellingOf(backend) ?? "standalone") : declared ? "standalone" : "setuptools";
}

function buildNeeds(requirer: Requirer, build: BuildSystem, spelling: string): Decision<Need[]> {
  const implied: readonly string[] = spelling === "standalone" ? [] : (build.backend?.projects ?? ["setuptools"]);
  const lines = build.requirements.filter(
    (line) => ![...NEEDLESS_FOR_BUILDING, ...implied.slice(1)].includes(nameIn(line)),
  );
  const [main] = implied;
  const { value, notes } = needsIn(
    requirer,
    main && !lines.some((line) => nameIn(line) === main) ? [main, ...lines] : lines,
    "build",
  );
  const needs = value.flatMap((need): Need[] => {
    if (need.name !== main) return [need];
    // `setuptools[core]` and the like are what the package of the backend always has.
    return [{ ...need, extras: [], isImplied: true }];
  });
  return { value: needs, notes };
}

/** Old build scripts count on pkg_resources, which setuptools no longer has where it is packaged by itself. */
function splitOffTools({ tree }: Context, { project }: Sources): string[] {
  const isImported = /^(?:import|from) pkg_resources\b/m.test(project.tree.read("setup.py") ?? "");
  return isImported && tree.homeOf("pkg-resources").ebuilds.length > 0 ? ["pkg-resources"] : [];
}

function testNeeds(requirer: Requirer, tests: TestSuite | undefined): Decision<Need[]>[] {
  if (!tests) return [];
  const lines = tests.requirements.flatMap((line) =>
    nameIn(line) === "pytest" ? [] : nameIn(line) === XDIST ? XDIST : line,
  );
  const groups = ["", ...new Set(lines.flatMap(extrasNamedIn))];
  const runner = needsIn(requirer, tests.run.runner === "pytest" ? ["pytest"] : [], "test");
  return [
    { ...runner, value: runner.value.map((need) => ({ ...need, isImplied: true })) },
    ...groups.map((group) => needsIn(requirer, lines, "test", group)),
  ];
}
