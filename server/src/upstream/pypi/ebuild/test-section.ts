import { groupBy } from "../../../base/lists";
import { baseName } from "../../../base/paths";
import { wrapWords } from "../../../base/text";
import { quoteWord } from "../../../shell/quoting";
import { indented, pathWord, phaseText } from "../../drafting/layout";
import type { Context } from "../context";
import { limitedPythons } from "../dependencies/atoms";
import type { Link, LinkedDraft } from "../dependencies/links";
import { listedPackagesOf, packageFoldersOf } from "../python/packages";
import { testSurveyOf, type TestSuite } from "../python/test-suite";
import { isPytestPlugin, XDIST } from "../python/tests/plugins";
import type { Exclusion } from "../python/tests/selection";
import { PYTHON_CATEGORY } from "../tree/package-tree";
import { writtenLinks } from "./fields";
import { gapComments, notesOf } from "../../drafting/notes";
import type { Section } from "./sections";

const LINE_WIDTH = 72;
const NETWORK_RESTRICTION = '# The tests need the Internet.\nPROPERTIES="test_network"\nRESTRICT="test"';
const OR_DIE = '|| die "Tests failed with ${EPYTHON}"';

export function testSection({ eclasses }: Context, draft: LinkedDraft, isLive: boolean): Section {
  const { tests, pythons, sources } = draft;
  if (!tests) {
    const { project } = sources;
    const folder = project.tree.paths
      .map((path) => /^(tests?)\/(?!__init__|conftest).*\.py$/.exec(path)?.[1])
      .find(Boolean);
    const message = `neither pytest nor unittest would find a test in ${folder}/; see how upstream runs them`;
    const notes = notesOf([message], "tests");
    if (folder) return { notes, calls: gapComments(notes, "tests") };
    const isMissing = !isLive && testSurveyOf(project).expectsTests;
    return isMissing ? { restrict: '# The archive has no tests.\nRESTRICT="test"' } : {};
  }
  const { run } = tests;
  const runtime = writtenLinks(draft, "runtime");
  const present = [...runtime, ...draft.links.filter(({ need }) => need.role === "build")];
  const isPlain = (link: Link): boolean =>
    link.need.conditions.length === 0 && limitedPythons(link, pythons).length === 0;
  const listsPlugins = run.runner === "pytest" && eclasses.knows("EPYTEST_PLUGINS");
  const isListed = (link: Link): boolean =>
    listsPlugins && link.category === PYTHON_CATEGORY && isPytestPlugin(link.need.name);
  // The eclass adds RDEPEND to what the tests need, and the build's tools are there anyway.
  const isInstalled = ({ need }: Link): boolean =>
    present.some((link) => isPlain(link) && link.need.name === need.name);
  const written = writtenLinks(draft, "test");
  const all = written.filter(({ need }) => need.name !== XDIST);
  const links = all.filter((link) => !isListed(link) && !isInstalled(link)).map(underTestFlag);
  const plugins = [...new Set(all.filter(isListed).map(({ name }) => name))].sort();
  const own = run.runner === "pytest" && run.loadsItself ? ['"${PN}"'] : [];
  const isOwnRunner = run.runner === "script" || run.runner === "django";
  // Without `distutils_enable_tests`, nothing else has RDEPEND installed before the tests.
  const needsRuntime = run.runner === "django" && runtime.length > 0;
  const declaresFlag =
    needsRuntime || (run.runner !== "pytest" && (runtime.length === 0 || isOwnRunner) && links.length > 0);
  const { hidden, installed, doubts } = sourcePackagesOf(draft, tests);
  const notes = notesOf([...tests.doubts, ...doubts], "tests");
  const command = commandOf(run, draft.ignoredMarkers, installed);
  const body = [
    ...[...tests.variables].map(([name, value]) => `local -x ${name}=${value}`),
    ...(hidden.length > 0 ? ["# test the built extension", `rm -rf ${hidden.join(" ")} || die`] : []),
    command,
  ];
  const exclusions =
    run.runner === "pytest"
      ? [
          ...exclusionLines("EPYTEST_DESELECT", run.deselected),
          ...exclusionLines("EPYTEST_IGNORE", [...run.ignored, ...draft.ignoredTests]),
        ]
      : [];
  return {
    iuse: declaresFlag ? ["test"] : [],
    restrict: tests.needsNetwork ? NETWORK_RESTRICTION : declaresFlag ? 'RESTRICT="!test? ( test )"' : undefined,
    links: [...(needsRuntime ? runtime.map(underTestFlag) : []), ...links],
    notes,
    calls: [
      ...(isOwnRunner ? [] : gapComments(notes, "tests")),
      ...(listsPlugins ? [pluginsText([...own, ...withBraces(plugins)])] : []),
      // A plugin's tests start pytest themselves, which then has to load it too.
      ...(own.length > 0 && eclasses.knows("EPYTEST_PLUGIN_LOAD_VIA_ENV") ? ["EPYTEST_PLUGIN_LOAD_VIA_ENV=1"] : []),
      ...(all.length < written.length && eclasses.knows("EPYTEST_XDIST") ? ["EPYTEST_XDIST=1"] : []),
      ...(isOwnRunner ? [] : [`distutils_enable_tests ${run.runner}`]),
      ...(exclusions.length > 0 ? ["", ...exclusions] : []),
    ],
    phase:
      body.length > 1 || command.includes(" ")
        ? [...(isOwnRunner ? gapComments(notes, "tests") : []), ...phaseText("python_test", body)]
        : undefined,
  };
}

