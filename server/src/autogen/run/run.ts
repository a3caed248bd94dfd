import { cacheKey, saveInCache } from "../../host/cache-files";
import { UserError } from "../../base/errors";
import type { Host } from "../../host/host";
import { groupBy } from "../../base/lists";
import { joinPath, normalizePath, parentOf } from "../../base/paths";
import { readSource } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import type { FileChange } from "../../changes/plan";
import { readLastRun, saveLastRun } from "../last-run";
import { textAt, toPlain } from "../values";
import { findAutogens } from "./discover";
import { LIMIT_USED_UP } from "./github";
import { manifestChange } from "./manifest";
import type { PythonFailure, Source } from "./messages";
import type { FileLine, RunFailure, RunOptions, RunResult } from "./model";
import { conflictsAmong, renderBuild, type Output } from "./outputs";
import { runInPython, type RunJob } from "./python";
import { tasksOf, type Task } from "./tasks";

/** Runs the user's code, so the caller must have been asked to. There is a plan only if every package succeeded. */
export async function runAutogens(workspace: Workspace, options: RunOptions, job: RunJob): Promise<RunResult> {
  const { host } = workspace;
  const failures: RunFailure[] = [];
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const tasks = findAutogens(host.files, options.path).flatMap((path) =>
    tasksOf(workspace, path, { fail: (failure) => failures.push(failure), warn }),
  );

  const outputs: Output[] = [];
  const [firstTask, ...otherTasks] = tasks;
  if (firstTask) {
    const taskOf = ({ task }: Source): Task => tasks[task] ?? firstTask;
    const placeOf = (source: Source): FileLine =>
      taskOf(source).entries[source.entry ?? -1]?.place ?? taskOf(source).autogen;
    const outcome = await runInPython(workspace, [firstTask, ...otherTasks], options, job, warn);
    // Packages finish in any order.
    const inOrder = (left: Source, right: Source) => left.task - right.task || (left.entry ?? 0) - (right.entry ?? 0);
    failures.push(...outcome.failures.toSorted(inOrder).map((failure) => located(failure, placeOf(failure))));
    const builds = outcome.builds.toSorted(
      (left, right) => inOrder(left, right) || right.version.localeCompare(left.version, "en", { numeric: true }),
    );
    for (const build of builds) {
      const result = renderBuild(workspace, taskOf(build).root, build, placeOf(build));
      if ("message" in result) failures.push(result);
      else outputs.push(result);
    }
    // Also when a template failed: its preview then has the real values to be mended with.
    for (const [path, own] of groupBy(builds, (build) => placeOf(build).path)) {
      const names = new Set(own.map(({ name }) => name));
      const isPartial = options.name !== undefined || options.category !== undefined || failures.length > 0;
      const earlier = isPartial ? readLastRun(host, path) : [];
      saveLastRun(host, path, [
        ...own.map(({ templatePath, templateText, values }) =>
          templateText ? { templateText, values } : { templatePath: normalizePath(templatePath), values },
        ),
        ...earlier
          .filter(({ values }) => !names.has(textAt(values, "name") ?? ""))
          .map((build) => ({ ...build, values: toPlain(build.values) })),
      ]);
    }
  }

  // The limit stops every package that asks GitHub, and is one thing to know.
  const causeOf = (item: RunFailure) => (item.message.includes(LIMIT_USED_UP) ? LIMIT_USED_UP : JSON.stringify(item));
  const alike = groupBy([...failures, ...conflictsAmong(outputs)], causeOf);
  const [failure, ...more] = [...alike.values()].flatMap((items) => items.slice(0, 1));
  if (failure) return { failures: [failure, ...more] };
  if (outputs.length > 0) return planOf(workspace, outputs, warnings);
  const filter = [options.category, options.name].filter(Boolean).join("/");
  const cause = filter ? `No package there is ${filter}.` : "An ebuild is made by BreezyBuild(...).push().";
  throw new UserError(["The run made no ebuild.", ...warnings, cause].join(" "));
}

function located({ message, path, line, traceback }: PythonFailure, entry: FileLine): RunFailure {
  if (path === null) return { message, places: [entry] };
  const place = { path: normalizePath(path), line: line ?? 1 };
  return { message, places: place.path === entry.path ? [place] : [place, entry], traceback };
}

async function planOf(workspace: Workspace, outputs: readonly Output[], warnings: Set<string>): Promise<RunResult> {
  const { host } = workspace;
  const warn = (message: string): void => void warnings.add(message);
  const changes: FileChange[] = [];
  const foreignFiles: string[] = [];
  const packages = groupBy(outputs, ({ path }) => parentOf(path));
  for (const [directory, members] of packages) {
    for (const [path, rivals] of groupBy(members, (output) => output.path)) {
      const after = rivals.at(-1)?.text ?? "";
      if (rivals.some(({ text }) => text !== after)) warn(`${path} is generated more than once; the last one is kept.`);
      const before = readSource(host.files, path)?.text;
      if (before !== undefined && before !== after && !host.files.stat(receiptOf(host, path, before))) {
        foreignFiles.push(path);
      }
      saveInCache(host, receiptOf(host, path, after), new Uint8Array());
      changes.push({ path, before, after });
    }
    const manifest = await manifestChange({ workspace, directory, pending: changes }, members, warn);
    if (manifest) changes.push(manifest);
  }
  const [first] = outputs;
  const subject = packages.size === 1 ? `${first?.build.category}/${first?.build.name}` : `${packages.size} packages`;
  return { plan: { title: `Generate ${subject}`, changes, warnings: [...warnings] }, foreignFiles };
}

/** An empty file that says that a run made this text, which may therefore be replaced without asking. */
function receiptOf(host: Host, path: string, text: string): string {
  return joinPath(host.cacheDirectory, "autogen/receipts", cacheKey(path, text));
}
