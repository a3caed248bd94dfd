import type { Analysis } from "../../../analysis/model";
import type { PackageIdentity } from "../../../pms/identity";
import { pythonGuideLink } from "../../../pms/reference-links";
import { metadataXmlBeside, metadataXmlOf, type MetadataXml } from "../../../repository/metadata-xml";
import { quoteWord } from "../../../shell/quoting";
import { insertAt, replace } from "../../../changes/edits";
import { distributionName, normalizeName } from "../../../upstream/pypi/python/names";
import { addInherit } from "../../edits/inherit";
import { distfilesOf } from "../../evaluated/distfiles";
import { findingOn, specOf } from "../../evaluated/values";
import type { Finding, Rule } from "../../rule";
import { offer } from "../fixes";
import { hasEclass } from "../queries";

const PYPI_URL =
  /^(?:https:\/\/files\.pythonhosted\.org\/packages\/(?<folder>[^/]+)|mirror:\/\/pypi)\/.\/(?<project>[^/]+)\/(?<file>[^/]+)$/;

function pypiIdsOf(xml: MetadataXml | undefined) {
  return xml?.remoteIds.filter(({ type, id }) => type === "pypi" && id) ?? [];
}

function* unmarkedArchives(analysis: Analysis): Iterable<Finding> {
  const { workspace, source } = analysis;
  const { value } = specOf(analysis, "SRC_URI");
  if (!value.text.includes("https://github.com/")) return;
  const archives = distfilesOf(analysis)
    .map(({ node }) => node)
    .filter(
      ({ uri = "", fileName }) =>
        /^https:\/\/github\.com\/[^/]+\/[^/]+\/archive\//.test(uri) &&
        /(?<!\.gh|[\da-f]{40})\.tar\.gz$/i.test(fileName),
    );
  if (archives.length === 0 || pypiIdsOf(metadataXmlBeside(workspace, source.path)).length === 0) return;
  for (const archive of archives) {
    const name = archive.fileName.replace(/\.tar\.gz$/, ".gh.tar.gz");
    const finding = findingOn(
      value,
      archive.rename ?? archive,
      `GitHub's archive could be mistaken for PyPI's, which differs. Save it as \`${name}\`.`,
    );
    const { span } = finding;
    const isWritten = span && source.text.endsWith(".tar.gz", span.end);
    const edit =
      isWritten &&
      (archive.rename ? insertAt(span.end - ".tar.gz".length, ".gh") : insertAt(span.end, " -> ${P}.gh.tar.gz"));
    yield { ...finding, fixes: () => offer("Save it as `.gh.tar.gz`", edit ? [edit] : []) };
  }
}

/** Leaves out the last arguments where they are the defaults. */
function callOf(words: readonly string[], given: readonly string[], defaults: readonly string[]): string {
  const count = given.findLastIndex((argument, index) => argument !== defaults[index]) + 1;
  return `$(${[...words, ...given.slice(0, count)].join(" ")})`;
}

/** The call of pypi.eclass that prints the URL. */
function eclassCallFor({ name, version }: PackageIdentity, url: string): string | undefined {
  const { folder = "source", project, file = "" } = PYPI_URL.exec(url)?.groups ?? {};
  const stem = project && [distributionName(project), project].find((candidate) => file.startsWith(`${candidate}-`));
  if (!stem) return undefined;
  const [, release, ending = ""] = /^([^-]+?)(\.tar\.gz|\.zip|-.+\.whl)$/.exec(file.slice(stem.length + 1)) ?? [];
  if (!release) return undefined;
  const translated = version.base
    .replace("_alpha", "a")
    .replace("_beta", "b")
    .replace("_pre", ".dev")
    .replace("_rc", "rc")
    .replace("_p", ".post");
  const defaults = [
    '"${PN}"',
    translated === version.base ? '"${PV}"' : '"$(pypi_translate_version "${PV}")"',
  ] as const;
  const given = [
    project === name ? defaults[0] : quoteWord(project),
    release === translated ? defaults[1] : quoteWord(release),
  ];
  const isNormalized = stem === distributionName(project);
  if (folder === "source") {
    return callOf(
      ["pypi_sdist_url", ...(isNormalized ? [] : ["--no-normalize"])],
      [...given, ending],
      [...defaults, ".tar.gz"],
    );
  }
  if (!isNormalized || !ending.startsWith(`-${folder}-`)) return undefined;
  const platform = ending.slice(folder.length + 2, -".whl".length);
  return callOf(
    ["pypi_wheel_url"],
    [...given, quoteWord(folder), quoteWord(platform)],
    [...defaults, "py3", "none-any"],
  );
}

