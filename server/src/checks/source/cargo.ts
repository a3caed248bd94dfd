import type { Analysis } from "../../analysis/model";
import { encloses, matchesIn, type TextMatch } from "../../base/source-file";
import { replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offer, rewrite } from "./fixes";
import { globalValuesOf, hasEclass, sourcedEclass, unquoted } from "./queries";

const checks = ["RustCheck"];
const MAX_CRATES = 300;

/** `name@version` came to cargo.eclass with this variable; forks of the older eclass know neither. */
function hasCurrentEclass(analysis: Analysis): boolean {
  return sourcedEclass(analysis, "cargo")?.source.text.includes("CARGO_CRATE_URIS") ?? false;
}

function hyphenatedCrates({ syntax }: Analysis): TextMatch[] {
  return globalValuesOf(syntax, "CRATES").flatMap(({ node }) =>
    matchesIn(syntax.text, /(?<![^\s"'])(?<name>[\w-]+)-(?<version>\d+\.\d+\.\d+[^\s"'@]*)(?![^\s"'])/g, node.value),
  );
}

export const cargoRules: readonly Rule[] = [
  {
    code: "SuboptimalCratesSeparator",
    severity: "warning",
    checks,
    help:
      "`CRATES` lists crates as `name-version`. cargo.eclass has to split each of those with a slow regular " +
      "expression whenever the ebuild is read. Write `name@version` instead.",
    fixHelp: "Rewrites every entry of the list.",
    example: { wrong: 'CRATES="libc-0.2.170"\ninherit cargo', right: 'CRATES="libc@0.2.170"\ninherit cargo' },
    reference: devmanualLink("eclass-reference/cargo.eclass"),
    *ebuild(analysis) {
      const crates = hyphenatedCrates(analysis);
      const [span] = crates;
      if (!span || !hasCurrentEclass(analysis)) return;
      const modern = ({ groups }: TextMatch) => `${groups.name}@${groups.version}`;
      const others = crates.length > 1 ? `, and likewise the other ${crates.length - 1}` : "";
      const { syntax } = analysis;
      const isReadElsewhere = syntax.references.some(
        ({ name, nameSpan }) =>
          name === "CRATES" && !syntax.callsOf("cargo_crate_uris").some(({ node }) => encloses(node, nameSpan)),
      );
      const fixes = () =>
        offer(
          "Write every crate as `name@version`",
          crates.map((crate) => replace(crate, modern(crate))),
          !isReadElsewhere,
        );
      yield {
        span,
        message: `A hyphen before the version is slow to parse. Write \`${modern(span)}\`${others}.`,
        fixes,
      };
    },
  },
  {
    code: "SuboptimalCratesURICall",
    severity: "warning",
    checks,
    help:
      "The ebuild calls `$(cargo_crate_uris)`, which starts a subshell to compute what the eclass has already " +
      "stored in `${CARGO_CRATE_URIS}`. Use the variable.",
    fixHelp: "Uses the variable.",
    example: {
      wrong: 'CRATES="libc@0.2.170"\ninherit cargo\n\nSRC_URI="$(cargo_crate_uris)"',
      right: 'CRATES="libc@0.2.170"\ninherit cargo\n\nSRC_URI="${CARGO_CRATE_URIS}"',
    },
    reference: devmanualLink("eclass-reference/cargo.eclass"),
    *ebuild(analysis) {
      const { syntax } = analysis;
      for (const { args, nameSpan } of syntax.callsOf("cargo_crate_uris")) {
        if (args.length > 1 || !args.every((arg) => /^\$\{?CRATES\}?$/.test(unquoted(arg)))) continue;
        const span = syntax.nodesAt(nameSpan.pos).findLast((node) => node.type === "CommandExpansion");
        if (!span || !hasCurrentEclass(analysis)) continue;
        const fixes = () => {
          const inherited = analysis.evaluation.inherits.find(({ name }) => name === "cargo")?.span.pos ?? 0;
          const lists = [...syntax.assignmentsOf("CRATES"), ...syntax.assignmentsOf("GIT_CRATES")];
          const isComputed = lists.length > 0 && lists.every((list) => list.nameSpan.pos < inherited);
          return rewrite(syntax.text, "Use `${CARGO_CRATE_URIS}`", [replace(span, "${CARGO_CRATE_URIS}")], isComputed);
        };
        yield { span, message: "The eclass has computed these URLs already. Write `${CARGO_CRATE_URIS}`.", fixes };
      }
    },
  },
  {
    code: "TooManyCrates",
    severity: "warning",
    checks,
    isGentooOnly: true,
    help:
      `\`CRATES\` lists more than ${MAX_CRATES} crates. Each one makes the Manifest and the metadata cache larger ` +
      "for every user who syncs the repository. Download them as one tarball instead, which `ebuildkit crates " +
      "--tarball` can make.",
    example: {
      wrong: 'CRATES="libc@0.2.170 ⟨300 more crates⟩"\ninherit cargo\n\nSRC_URI="${CARGO_CRATE_URIS}"',
      right: 'CRATES=""\ninherit cargo\n\nSRC_URI="https://example.org/${P}-crates.tar.xz"',
    },
    reference: devmanualLink("eclass-reference/cargo.eclass"),
    *ebuild(analysis) {
      for (const { node, nameSpan } of globalValuesOf(analysis.syntax, "CRATES")) {
        const count = matchesIn(analysis.syntax.text, /[^\s"']+/g, node.value).length;
        if (count <= MAX_CRATES || !hasEclass(analysis, "cargo")) continue;
        yield {
          span: nameSpan,
          message: `\`CRATES\` lists ${count} crates. Above ${MAX_CRATES}, fetch one tarball of them.`,
        };
      }
    },
  },
];
