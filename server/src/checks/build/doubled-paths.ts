import type { DryRun, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { encloses, type SpanEdit } from "../../base/source-file";
import { replace } from "../../changes/edits";
import { callOf } from "./findings";

/** The steps with an argument in which `start` directly follows itself, as in `${D}/${D}`. */
export function stepsThatRepeat(runs: readonly DryRun[], start: string): Step[] {
  const repeats = (word: string) => word.includes(start) && word.replace(/\/+/g, "/").includes(start + start);
  return runs.flatMap(({ steps, isComplete }) =>
    isComplete
      ? steps.filter(({ isCertain, kind, command }) => isCertain && kind !== "message" && command.some(repeats))
      : [],
  );
}

/** Takes the variables `names` off the start of the arguments of the step's command. */
export function removeLeading(analysis: Analysis, step: Step, names: readonly string[]): SpanEdit[] {
  const call = callOf(analysis, step);
  const variable = `\\$(?:\\{(?:${names.join("|")})(?:%/)?\\}|(?:${names.join("|")})\\b)`;
  const leading = new RegExp(`^(?:"${variable}/?"|("?)${variable})/?`);
  // The target of a link is only text.
  const paths = call?.name === "dosym" ? call.args.slice(-1) : (call?.args ?? []);
  return paths.flatMap((word) => {
    const [written, quote = ""] = leading.exec(word.text) ?? [];
    if (!written || !step.origin || !encloses(step.origin, word)) return [];
    const rest = word.text.slice(written.length);
    const slash = written.endsWith("/") || !/^"?\$/.test(rest) ? "/" : "";
    return replace(word, quote + slash + rest);
  });
}
