import { getOrCompute } from "../../../base/lazy";
import { textOf } from "../../loose-data";

/** What one source says of a project. Undefined is "not said here". */
export interface Metadata {
  readonly name?: string;
  readonly version?: string;
  readonly summary?: string;
  /** Label and URL. */
  readonly urls?: readonly (readonly [string, string])[];
  readonly licenseExpression?: string;
  /** Free text: a name, or a whole licence. */
  readonly license?: string;
  readonly classifiers?: readonly string[];
  readonly requiresPython?: string;
  /** PEP 508 lines; an extra's carry its marker. Empty means that there are known to be none. */
  readonly requirements?: readonly string[];
}

export interface CoreMetadata extends Metadata {
  /** The requirements may differ when the project is built (PEP 643). */
  readonly hasDynamicRequirements: boolean;
}

/** PKG-INFO, or a wheel's METADATA. */
export function parseCoreMetadata(text: string): CoreMetadata {
  const fields = new Map<string, string[]>();
  const headerEnd = text.indexOf("\n\n");
  for (const field of (headerEnd < 0 ? text : text.slice(0, headerEnd)).split(/\n(?![ \t])/)) {
    const colon = field.indexOf(":");
    const key = field.slice(0, colon).toLowerCase();
    const value = textOf(field.slice(colon + 1));
    if (colon <= 0 || value === undefined) continue;
    getOrCompute(fields, key, () => []).push(value);
  }
  const all = (key: string): string[] => fields.get(key) ?? [];
  const hasDynamicRequirements = all("dynamic").some((name) => name.toLowerCase() === "requires-dist");
  const isBinding = Number.parseFloat(all("metadata-version")[0] ?? "") >= 2.2 && !hasDynamicRequirements;
  const labelled = all("project-url").map((value) => {
    const comma = value.indexOf(",");
    return [value.slice(0, Math.max(comma, 0)).trim(), value.slice(comma + 1).trim()] as const;
  });
  return {
    name: all("name")[0],
    version: all("version")[0],
    summary: all("summary")[0],
    urls: [...labelledUrl("Homepage", all("home-page")[0]), ...labelled],
    licenseExpression: all("license-expression")[0],
    license: all("license")[0],
    classifiers: all("classifier"),
    requiresPython: all("requires-python")[0],
    requirements:
      fields.get("requires-dist")?.map((line) => line.replaceAll("\n", " ")) ?? (isBinding ? [] : undefined),
    hasDynamicRequirements,
  };
}

export function labelledUrl(label: string, url: unknown): [string, string][] {
  const text = textOf(url);
  return text === undefined ? [] : [[label, text]];
}

export function labelledUrls(table: Readonly<Record<string, unknown>>): [string, string][] {
  return Object.entries(table).flatMap(([label, url]) => labelledUrl(label, url));
}

/** Each field from the first source that has something to say of it. */
export function mergeMetadata(sources: readonly (Metadata | undefined)[]): Metadata {
  const first = <Key extends keyof Metadata>(key: Key): Metadata[Key] => {
    const values = sources.map((source) => source?.[key]).filter((value) => value !== undefined);
    return values.find((value) => value.length > 0) ?? values[0];
  };
  return {
    name: first("name"),
    version: first("version"),
    summary: first("summary"),
    urls: first("urls"),
    licenseExpression: first("licenseExpression"),
    license: first("license"),
    classifiers: first("classifiers"),
    requiresPython: first("requiresPython"),
    requirements: first("requirements"),
  };
}
