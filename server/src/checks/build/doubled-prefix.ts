import { prepareBuildUnder } from "../../analysis/dry-run/dry-run";
import { buildDirectoryOf } from "../../analysis/dry-run/environment";
import { explorationOf } from "../../analysis/dry-run/explore";
import { useWordOf, withUse } from "../../analysis/dry-run/flags";
import type { DryRun, Expansion } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { lineAt } from "../../base/positions";
import { pmsLink } from "../../pms/reference-links";
import type { Eclass } from "../../repository/eclass";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { removeLeading, stepsThatRepeat } from "./doubled-paths";
import { findingAt, isReported, messageOf } from "./findings";

/** No ebuild spells this, so text that holds it came from EPREFIX. */
const PREFIX = "/offset-prefix";

const MAX_RUNS_UNDER_PREFIX = 2;

/** Code that puts the prefix before what comes next. */
const ADDS_PREFIX =
  /(into|dodir|keepdir|dosym|fperms|fowners|docompress|dostrip)\s|\$\{?(ED|EROOT|EPREFIX|ESYSROOT|BROOT)\b/;
const NAMES_PREFIX = /^\$\{?(EROOT|EPREFIX|ESYSROOT|BROOT)\b/;

const doublesByItself = memoize(({ source }: Eclass) =>
  /^[^#\n]*((into|dodir|keepdir) +"?|\$\{ED\}["/]*)\$\{EPREFIX\}/m.test(source.text),
);

/** Spares most ebuilds a further run: the expansion gives a path of the system, in a place that adds the prefix. */
function mayRepeatPrefix(analysis: Analysis, { span, values }: Expansion): boolean {
  const { text } = analysis.source;
  const isSystemPath = (value: string) => value.startsWith("/") && !value.startsWith(buildDirectoryOf(analysis));
  const givesSystemPath = values.some(isSystemPath) || NAMES_PREFIX.test(text.slice(span.pos, span.end));
  return givesSystemPath && ADDS_PREFIX.test(text.slice(lineAt(text, span.pos).pos, span.pos));
}

function runsUnderPrefix(analysis: Analysis): DryRun[] {
  const seen = new Set<number>();
  const suspects = explorationOf(analysis).runs.filter(({ expansions }, index) => {
    const fresh = [...expansions.values()].filter(
      (each) => !seen.has(each.span.pos) && mayRepeatPrefix(analysis, each),
    );
    for (const { span } of fresh) seen.add(span.pos);
    return fresh.length > 0 || (index === 0 && analysis.evaluation.eclasses.some(doublesByItself));
  });
  if (suspects.length === 0) return [];
  const build = prepareBuildUnder(analysis, PREFIX);
  return suspects
    .slice(0, MAX_RUNS_UNDER_PREFIX)
    .map(({ flags }) => build.run(withUse(build.defaults, flags.map(useWordOf))));
}

export const doubledPrefix: Rule = {
  code: "DoubledPrefix",
  severity: "warning",
  needs: "dry-run",
  help:
    "In a dry run with an offset prefix, a path contained that prefix twice, so the package is broken on every " +
    "Gentoo Prefix system. This is the same fault as `DoublePrefixInPath`, in a path that comes from a variable or " +
    "from an eclass's function.",
  fixHelp: "Removes an `${EPREFIX}` at the start of a helper's argument.",
  example: {
    wrong: 'src_install() {\n\tlocal folder=${EPREFIX}/opt/widget\n\texeinto "${folder}"\n\tdoexe widget\n}',
    right: 'src_install() {\n\tlocal folder=/opt/widget\n\texeinto "${folder}"\n\tdoexe widget\n}',
  },
  reference: pmsLink("offsetprefix-variables"),
  *ebuild(analysis) {
    const runs = runsUnderPrefix(analysis);
    const ofHelpers = runs
      .flatMap(({ problems }) => problems.filter(({ kind }) => kind === "doubled-prefix"))
      .map((problem) => ({
        step: problem.step,
        message: `${messageOf(analysis, problem)} Pass the path without \`\${EPREFIX}\`.`,
      }));
    const ofWords = stepsThatRepeat(runs, PREFIX).map((step) => ({
      step,
      message: `\`${step.command[0]}\` gets a path that holds the offset prefix twice. Join it to \`\${D}\` or \`\${ROOT}\`.`,
    }));
    // The later ones most often share the first one's variable.
    const [first] = [...ofHelpers, ...ofWords];
    if (!first || isReported(analysis, "DoublePrefixInPath")) return;
    const edits = () => (ofHelpers.includes(first) ? removeLeading(analysis, first.step, ["EPREFIX"]) : []);
    yield { ...findingAt(analysis, first.step, first.message), fixes: () => offer("Remove `${EPREFIX}`", edits()) };
  },
};
