import type * as bash from "unbash";
import { explorationOf, type ReachedProblem } from "../../analysis/dry-run/explore";
import type { Analysis, Place } from "../../analysis/model";
import { encloses } from "../../base/source-file";
import type { Syntax } from "../../shell/syntax-model";
import { conditionsAround } from "../evaluated/reachability";
import { isWrittenInEbuild } from "./findings";

/** Asks about the user's flags, toolchain or machine. */
const READS_CONFIGURATION =
  /(^|[\s!(])(use[qvx]?|has_version|tc-[\w-]+|is-\w*flag\w*|kernel_is) |\(tc-|\$\{?(USE|ARCH|ABI|CHOST|CBUILD|CTARGET|\w*FLAGS|FEATURES|MERGE_TYPE|I_\w+)\b/;

const TEST_COMMAND = /^(use[qv]?|has|has_version|in_iuse|test|\[|ver_test|grep)$|(^|[-_])(is|has)[-_]/;

function commandAt({ source, syntax, evaluation }: Analysis, place: Place | undefined) {
  const file =
    place?.path === source.path ? syntax : evaluation.eclasses.find(({ path }) => path === place?.path)?.syntax;
  const call = file?.commands.find(({ node }) => node.pos === place?.span.pos);
  return file && call && { syntax: file, node: call.node };
}

/** The list around the `die` of `use doc && dodoc x || die`, which is meant for `dodoc` and also runs when `use` fails. */
export function strayDieList(syntax: Syntax, die: bash.SyntaxNode): bash.AndOr | undefined {
  const list = syntax.parentOf(die);
  if (list?.type !== "AndOr" || list.commands.at(-1) !== die || list.operators.slice(-2).join() !== "&&,||")
    return undefined;
  const action = list.commands.at(-2);
  return action?.type === "Command" && !TEST_COMMAND.test(action.name?.text ?? "") ? list : undefined;
}

/** Whether the author wrote this `die` to turn away some flags or machines. */
export function isRefusal(analysis: Analysis, { step }: ReachedProblem): boolean {
  const die = commandAt(analysis, step.place);
  if (!die || strayDieList(die.syntax, die.node)) return false;
  const isOwn = isWrittenInEbuild(analysis, step);
  const conditions = conditionsAround(die.syntax, die.node);
  // An eclass may do its work under a flag, and still find a mistake in what it was given.
  const nearest = conditions[0] && die.syntax.parentOf(conditions[0]);
  const deciding = conditions.filter((condition) => isOwn || die.syntax.parentOf(condition) === nearest);
  if (deciding.some(({ pos, end }) => READS_CONFIGURATION.test(`${die.syntax.text.slice(pos, end)} `))) return true;
  if (!isOwn) return false;
  if (step.phase === "pkg_pretend" || step.phase === "pkg_setup") return true;
  // The condition may be far from the `die`, but then some other flags get past it.
  const diesHere = ({ step: other }: { step: typeof step }) =>
    other.place && step.place && encloses(other.place.span, step.place.span);
  return !explorationOf(analysis).runs.every(({ problems }) => problems.some(diesHere));
}
