import { createHash } from "node:crypto";
import { parseJson } from "../base/text";
import { saveInCache } from "../host/cache-files";
import type { Host } from "../host/host";
import { memoize } from "../base/lazy";
import { joinPath } from "../base/paths";
import { encodeText, readSource, sourceFromText, type SourceFile } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import type { Dict } from "../jinja/values";
import { isTable } from "../upstream/loose-data";
import { fromPlain, type PlainValue } from "./values";

/** One `BreezyBuild` of a run. */
export interface RecordedBuild<Values = PlainValue> {
  readonly templatePath?: string | undefined;
  readonly templateText?: string | undefined;
  /** Its keyword arguments, `artifacts` among them. */
  readonly values: Values;
}

function lastRunPathOf(host: Host, autogenPath: string): string {
  const name = createHash("sha256").update(autogenPath).digest("hex");
  return joinPath(host.cacheDirectory, "autogen-runs", `${name}.json`);
}

/** Keeps the values of a real run for the preview. They can be had again, so a cache that is not writable is no error. */
export function saveLastRun(host: Host, autogenPath: string, builds: readonly RecordedBuild[]): void {
  const autogenText = readSource(host.files, autogenPath)?.text;
  saveInCache(host, lastRunPathOf(host, autogenPath), encodeText(JSON.stringify({ autogenText, builds })));
}

export interface LastRun {
  /** The autogen as it was then, which tells what has been edited since. */
  readonly autogen: SourceFile;
  readonly builds: readonly RecordedBuild<Dict>[];
}

/** Undefined when the autogen has not been run, or the record is damaged. */
export function lastRunOf(workspace: Workspace, autogenPath: string): LastRun | undefined {
  const record = workspace.readSource(lastRunPathOf(workspace.host, autogenPath));
  return record && parseRecord(record);
}

/** The builds alone, straight from the disk; empty without a run. */
export function readLastRun(host: Host, autogenPath: string): readonly RecordedBuild<Dict>[] {
  const record = readSource(host.files, lastRunPathOf(host, autogenPath));
  return (record && parseRecord(record)?.builds) ?? [];
}

const parseRecord = memoize(({ path, text }: SourceFile): LastRun | undefined => {
  const textOf = (value: unknown) => (typeof value === "string" && value !== "" ? value : undefined);
  const record = parseJson(text);
  if (!isTable(record) || !Array.isArray(record.builds)) return undefined;
  const builds = record.builds.filter(isTable).flatMap((build) => {
    const values = fromPlain(build.values);
    return values instanceof Map
      ? [{ templatePath: textOf(build.templatePath), templateText: textOf(build.templateText), values }]
      : [];
  });
  return { autogen: sourceFromText(path, textOf(record.autogenText) ?? ""), builds };
});
