import type { Entry, Variant } from "../autogen-yaml";
import type { Dict, Value } from "../../jinja/values";
import { textAt } from "../values";

/** "generator" is what a shared generator is known to compute; "file" is the template's values file. */
export type ValueSource = "sample" | "path" | "yaml" | "generator" | "run" | "file";

export const SOURCE_NAMES: Readonly<Record<ValueSource, string>> = {
  sample: "a sample",
  path: "the autogen's path",
  yaml: "autogen.yaml",
  generator: "the generator",
  run: "the last run",
  file: "the preview values",
};

export interface Sourced {
  readonly value: Value;
  readonly source: ValueSource;
}

/** The keyword arguments of a `BreezyBuild`, each with where it came from. */
export type Pkginfo = Map<string, Sourced>;

/** What an autogen's own Python may add, as far as its text shows. */
export interface Unknowns {
  /** "named" when the code mentions the variable, "possible" when it may compute its name, else "never". */
  chanceOf(name: string): "named" | "possible" | "never";
  /** The string that the code gives to a name like this. */
  literalOf(name: string): string | undefined;
  /** The keywords of its `BreezyBuild` calls. */
  readonly passedNames: readonly string[];
}

/** One ebuild that an autogen would write. */
export interface Build {
  /** Stays the same while the files are edited. */
  readonly id: string;
  /** Undefined for a template that no autogen is known to use. */
  readonly autogenPath: string | undefined;
  readonly entry?: Entry | undefined;
  readonly variant?: Variant | undefined;
  /** Ebuilds are written below it. */
  readonly root: string;
  readonly templatePath: string;
  /** Rendered instead of the file. */
  readonly templateText?: string | undefined;
  readonly pkginfo: ReadonlyMap<string, Sourced>;
  readonly unknowns: Unknowns;
  /** Its template also serves autogens that were not looked at. */
  readonly isOneOfMany?: boolean;
}

export const NOTHING_UNKNOWN: Unknowns = { chanceOf: () => "never", literalOf: () => undefined, passedNames: [] };
export const ALL_UNKNOWN: Unknowns = { ...NOTHING_UNKNOWN, chanceOf: () => "possible" };

export function pkginfoOf(values: Dict, source: ValueSource): Pkginfo {
  return new Map([...values].flatMap(([name, value]) => (typeof name === "string" ? [[name, { value, source }]] : [])));
}

export function valuesIn(pkginfo: ReadonlyMap<string, Sourced>): Dict {
  return new Map([...pkginfo].map(([name, { value }]) => [name, value]));
}

/** The string or number of a variable, or of keys within it. */
export function textIn(
  pkginfo: ReadonlyMap<string, Sourced>,
  name: string,
  ...keys: readonly string[]
): string | undefined {
  return textAt(pkginfo.get(name)?.value, ...keys);
}
