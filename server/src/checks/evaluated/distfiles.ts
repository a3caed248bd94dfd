import type { Analysis, Computed } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import type { Span } from "../../base/source-file";
import type { Condition, UriLeaf } from "../../pms/dependency-tree";
import { insertAt, replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import type { Finding, Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { badProtocolIn, WEB_PROTOCOLS } from "./description";
import { completeRepository, findingOn, restrictionsUnder, specOf, unknownName } from "./values";

const ARCHIVE_EXTENSION = /\.(tar(\.(gz|bz2?|xz|lzma|z))?|t(gz|bz2?|xz)|gz|bz2?|xz|lzma|z|zip|jar|a|deb)$/i;
const RARE_ARCHIVE_EXTENSION = /\.(7z|rar|lha|lzh)$/i;
const FORGE_ZIP = /^https?:\/\/(github\.com\/[^/]+\/[^/]+|gitlab\.com\/.+\/-)\/archive\/.+\.zip$/;
const PULL_REQUEST = /^https?:\/\/(github\.com|patch-diff\.githubusercontent\.com)\/.*\/pull\/\d+\.(patch|diff)$/;

interface UriMention {
  readonly analysis: Analysis;
  readonly value: Computed;
  readonly node: UriLeaf;
  readonly conditions: readonly Condition[];
}

export const distfilesOf = memoize((analysis: Analysis): UriMention[] => {
  const { value, leaves } = specOf(analysis, "SRC_URI");
  return leaves.flatMap(({ node, conditions }) => (node.type === "uri" ? { analysis, value, node, conditions } : []));
});

function distfileRule(rule: Omit<Rule, "checks">, faultOf: (distfile: UriMention) => Finding | undefined): Rule {
  const ebuild = (analysis: Analysis) => distfilesOf(analysis).flatMap((distfile) => faultOf(distfile) ?? []);
  return { ...rule, checks: ["SrcUriCheck"], ebuild };
}

const startOfUri = ({ end, uri = "" }: UriLeaf) => end - uri.length;
const nameSpanOf = ({ rename, end, fileName }: UriLeaf): Span => rename ?? { pos: end - fileName.length, end };

/** The word of the ebuild that holds `part`, which may stand there with expansions in it. */
function writtenWord({ analysis, value }: UriMention, part: Span): Span | undefined {
  const { span, eclass } = value.originOf(part);
  const { text } = analysis.source;
  const isInSrcUri = analysis.syntax
    .assignmentsOf("SRC_URI")
    .some(({ node }) => node && span && node.pos < span.pos && span.end < node.end);
  const isWholeWord = span && /[\s"]/.test(text[span.pos - 1] ?? "") && /[\s"]/.test(text[span.end] ?? "");
  return !eclass && isInSrcUri && isWholeWord && !text.slice(span.pos, span.end).includes("$(") ? span : undefined;
}

const missingUri = distfileRule(
  {
    code: "MissingUri",
    severity: "warning",
    help:
      "SRC_URI has a file name without a URL, so the package manager cannot download the file. Give its full URL. " +
      'If users must download it by hand, set `RESTRICT="fetch"` and tell them how in `pkg_nofetch`.',
    example: { wrong: 'SRC_URI="${P}.tar.gz"', right: 'SRC_URI="https://example.org/${P}.tar.gz"' },
    reference: devmanualLink("ebuild-writing/functions/pkg_nofetch"),
  },
  ({ analysis, value, node, conditions }) => {
    if (node.uri !== undefined || !specOf(analysis, "RESTRICT").isWhole) return undefined;
    if (restrictionsUnder(analysis, conditions).has("fetch")) return undefined;
    if (distfilesOf(analysis).some((other) => other.node.uri && other.node.fileName === node.fileName))
      return undefined;
    return findingOn(value, node, `\`${node.text}\` has no URL. Write one, or add \`fetch\` to RESTRICT.`);
  },
);

const badProtocol = distfileRule(
  {
    code: "BadProtocol",
    severity: "error",
    help:
      "A URL in SRC_URI has a protocol that package managers cannot download from. Only `https://`, `http://`, " +
      "`ftp://` and `mirror://` work.",
    fixHelp: "Replaces the unknown word with the most similar protocol.",
    example: { wrong: 'SRC_URI="git://example.org/${P}.tar.gz"', right: 'SRC_URI="https://example.org/${P}.tar.gz"' },
    reference: devmanualLink("ebuild-writing/variables", "src_uri"),
  },
  ({ value, node }) =>
    node.uri ? badProtocolIn(value, startOfUri(node), node.uri, [...WEB_PROTOCOLS, "mirror"]) : undefined,
);

const unknownMirror = distfileRule(
  {
    code: "UnknownMirror",
    severity: "error",
    help:
      "The name after `mirror://` is not listed in `profiles/thirdpartymirrors`, so the file cannot be downloaded. " +
      "Use a mirror that is listed there, or a plain URL.",
    fixHelp: "Replaces the unknown word with the most similar mirror.",
    example: { wrong: 'SRC_URI="mirror://gun/widget/${P}.tar.gz"', right: 'SRC_URI="mirror://gnu/widget/${P}.tar.gz"' },
    reference: devmanualLink("ebuild-writing/variables", "third-party-mirrors"),
  },
  ({ analysis, value, node }) => {
    const name = /^mirror:\/\/([^/]+)/.exec(node.uri ?? "")?.[1];
    const mirrors = name === undefined ? undefined : completeRepository(analysis)?.mirrors();
    if (!name || !mirrors || mirrors.has(name)) return undefined;
    const pos = startOfUri(node) + "mirror://".length;
    const message = `There is no mirror \`${name}\` in profiles/thirdpartymirrors.`;
    return unknownName(value, { pos, end: pos + name.length }, message, mirrors.keys());
  },
);

const redundantUriRename = distfileRule(
  {
    code: "RedundantUriRename",
    severity: "info",
    tag: "unnecessary",
    help: "SRC_URI uses `->` to give a distfile the name that it already has. Remove the arrow and the name.",
    fixHelp: "Removes the arrow and the name.",
    example: {
      wrong: 'SRC_URI="https://example.org/${P}.tar.gz -> ${P}.tar.gz"',
      right: 'SRC_URI="https://example.org/${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/variables", "renaming-sources"),
  },
  (distfile) => {
    const { analysis, value, node } = distfile;
    const { rename } = node;
    if (!rename || rename.text !== baseName(node.text)) return undefined;
    const fixes = (): Fix[] => {
      const { text } = analysis.source;
      const name = writtenWord(distfile, rename);
      const arrow = name && /\s+->\s+$/.exec(text.slice(Math.max(name.pos - 200, 0), name.pos));
      if (!name || !arrow) return [];
      const pos = name.pos - arrow[0].length;
      // Names that are spelt differently may differ in the next version.
      const isSafe = text.endsWith(`/${text.slice(name.pos, name.end)}`, pos);
      return offer("Remove the rename", [replace({ pos, end: name.end }, "")], isSafe);
    };
    return { ...findingOn(value, rename, `The file is called \`${rename.text}\` anyway. Remove the rename.`), fixes };
  },
);

const badFilename = distfileRule(
  {
    code: "BadFilename",
    severity: "warning",
    help:
      "A distfile is named after nothing but a version, a commit or the package. All packages download into one " +
      "folder, so such a file collides with those of other packages or versions. Give it a name of its own with `-> " +
      "${P}.tar.gz`.",
    fixHelp: "Adds the rename.",
    example: {
      wrong: 'SRC_URI="https://example.org/archive/v${PV}.tar.gz"',
      right: 'SRC_URI="https://example.org/archive/v${PV}.tar.gz -> ${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/variables", "renaming-sources"),
  },
  (distfile) => {
    const { analysis, value, node } = distfile;
    const { identity, eapi } = analysis;
    const extension =
      ARCHIVE_EXTENSION.exec(node.fileName) ?? (eapi?.unpacksRareFormats && RARE_ARCHIVE_EXTENSION.exec(node.fileName));
    if (!identity || !extension) return undefined;
    const stem = node.fileName.slice(0, extension.index);
    const { base } = identity.version;
    if (stem !== identity.name && stem !== base && stem !== `v${base}` && !/^[0-9a-f]{40}$/.test(stem))
      return undefined;
    const rename = `-> \${P}${extension[0]}`;
    const fixes = (): Fix[] => {
      const word = !node.rename && node.uri && eapi?.srcUriArrows && writtenWord(distfile, node);
      return word ? offer(`Add \`${rename}\``, [insertAt(word.end, ` ${rename}`)]) : [];
    };
    const message = `\`${node.fileName}\` may collide with another download. Rename it, as in \`${rename}\`.`;
    return { ...findingOn(value, nameSpanOf(node), message), fixes };
  },
);

const dotPrefix = distfileRule(
  {
    code: "SrcUriFilenameDotPrefix",
    severity: "error",
    help:
      "The name of a distfile starts with a dot. This nearly always means that a variable before the extension is " +
      "empty.",
    example: {
      wrong: 'SRC_URI="https://example.org/v${PV}.tar.gz -> ${MY_P}.tar.gz"',
      right: 'SRC_URI="https://example.org/v${PV}.tar.gz -> ${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/variables", "renaming-sources"),
  },
  ({ value, node }) => {
    if (!node.fileName.startsWith(".")) return undefined;
    return findingOn(
      value,
      nameSpanOf(node),
      `The file is named \`${node.fileName}\`. Is a variable before the dot unset?`,
    );
  },
);

const tarballAvailable = distfileRule(
  {
    code: "TarballAvailable",
    severity: "info",
    help:
      "The ebuild downloads a `.zip` archive from GitHub or GitLab. Both sites offer the same files as `.tar.gz`, " +
      "which is smaller and needs no dependency on `app-arch/unzip`.",
    example: {
      wrong: 'SRC_URI="https://github.com/example/widget/archive/v${PV}.zip -> ${P}.zip"',
      right: 'SRC_URI="https://github.com/example/widget/archive/v${PV}.tar.gz -> ${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/functions/src_unpack/other-formats", "zip-files"),
  },
  ({ value, node }) => {
    if (!FORGE_ZIP.test(node.uri ?? "")) return undefined;
    const message = "The same archive exists as `.tar.gz`, which needs no unzip. Use that.";
    return findingOn(value, { pos: node.end - ".zip".length, end: node.end }, message);
  },
);

const unstableSrcUri = distfileRule(
  {
    code: "UnstableSrcUri",
    severity: "warning",
    help:
      "SRC_URI downloads the patch of a pull request. That file changes whenever someone pushes to the request, and " +
      "then no longer matches the Manifest. Download the patch of a fixed commit, or copy the patch into `files/`.",
    example: {
      wrong: 'SRC_URI="https://github.com/example/widget/pull/12.patch -> ${P}-musl.patch"',
      right: 'SRC_URI="https://github.com/example/widget/commit/1a2b3c4d.patch -> ${P}-musl.patch"',
    },
  },
  ({ value, node }) => {
    if (!PULL_REQUEST.test(node.uri ?? "")) return undefined;
    return findingOn(value, node, "A pull request's patch changes with every push. Use the patch of a commit.");
  },
);

export const distfileRules: readonly Rule[] = [
  missingUri,
  badProtocol,
  unknownMirror,
  redundantUriRename,
  badFilename,
  dotPrefix,
  tarballAvailable,
  unstableSrcUri,
];
