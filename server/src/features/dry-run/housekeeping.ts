import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { countOf } from "../../base/text";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import type { ListedStep, StepGroup } from "./model";

const CHORES = new Set(
  `adddeny addpredict addread addwrite awk cat cd chmod chown cmp cp cut diff diropts docinto exeinto exeopts find grep
  head insinto insopts into ln ls mkdir mktemp mv popd pushd rm rmdir sed sort tail tee touch tr uniq wc
  xargs`.split(/\s+/),
);
const GIT_CHORES = new Set(["cat-file", "config", "init", "symbolic-ref", "update-ref"]);
/** These are written for the user to read. */
const ANNOUNCEMENTS = new Set(["elog", "ewarn", "eerror"]);
const MAX_NAMES_IN_SUMMARY = 4;

/** What an eclass does around the build: its progress and QA messages, and moving its own files about. */
export function isHousekeeping({ source }: Analysis, { command, kind, place, origin, isCertain }: Step): boolean {
  const [name = "", subcommand = ""] = command;
  if (!place || place.path === source.path || kind === "die") return false;
  // The eclass only passes on the ebuild's command, as in `edo rm a`.
  if (origin && source.text.slice(origin.pos, origin.end).split(/\s+/).includes(name)) return false;
  if (kind === "message") return !(isCertain && ANNOUNCEMENTS.has(name));
  if (name === "git") return GIT_CHORES.has(subcommand);
  return CHORES.has(name) || (name.endsWith(UNKNOWN_MARK) && (!isCertain || command.length === 1));
}

function summaryOf(steps: readonly ListedStep[]): string {
  const names = [...new Set(steps.map(({ name }) => name))];
  const more = names.length > MAX_NAMES_IN_SUMMARY ? " and more" : "";
  return `${countOf(steps.length, "eclass step")}: ${names.slice(0, MAX_NAMES_IN_SUMMARY).join(", ")}${more}`;
}

/** Each run of housekeeping becomes a group with a summary. */
export function folded(steps: readonly ListedStep[]): StepGroup[] {
  const runs: { isFolded: boolean; steps: ListedStep[] }[] = [];
  for (const step of steps) {
    const isFolded = step.role === "housekeeping";
    const last = runs.at(-1);
    if (last?.isFolded === isFolded) last.steps.push(step);
    else runs.push({ isFolded, steps: [step] });
  }
  return runs.map((run) => ({ summary: run.isFolded ? summaryOf(run.steps) : undefined, steps: run.steps }));
}
