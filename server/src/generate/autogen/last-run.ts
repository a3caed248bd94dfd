import { createHash } from "node:crypto";
import type { Host } from "../../host/host";
import { joinPath, parentOf } from "../../host/paths";
import { encodeText, readSource } from "../../host/source-file";
import type { Dict } from "./jinja/values";
import { fromPlain, isRecord, type PlainValue } from "./values";

/** One `BreezyBuild` of a run. */
export interface RecordedBuild<Values = PlainValue> {
  readonly templatePath?: string | undefined;
  readonly templateText?: string | undefined;
  /** Its keyword arguments, `artifacts` among them. */
  readonly values: Values;
}

export function lastRunPathOf(host: Host, autogenPath: string): string {
  return joinPath(
    host.cacheDirectory,
    "autogen-runs",
    `${createHash("sha256").update(autogenPath).digest("hex")}.json`,
  );
}

/** Keeps the values of a real run for the preview. They can be had again, so a cache that is not writable is no error. */
export function saveLastRun(host: Host, autogenPath: string, builds: readonly RecordedBuild[]): void {
  const path = lastRunPathOf(host, autogenPath);
  try {
    host.files.makeDirectory(parentOf(path));
    host.files.write(`${path}.new`, encodeText(JSON.stringify(builds)));
    host.files.rename(`${path}.new`, path);
  } catch {
    // The preview falls back to samples.
  }
}

/** Empty when the autogen has not been run, or the record is damaged. */
export function readLastRun(host: Host, autogenPath: string): RecordedBuild<Dict>[] {
  const textOf = (value: unknown) => (typeof value === "string" && value !== "" ? value : undefined);
  try {
    const builds: unknown = JSON.parse(readSource(host.files, lastRunPathOf(host, autogenPath))?.text ?? "[]");
    return (Array.isArray(builds) ? builds : []).filter(isRecord).flatMap((build) => {
      const values = fromPlain(build.values);
      return values instanceof Map
        ? [{ templatePath: textOf(build.templatePath), templateText: textOf(build.templateText), values }]
        : [];
    });
  } catch {
    return [];
  }
}
