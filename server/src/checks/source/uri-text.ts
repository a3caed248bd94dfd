import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { matchesIn, type TextMatch } from "../../base/source-file";
import type { PackageIdentity } from "../../pms/identity";
import { replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import type { Finding, Rule } from "../rule";
import { offer, offerToWrite } from "./fixes";
import { globalValuesOf } from "./queries";

/** The ways in which upstreams write a release, longest first, each with the expansion that yields it. */
function spellingsOf({ name, version: { base: pv } }: PackageIdentity): [text: string, expansion: string][] {
  const p = `${name}-${pv}`;
  const wholes = [
    [p, "P"],
    [pv, "PV"],
    [p.charAt(0).toUpperCase() + p.slice(1), "P^"],
    [p.toUpperCase(), "P^^"],
  ] as const;
  const spellings = wholes.map(([text, parameter]): [string, string] => [text, `\${${parameter}}`]);
  const components = pv.split(".");
  for (const separator of ["", "_", "-"]) {
    const substitution = separator ? `//./${separator}` : "//.";
    spellings.push([p.replaceAll(".", separator), `\${P${substitution}}`]);
    spellings.push([pv.replaceAll(".", separator), `\${PV${substitution}}`]);
    for (let count = 1; count < components.length - 1; count++) {
      const text = [components.slice(0, count + 1).join(separator), ...components.slice(count + 1)].join(".");
      spellings.push([text, `$(ver_rs ${count > 1 ? `1-${count}` : 1} '${separator}')`]);
    }
  }
  for (let count = 2; count < components.length; count++) {
    spellings.push([components.slice(0, count).join("."), `$(ver_cut 1-${count})`]);
  }
  return spellings.sort(([left], [right]) => right.length - left.length);
}

function* writtenVersions({ syntax, identity, eapi }: Analysis): Iterable<Finding> {
  const assignments = globalValuesOf(syntax, "SRC_URI");
  if (!identity || assignments.length === 0) return;
  const { text } = syntax;
  const spellings = spellingsOf(identity);
  const starts = ["", "-", ".", "_"].map((separator) => identity.name + separator).concat("/");
  const followsStart = (offset: number) =>
    starts.some((start) => text.endsWith(start, offset)) || /->\s*$/.test(text.slice(Math.max(offset - 16, 0), offset));
  for (const { node } of assignments) {
    const found: TextMatch[] = [];
    for (const [spelling, expansion] of spellings) {
      for (let at = node.text.indexOf(spelling); at >= 0; at = node.text.indexOf(spelling, at + 1)) {
        const span = { pos: node.pos + at, end: node.pos + at + spelling.length, text: spelling, groups: {} };
        if (!followsStart(span.pos) && !(text[span.pos - 1] === "v" && followsStart(span.pos - 1))) continue;
        // The start of a longer number or of a commit hash is a coincidence.
        if (/^(\d|[\da-f]{5})/.test(text.slice(span.end, span.end + 5))) continue;
        if (found.some((other) => other.pos < span.end && span.pos < other.end)) continue;
        found.push(span);
        const expands = !node.text.includes("='") && (eapi?.versionCommands || expansion.startsWith("${"));
        yield {
          span,
          message: `\`${spelling}\` will not follow a version bump. Write \`${expansion}\`.`,
          fixes: () => (expands ? offerToWrite(span, expansion) : []),
        };
      }
    }
  }
}

/** The URLs of the file, outside comment lines, that hold `marker`. */
function urlsWith(text: string, marker: RegExp): TextMatch[] {
  if (!marker.test(text)) return [];
  return matchesIn(text, /\bhttps?:\/\/(?:\$\([^()\n]*\)|[^\s"'])+/g).filter(
    (url) => marker.test(url.text) && !text.slice(lineAt(text, url.pos).pos, url.pos).trimStart().startsWith("#"),
  );
}

function modernUrl(url: string): string | undefined {
  const [, project, ref] = /^(https?:\/\/github\.com\/[^/]+\/[^/]+)\/(?:tar|zip)ball\/(.+)$/.exec(url) ?? [];
  if (ref) return `${project}/archive/${ref}.tar.gz`;
  const gitlab = /^(https?:\/\/gitlab\.com\/.+\/([^/]+))\/repository\/archive\.(tar(?:\.gz|\.bz2)?|zip)\?ref=(.+)$/;
  return gitlab.test(url) ? url.replace(gitlab, "$1/-/archive/$4/$2-$4.$3") : undefined;
}

export const uriTextRules: readonly Rule[] = [
  {
    code: "StaticSrcUri",
    severity: "info",
    checks: ["MetadataVarCheck"],
    help:
      "`SRC_URI` spells out the version, so a copy of the ebuild for the next release would still download this " +
      "one. Use `${P}`, `${PV}` or a value that is computed from them.",
    fixHelp: "Writes the expansion that gives the same text.",
    example: {
      wrong: 'SRC_URI="https://example.org/widget-1.0.tar.gz"',
      right: 'SRC_URI="https://example.org/${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/common-mistakes", "including-version-numbers-in-src_uri-and-s"),
    ebuild: writtenVersions,
  },
  {
    code: "ObsoleteUri",
    severity: "info",
    checks: ["ObsoleteUriCheck"],
    help:
      "SRC_URI uses an outdated kind of URL: GitHub's `tarball` or `zipball`, or GitLab's `repository/archive`. The " +
      "current URL gives a different archive, so in an ebuild that is already published it needs a new file name " +
      "and a new Manifest entry.",
    fixHelp: "Writes the current URL.",
    example: {
      wrong: 'SRC_URI="https://github.com/example/widget/tarball/v${PV} -> ${P}.tgz"',
      right: 'SRC_URI="https://github.com/example/widget/archive/v${PV}.tar.gz -> ${P}.tar.gz"',
    },
    *ebuild({ source }) {
      for (const span of urlsWith(source.text, /\/(tarball|zipball|repository\/archive)\b/)) {
        const modern = modernUrl(span.text);
        if (!modern) continue;
        const fixes = () => offer("Use the current URL", [replace(span, modern)]);
        yield { span, message: `This form of URL is obsolete. Use \`${modern}\`, under a new file name.`, fixes };
      }
    },
  },
  {
    code: "BetterCompressionUri",
    severity: "info",
    checks: ["BetterCompressionCheck"],
    help:
      "The ebuild downloads a `.tar.gz`, `.tar` or `.zip` archive from GitLab. GitLab offers the same files as " +
      "`.tar.bz2`, which is smaller.",
    fixHelp: "Changes the URL to `.tar.bz2`. The Manifest must then be updated.",
    example: {
      wrong: 'SRC_URI="https://gitlab.com/example/widget/-/archive/${PV}/${P}.tar.gz"',
      right: 'SRC_URI="https://gitlab.com/example/widget/-/archive/${PV}/${P}.tar.bz2"',
    },
    *ebuild({ source: { text } }) {
      for (const url of urlsWith(text, /\/-\/archive\/[^/\s]+\//)) {
        const [span] = matchesIn(text, /\.(tar\.gz|tar|zip)(?=$|\?)/g, url);
        if (!span || !/^https?:\/\/[^/]*gitlab/.test(url.text)) continue;
        const renamed = /^\s+->\s+[^\s"']+/.exec(text.slice(url.end))?.[0] ?? "";
        const end = url.end + renamed.length;
        const suffixes = renamed.endsWith(span.text) ? [span, { pos: end - span.text.length, end }] : [span];
        const fixes = () =>
          offer(
            "Fetch `.tar.bz2`",
            suffixes.map((suffix) => replace(suffix, ".tar.bz2")),
          );
        yield { span, message: "GitLab has a smaller archive of the same files. Fetch `.tar.bz2`.", fixes };
      }
    },
  },
];
