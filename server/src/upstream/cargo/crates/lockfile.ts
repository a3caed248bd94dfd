import { UserError } from "../../../base/errors";
import { memoize } from "../../../base/lazy";
import { groupBy } from "../../../base/lists";
import { listLimit } from "../../../base/limits";
import type { SourceTree } from "../../../distfiles/source-tree";
import { quoted } from "../../drafting/notes";
import { listOf, nameOf, readToml, tableAt, textOf, textsOf } from "../../loose-data";

const CRATES_IO_SOURCES = ["registry+https://github.com/rust-lang/crates.io-index", "sparse+https://index.crates.io/"];
const NEWEST_FORMAT = 4;

export interface CrateId {
  readonly name: string;
  readonly version: string;
}

/** A crate of crates.io. */
export interface RegistryCrate extends CrateId {
  readonly kind: "registry";
  /** SHA-256 of the .crate file. */
  readonly checksum: string;
}

export interface GitCrate extends CrateId {
  readonly kind: "git";
  /** An https URL without `.git`, whatever the lock's protocol is. */
  readonly repository: string;
  readonly commit: string;
}

/** A member of the workspace, or a path dependency. */
interface LocalCrate extends CrateId {
  readonly kind: "local";
}

/** From another registry, which cargo.eclass cannot fetch. */
interface ForeignCrate extends CrateId {
  readonly kind: "foreign";
  readonly source: string;
}

export type LockedCrate = RegistryCrate | GitCrate | LocalCrate | ForeignCrate;

/** Cargo.lock. Every name, version, commit and URL in it has been checked to need no quoting. */
export interface Lockfile {
  readonly format: number;
  readonly crates: readonly LockedCrate[];
  dependenciesOf(crate: LockedCrate): readonly LockedCrate[];
}

export function isCrateName(text: string): boolean {
  return /^\w[\w-]*$/.test(text);
}

export function isCrateVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/.test(text);
}

export function labelOf({ name, version }: CrateId): string {
  return `${name}@${version}`;
}

export function readLockfile(tree: Pick<SourceTree, "read">, path: string): Lockfile {
  const refusal = (reason: string) => new UserError(`The project's ${path} cannot be used: ${reason}.`);
  if (tree.read(path) === undefined) throw refusal("it cannot be read, or is too large");
  const lock = readToml(tree, path);
  const written = nameOf(lock.version ?? 1);
  const format = Number(written);
  if (!(format <= NEWEST_FORMAT)) throw refusal(`its format ${quoted(written ?? "")} is not known`);
  if (!Array.isArray(lock.package)) throw refusal("it lists no packages");

  function crateOf(entry: unknown): LockedCrate {
    const [name = "", version = "", source, sum] = ["name", "version", "source", "checksum"].map((key) =>
      textOf(tableAt(entry)[key]),
    );
    const id = { name, version };
    if (!isCrateName(name) || !isCrateVersion(version)) throw refusal(`${quoted(labelOf(id))} cannot be a crate`);
    if (source === undefined) return { kind: "local", ...id };
    if (source.startsWith("git+")) {
      const place = gitPlaceOf(source.slice("git+".length));
      return place ? { kind: "git", ...id, ...place } : { kind: "foreign", ...id, source };
    }
    if (!CRATES_IO_SOURCES.includes(source)) return { kind: "foreign", ...id, source };
    // The first format kept checksums in a table of their own.
    const checksum = sum ?? textOf(tableAt(lock, "metadata")[`checksum ${name} ${version} (${source})`]) ?? "";
    if (!/^[\da-f]{64}$/.test(checksum)) throw refusal(`${labelOf(id)} has no valid checksum`);
    return { kind: "registry", ...id, checksum };
  }

  const entries = new Map(listOf(lock.package).map((entry) => [crateOf(entry), tableAt(entry)]));
  const crates = [...entries.keys()];
  const byName = groupBy(crates, ({ name }) => name);
  const byLabel = groupBy(crates, labelOf);
  const limited = listLimit(`dependencies in ${path}`);
  // An item has only as much of "name version (source)" as sets it apart.
  const cratesNamed = (item: string) => {
    const [name = "", version] = item.split(" ");
    return limited((version === undefined ? byName.get(name) : byLabel.get(labelOf({ name, version }))) ?? []);
  };
  return {
    format,
    crates,
    dependenciesOf: memoize((crate) => textsOf(entries.get(crate)?.dependencies).flatMap(cratesNamed)),
  };
}

function gitPlaceOf(source: string): Pick<GitCrate, "repository" | "commit"> | undefined {
  if (!URL.canParse(source)) return undefined;
  const { protocol, host, hostname, pathname, hash } = new URL(source);
  const path = pathname.replace(/(?<!\/)\/+$/, "").replace(/\.git$/, "");
  const repository = `https://${protocol === "https:" ? host : hostname}${path}`;
  const isPlain = /^https:\/\/[\w.:-]+(?:\/~?[\w.-]+)+$/.test(repository) && /^#[\da-f]{7,64}$/.test(hash);
  return isPlain ? { repository, commit: hash.slice(1) } : undefined;
}

/** The URL of a crate that is not from crates.io. */
export function sourceOfCrate(crate: LockedCrate): string {
  return crate.kind === "git" ? crate.repository : "source" in crate ? crate.source : "";
}
