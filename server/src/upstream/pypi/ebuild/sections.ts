import { qualifiedNameOf } from "../../../pms/identity";
import { quoteWord } from "../../../shell/quoting";
import type { Context } from "../context";
import { indented, limitedPythons } from "../dependencies/atoms";
import { homeFor, type Link, type LinkedDraft } from "../dependencies/links";
import { sphinxDocsOf } from "../python/sphinx-docs";
import { isPytestPlugin } from "../python/test-suite";
import { PYTHON_CATEGORY } from "../tree/package-tree";
import { writtenLinks } from "./fields";
import { gapComments, wrapWords, type Note } from "./notes";

/** What tests, documentation or examples add to an ebuild. */
export interface Section {
  readonly iuse?: readonly string[];
  readonly restrict?: string;
  /** For BDEPEND. */
  readonly links?: readonly Link[];
  /** Calls of the eclass, after the dependencies. */
  readonly calls?: readonly string[];
  readonly phase?: readonly string[];
  readonly notes?: readonly Note[];
}

const LINE_WIDTH = 72;

export function testSection({ eclasses }: Context, draft: LinkedDraft, isLive: boolean): Section {
  const { tests, pythons } = draft;
  if (!tests) return {};
  const runtime = writtenLinks(draft, "runtime");
  const isPlain = (link: Link): boolean =>
    link.need.conditions.length === 0 && limitedPythons(link, pythons).length === 0;
  const listsPlugins = tests.runner === "pytest" && eclasses.knows("EPYTEST_PLUGINS");
  const isListed = (link: Link): boolean =>
    listsPlugins && isPlain(link) && link.category === PYTHON_CATEGORY && isPytestPlugin(link.need.name);
  // The eclass adds RDEPEND to what the tests need.
  const isInstalled = ({ need }: Link): boolean =>
    runtime.some((link) => isPlain(link) && link.need.name === need.name);
  const all = writtenLinks(draft, "test");
  const links = all
    .filter((link) => !isListed(link) && !isInstalled(link))
    .map((link) => ({ ...link, need: { ...link.need, conditions: ["test", ...link.need.conditions] } }));
  const own = draft.sources.name.startsWith("pytest-") ? ['"${PN}"'] : [];
  const plugins = [
    ...own,
    ...new Set(
      all
        .filter(isListed)
        .map(({ name }) => name)
        .sort(),
    ),
  ];
  const declaresFlag = tests.runner === "unittest" && runtime.length === 0 && links.length > 0;
  const command =
    tests.runner === "pytest"
      ? tests.hasUnwantedOptions && "epytest -o addopts="
      : tests.startDirectory && `eunittest -s ${tests.startDirectory}`;
  const isMissing = !tests.isShipped && !isLive;
  return {
    iuse: declaresFlag ? ["test"] : [],
    restrict: isMissing
      ? '# The sdist has no tests.\nRESTRICT="test"'
      : declaresFlag
        ? 'RESTRICT="!test? ( test )"'
        : undefined,
    links,
    calls: [...(listsPlugins ? [arrayText("EPYTEST_PLUGINS", plugins)] : []), `distutils_enable_tests ${tests.runner}`],
    phase: command && !isMissing ? ["python_test() {", `\t${command}`, "}"] : undefined,
  };
}

export function sphinxSection(context: Context, { sources }: LinkedDraft): Section {
  const docs = sphinxDocsOf(sources.project);
  if (!docs) return {};
  const homes = docs.plugins.map((plugin) => homeFor(context, plugin));
  const missing = context.repository.isComplete ? homes.filter(({ ebuilds }) => ebuilds.length === 0) : [];
  const messages = [
    ...(missing.length > 0 ? [`the documentation needs ${missing.map(qualifiedNameOf).join(", ")}, not packaged`] : []),
    ...(docs.isCertain ? [] : [`${docs.directory}/conf.py computes its extensions; check that all are listed`]),
  ];
  const notes = messages.map((message): Note => ({ place: "sphinx", message }));
  const call = `distutils_enable_sphinx ${quoteWord(docs.directory)}${homes.length > 0 || docs.usesAutodoc ? "" : " --no-autodoc"}`;
  const lines = [call, ...indented(homes.map(qualifiedNameOf))].map((line, index) =>
    index < homes.length ? `${line} \\` : line,
  );
  // Documentation is optional, so it must not cost the ebuild a dependency that cannot be met.
  return {
    notes,
    calls: [...gapComments(notes, "sphinx"), ...lines.map((line) => (missing.length > 0 ? `#${line}` : line))],
  };
}

export function examplesSection({ sources }: LinkedDraft): Section {
  const folder = ["examples", "example"].find((name) =>
    sources.project.tree.paths.some((path) => path.startsWith(`${name}/`)),
  );
  if (!folder) return {};
  const install = [`dodoc -r ${folder}`, `docompress -x /usr/share/doc/\${PF}/${folder}`];
  const body = ["if use examples; then", ...indented(install), "fi", "distutils-r1_python_install_all"];
  return { iuse: ["examples"], phase: ["python_install_all() {", ...indented(body), "}"] };
}

function arrayText(name: string, words: readonly string[]): string {
  const line = words.length > 0 ? `${name}=( ${words.join(" ")} )` : `${name}=()`;
  return line.length <= LINE_WIDTH ? line : [`${name}=(`, ...indented(wrapWords(words, LINE_WIDTH)), ")"].join("\n");
}