function* inlineUrls(analysis: Analysis): Iterable<Finding> {
  const { syntax, identity, repository } = analysis;
  const { value } = specOf(analysis, "SRC_URI");
  if (
    !identity ||
    !/pythonhosted|mirror:\/\/pypi/.test(value.text) ||
    hasEclass(analysis, "pypi") ||
    !repository?.eclass("pypi")
  )
    return;
  for (const url of distfilesOf(analysis).map(({ node }) => node)) {
    const call = eclassCallFor(identity, url.uri ?? "");
    if (!call) continue;
    const finding = findingOn(
      value,
      url,
      `The layout of PyPI's URLs may change. Inherit \`pypi\` and write \`${call}\`.`,
    );
    const { span } = finding;
    const isWritten = span && /^(https|mirror):\S*\.(gz|zip|whl)$/.test(syntax.text.slice(span.pos, span.end));
    yield {
      ...finding,
      fixes: () => offer("Use pypi.eclass", isWritten ? [...addInherit(syntax, "pypi"), replace(span, call)] : []),
    };
  }
}

export const pypiRules: readonly Rule[] = [
  {
    code: "PythonGHDistfileSuffix",
    severity: "warning",
    checks: ["PythonFetchableCheck"],
    help:
      "A package that is also on PyPI saves an archive from GitHub under the name that PyPI's archive would have. " +
      "The two files differ, so end the name of the one from GitHub in `.gh.tar.gz`.",
    fixHelp: "Renames the file. The Manifest must then be updated.",
    example: {
      given: { "app-misc/widget/metadata.xml": '<upstream>\n\t<remote-id type="pypi">widget</remote-id>\n</upstream>' },
      wrong: 'SRC_URI="https://github.com/example/widget/archive/v${PV}.tar.gz -> ${P}.tar.gz"',
      right: 'SRC_URI="https://github.com/example/widget/archive/v${PV}.tar.gz -> ${P}.gh.tar.gz"',
    },
    reference: pythonGuideLink("distutils", "source-archives"),
    ebuild: unmarkedArchives,
  },
  {
    code: "PythonInlinePyPIURI",
    severity: "warning",
    checks: ["PythonFetchableCheck"],
    needs: "evaluation",
    help:
      "`SRC_URI` spells out a URL on PyPI. Let pypi.eclass build the URL instead. For an ordinary source archive, " +
      "the eclass sets `SRC_URI` and `S` by itself.",
    fixHelp: "Inherits the eclass and calls its function.",
    example: {
      wrong: 'SRC_URI="https://files.pythonhosted.org/packages/source/w/${PN}/${P}.tar.gz"',
      right: "inherit pypi",
    },
    reference: pythonGuideLink("pypi"),
    ebuild: inlineUrls,
  },
  {
    code: "PythonMismatchedPackageName",
    severity: "info",
    checks: ["PythonPackageNameCheck"],
    help:
      "A package in `dev-python` is not named after its project on PyPI, which makes it hard to find from " +
      "upstream's list of dependencies. Use the project's name in lower case, with one `-` in place of each run of " +
      "`.`, `_` and `-`.",
    example: {
      wrong: {
        "dev-python/widget/widget-1.0.ebuild": "EAPI=8",
        "dev-python/widget/metadata.xml": '<upstream>\n\t<remote-id type="pypi">Py.Widget</remote-id>\n</upstream>',
      },
      right: {
        "dev-python/py-widget/py-widget-1.0.ebuild": "EAPI=8",
        "dev-python/py-widget/metadata.xml": '<upstream>\n\t<remote-id type="pypi">Py.Widget</remote-id>\n</upstream>',
      },
    },
    reference: pythonGuideLink("package-maintenance", "package-name-policy"),
    *package({ category, name, metadataXml }) {
      const [remote, ...others] = category === "dev-python" ? pypiIdsOf(metadataXml && metadataXmlOf(metadataXml)) : [];
      if (!metadataXml || !remote || others.length > 0 || normalizeName(remote.id) === name) return;
      const pos = metadataXml.text.indexOf(remote.id, metadataXml.text.indexOf(">", remote.element.pos));
      yield {
        path: metadataXml.path,
        span: pos < 0 ? remote.element : { pos, end: pos + remote.id.length },
        message: `After its PyPI project, the package should be named \`${normalizeName(remote.id)}\`.`,
      };
    },
  },
];
