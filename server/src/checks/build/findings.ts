import type { ReachedProblem } from "../../analysis/dry-run/explore";
import type { Problem, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { buildDirectoryOf } from "../../analysis/dry-run/environment";
import { lineAt } from "../../base/positions";
import type { Span } from "../../base/source-file";
import type { CommandCall } from "../../shell/syntax-model";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import { evaluatedRules } from "../evaluated/rules";
import type { Finding, RelatedPlace } from "../rule";
import { sourceRules } from "../source/rules";

const FOLDER_VARIABLES = { work: "WORKDIR", image: "D", temp: "T", files: "FILESDIR", distdir: "DISTDIR" };

/** These rules find a name that is wrong or missing. What goes wrong in the run may just follow from that. */
export const TYPOS = ["MissingInherits", "MisspelledCommand", "MisspelledPhase", "MisspelledVariable"];

/** What the rules that need no run say, so that one fault gives one finding. */
export function findingsOf(analysis: Analysis, ...codes: readonly string[]): Finding[] {
  const rules = [...evaluatedRules, ...sourceRules].filter(({ code }) => codes.includes(code));
  return rules.flatMap((rule) => [...(rule.ebuild?.(analysis) ?? [])]);
}

export function isReported(analysis: Analysis, ...codes: readonly string[]): boolean {
  return findingsOf(analysis, ...codes).length > 0;
}

export function isReportedAt(analysis: Analysis, place: Span | undefined, ...codes: readonly string[]): boolean {
  return findingsOf(analysis, ...codes).some(
    ({ span }) => span && place && span.pos < place.end && place.pos < span.end,
  );
}

/** The command of the ebuild that is the step, or that led to it. */
export function callOf({ syntax }: Analysis, { origin }: Step): CommandCall | undefined {
  return syntax.commands.find(({ node }) => node.pos === origin?.pos);
}

export function isWrittenInEbuild({ source }: Analysis, { place }: Step): boolean {
  return place?.path === source.path;
}

/** Text of the run on one line, with the build's folders under their names. */
export function readable(analysis: Analysis, text: string): string {
  const directory = buildDirectoryOf(analysis);
  return Object.entries(FOLDER_VARIABLES)
    .reduce((result, [folder, name]) => result.replaceAll(`${directory}/${folder}`, `\${${name}}`), text)
    .replace(new RegExp(`${UNKNOWN_MARK}+`, "g"), "…")
    .replace(/\s+/g, " ")
    .trim();
}

/** A helper's message, with the helper's name as code. */
export function messageOf(analysis: Analysis, { message }: Problem): string {
  return readable(analysis, message).replace(/^[a-z][\w.]*(?= )/, "`$&`");
}

export function underFlags(use: readonly string[]): string {
  return use.length === 0 ? "" : ` This happens with \`USE="${use.join(" ")}"\`.`;
}

/** From the ebuild down to the step. */
function callChainOf(analysis: Analysis, step: Step): RelatedPlace[] {
  const calls = step.calls.toReversed().map(({ name, place }) => ({ place, message: `\`${name}\` is called here.` }));
  const last = { place: step.place, message: step.kind === "die" ? "The build dies here." : "The command is here." };
  return [...calls, last].flatMap(({ place, message }) =>
    place && !(place.path === analysis.source.path && place.span.pos === step.origin?.pos) ? { ...place, message } : [],
  );
}

/** On the first line of the ebuild's command that led to the step. */
export function findingAt(analysis: Analysis, step: Step, message: string): Finding {
  const { origin } = step;
  const span = origin && { pos: origin.pos, end: Math.min(origin.end, lineAt(analysis.source.text, origin.pos).end) };
  return { span, message, related: callChainOf(analysis, step) };
}

export function findingOfProblem(analysis: Analysis, problem: ReachedProblem, advice = ""): Finding {
  const outcome = problem.isFatal ? " The build stops here." : "";
  return findingAt(analysis, problem.step, messageOf(analysis, problem) + outcome + advice + underFlags(problem.use));
}
