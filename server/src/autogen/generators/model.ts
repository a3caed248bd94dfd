import type { Span, SpanEdit } from "../../base/source-file";
import type { Dict } from "../../jinja/values";
import type { Pkginfo } from "../preview/model";
import type { Upstream } from "../scaffold/model";
import type { YamlMap } from "../yaml-tree";

/** All that is known of one of kit-fixups' shared generators without running it. */
export interface SharedGenerator {
  readonly name: string;
  /** Markdown. */
  readonly help: string;
  /** Those that it reads beyond the keys of every package. */
  readonly keys: Keys;
  /** Its `GLOBAL_DEFAULTS`. */
  readonly defaults?: Dict;
  /** It looks no version up. */
  readonly needsVersion?: boolean;
  /** A template in the `templates` folder beside the generator. */
  readonly ownTemplate?: { readonly name: string; readonly isForced: boolean };
  /** How a template names the main distfile, if not `artifacts[0]`. */
  readonly mainArtifact?: string;
  /**
   * Adds what the generator passes to its template, with samples for what it would fetch. `pkginfo` has a version.
   * A generator that makes further ebuilds of one package calls `push` with each.
   */
  complete(pkginfo: Pkginfo, push: (further: Pkginfo) => void): void;
  /** What is wrong with a package's merged keys that `keys` cannot say. `text` is that of the file. */
  traps?(keys: YamlMap, text: string): Iterable<Trap>;
  /** The lines of a new package's keys; undefined if this is not the generator to follow that upstream with. */
  newEntry?(upstream: Upstream, packageName: string): string[] | undefined;
}

export interface Trap {
  /** Each kind is reported by a rule of its own. */
  readonly kind: "missing" | "conflicting" | "ineffective" | "listing";
  /** By default the package's name. */
  readonly span?: Span;
  readonly message: string;
  readonly fix?: { readonly title: string; readonly edit: SpanEdit };
}

/** A key of autogen.yaml. */
export interface KeyInfo {
  /** Markdown. */
  readonly help: string;
  readonly isRequired?: boolean;
  /** "text" is a string that YAML would read as a number unless it is quoted. */
  readonly form?: "map" | "list" | "text" | "block";
  /** For a list, those of its items. */
  readonly values?: readonly string[];
  /** Nothing but `values` works. */
  readonly isClosed?: boolean;
  /** The generator fails on an item of the list that is not in `values`, where most skip it. */
  readonly failsOnUnknownItem?: boolean;
  /** The generator fails on a value that YAML reads as a number. */
  readonly failsOnNumber?: boolean;
  /** Of its map, or of the maps in its list. */
  readonly keys?: Keys;
}

export type Keys = ReadonlyMap<string, KeyInfo>;

export function keys(table: Readonly<Record<string, KeyInfo | string>>, ...bases: readonly Keys[]): Keys {
  const own = Object.entries(table).map(
    ([name, info]) => [name, typeof info === "string" ? { help: info } : info] as const,
  );
  return new Map([...bases.flatMap((base) => [...base]), ...own]);
}
