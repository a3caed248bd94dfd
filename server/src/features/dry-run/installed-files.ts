import { posix } from "node:path";
import { isKnownText } from "../../analysis/dry-run/build";
import type { DryRun, InstalledFile } from "../../analysis/dry-run/model";
import { groupBy } from "../../base/lists";
import type { ListedFile } from "./model";
import { callerOf, linkToPlace, type Subject } from "./subject";
import { shortText } from "./words";

export function listedFiles(subject: Subject, { installed }: DryRun): ListedFile[] {
  const byText = groupBy(withDoubtsJoined(installed), (file) => shortText(subject.analysis, textOf(file)));
  return [...byText.keys()].sort().flatMap((text) => {
    const steps = byText.get(text)?.map(({ step }) => step) ?? [];
    const step = steps.find(({ isCertain }) => isCertain) ?? steps[0];
    if (!step) return [];
    const link = callerOf(subject, step) ?? (step.place && linkToPlace(subject, step.place));
    return [{ text, isCertain: step.isCertain, link }];
  });
}

function textOf({ path, kind, target = "" }: InstalledFile): string {
  // `doins -r` takes files too, and only the name hints at which it is.
  const content = posix.extname(path).length > ".d".length ? "" : " (with any content)";
  const ending = { file: "", tree: content, directory: "/", symlink: ` -> ${target}` }[kind];
  return path === "/" ? path : path + ending;
}

/**
 * One call may have many guesses, such as each name of a README. Those in one folder become `{a,b}`, and those without
 * any known folder tell nothing.
 */
function withDoubtsJoined(installed: readonly InstalledFile[]): InstalledFile[] {
  const doubtful = installed.filter(({ step, path }) => !step.isCertain && isKnownText(path.charAt(1)));
  const guesses = groupBy(doubtful, ({ step, path, kind, target }) =>
    [step.origin?.pos, posix.dirname(path), kind, target].join("\0"),
  );
  const joined = [...guesses.values()].flatMap((files) => {
    const names = [...new Set(files.map(({ path }) => posix.basename(path)))];
    const name = names.length > 1 ? `{${names.join(",")}}` : names.join("");
    return files.slice(0, 1).map((file) => ({ ...file, path: posix.join(posix.dirname(file.path), name) }));
  });
  return [...installed.filter(({ step }) => step.isCertain), ...joined];
}