function underTestFlag(link: Link): Link {
  return { ...link, need: { ...link.need, conditions: ["test", ...link.need.conditions] } };
}

function commandOf(run: TestSuite["run"], ignoredMarkers: readonly string[], installed: string | undefined): string {
  if (run.runner === "script") return `"\${EPYTHON}" ${pathWord(run.path)} ${OR_DIE}`;
  if (run.runner === "django") return `"\${EPYTHON}" -m django test -v 2 ${OR_DIE}`;
  if (run.runner === "unittest") return run.startDirectory ? `eunittest -s ${run.startDirectory}` : "eunittest";
  const words = [...run.argumentsWithout(ignoredMarkers), ...(installed ? ["--pyargs", installed] : [])];
  return ["epytest", ...words.map(quoteWord)].join(" ");
}

/** Python finds a package in the working directory first, where it lacks its extension. */
function sourcePackagesOf(
  { sources, build, ignoredTests }: LinkedDraft,
  { run, paths }: TestSuite,
): { hidden: string[]; installed?: string; doubts: string[] } {
  const folders = build.isCompiled && run.runner !== "script" ? packageFoldersOf(sources.project) : [];
  const holder = folders.find((folder) => paths.some((path) => path.startsWith(`${folder}/`)));
  if (!holder) return { hidden: folders.filter((folder) => !folder.includes("/")), doubts: [] };
  const listed = listedPackagesOf(sources.project);
  const isInstalled = (path: string): boolean =>
    path.startsWith(`${holder}/`) &&
    (listed?.includes(path.replace(/^(?:src|lib)\/|\/[^/]+$/g, "").replaceAll("/", ".")) ?? true) &&
    sources.project.tree.paths.includes(path.replace(/[^/]+$/, "__init__.py"));
  // Paths in the sources would not match the installed copy.
  const namesNoPaths =
    run.runner === "pytest" &&
    [...run.ignored, ...run.deselected, ...ignoredTests].length === 0 &&
    !run.argumentsWithout([]).some((word) => word.includes(holder));
  if (namesNoPaths && paths.every(isInstalled)) return { hidden: [holder], installed: baseName(holder), doubts: [] };
  return {
    hidden: [],
    doubts: [`the tests are inside ${holder}, which lacks the built extension; run them on the installed copy`],
  };
}

function exclusionLines(name: string, exclusions: readonly Exclusion[]): string[] {
  const lines = exclusions.flatMap(({ reason, items }) => [`# ${reason}`, ...items.map(pathWord)]);
  return lines.length > 0 ? [`${name}=(`, ...indented(lines), ")"] : [];
}

/** `pytest-{asyncio,mock}`, as Gentoo's Python team writes it. */
function withBraces(names: readonly string[]): string[] {
  return [...groupBy(names, (name) => (name.startsWith("pytest-") ? "pytest-" : name))].flatMap(([start, members]) =>
    members.length > 1 ? `${start}{${members.map((name) => name.slice(start.length)).join(",")}}` : members,
  );
}

function pluginsText(words: readonly string[]): string {
  const line = words.length > 0 ? `EPYTEST_PLUGINS=( ${words.join(" ")} )` : "EPYTEST_PLUGINS=()";
  if (line.length <= LINE_WIDTH) return line;
  return ["EPYTEST_PLUGINS=(", ...indented(wrapWords(words, LINE_WIDTH)), ")"].join("\n");
}
