import type { ReachedProblem } from "../../analysis/dry-run/explore";
import { prepareBuild } from "../../analysis/dry-run/dry-run";
import { expandPrefixOf } from "../../analysis/dry-run/flags";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import { devmanualLink } from "../../pms/reference-links";
import { insertAt } from "../../changes/edits";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import {
  callOf,
  findingAt,
  findingOfProblem,
  isReported,
  isReportedAt,
  isWrittenInEbuild,
  readable,
  TYPOS,
  underFlags,
} from "./findings";
import { isRefusal, strayDieList } from "./refusals";
import { remedyFor } from "./remedies";
import { problemsOf } from "./runs";

/** Their findings stand on the cause, and the `die` follows from it. */
const CAUSES = [...TYPOS, "MisplacedEclassVar", "MisplacedProvidedEclassVar", "PythonMissingRequiredUse"];

/** A package for other machines may well fail under the profile of the run. */
function isForOtherMachines(analysis: Analysis): boolean {
  const { implicit } = prepareBuild(analysis).defaults;
  const keywords = analysis.evaluation.metadata.KEYWORDS.words.map(({ text }) => text);
  const isOurs = (keyword: string) => keyword.endsWith("*") || implicit?.get(keyword.replace(/^[-~]/, ""))?.isOn;
  return keywords.findLast(isOurs)?.startsWith("-") === true;
}

function ownDie(analysis: Analysis, problem: ReachedProblem, said: string): Finding {
  const { step, use } = problem;
  const call = callOf(analysis, step);
  const list = call && strayDieList(analysis.syntax, call.node);
  const action = list?.commands.at(-2);
  if (!list || !action)
    return findingAt(analysis, step, `The build always reaches this \`die\`${said}${underFlags(use)}`);
  const message = `This \`die\` also runs when the test before \`&&\` fails. Group it with its command.${underFlags(use)}`;
  const edits = [insertAt(action.pos, "{ "), insertAt(list.end, "; }")];
  return { ...findingAt(analysis, step, message), fixes: () => offer("Group the command with its `die`", edits) };
}

function findingOfDie(analysis: Analysis, problem: ReachedProblem): Finding {
  const { step } = problem;
  const text = readable(analysis, problem.message);
  const said = text === "" ? "." : `: "${text}"${/[.!?]$/.test(text) ? "" : "."}`;
  if (isWrittenInEbuild(analysis, step)) return ownDie(analysis, problem, said);
  const remedy = remedyFor(analysis, problem);
  const use = [...new Set([...(remedy?.use ?? []), ...problem.use])];
  const who = step.place ? baseName(step.place.path) : "The build";
  const message = `${who} dies in \`${step.phase}\`${said}${underFlags(use)}${remedy ? ` ${remedy.advice}` : ""}`;
  const finding = findingAt(analysis, step, message);
  // The user has to take a target away first. Unless the phase runs unasked, the fault is only a gap in REQUIRED_USE.
  const dropsTarget = problem.use.some((word) => word.startsWith("-") && expandPrefixOf(analysis, word.slice(1)));
  const severity = dropsTarget && (!remedy || callOf(analysis, step)) ? "warning" : "error";
  return { ...finding, severity, span: remedy?.span ?? finding.span, fixes: () => remedy?.fixes ?? [] };
}

/** The `die`s that are mistakes, each with its finding. */
export const deathsOf = memoize((analysis: Analysis) =>
  problemsOf(analysis, "die")
    .filter((problem) => !isRefusal(analysis, problem) && !isForOtherMachines(analysis))
    .map((problem) => ({ problem, finding: findingOfDie(analysis, problem) })),
);

export const buildDies: Rule = {
  code: "BuildDies",
  severity: "error",
  needs: "dry-run",
  help:
    "The build is certain to reach a `die` with USE flags that REQUIRED_USE and the profile allow. ebuildkit finds " +
    "this in a dry run of the phases. The message quotes the `die` and names the flags that differ from the " +
    "defaults, and the related locations show the calls that lead to it. A `die` that the author wrote to refuse " +
    "certain flags or machines is not reported. If a user can only reach the `die` by turning off a target, such as " +
    "every Python version, because REQUIRED_USE fails to forbid that, the finding is a warning.",
  fixHelp:
    "Calls an eclass's phase that the ebuild hides, puts the failing call under a USE flag, or moves it to a " +
    "later phase. A fix is offered only if a dry run with it gets past the `die`.",
  example: {
    wrong: "inherit cmake\n\nsrc_prepare() {\n\tdefault\n\trm -r vendor || die\n}",
    right: "inherit cmake\n\nsrc_prepare() {\n\tcmake_src_prepare\n\trm -r vendor || die\n}",
  },
  reference: devmanualLink("ebuild-writing/error-handling", "the-die-function"),
  *ebuild(analysis) {
    const deaths = deathsOf(analysis);
    if (deaths.length > 0 && !isReported(analysis, ...CAUSES)) yield* deaths.map(({ finding }) => finding);
    for (const problem of problemsOf(analysis, "flag")) {
      if (!isReportedAt(analysis, problem.step.origin, "UseFlagNotInIuse")) yield findingOfProblem(analysis, problem);
    }
    for (const problem of problemsOf(analysis, "missing-file")) {
      if (!isReported(analysis, "MissingFilesdirFile")) yield findingOfProblem(analysis, problem);
    }
  },
};
