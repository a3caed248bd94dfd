import { compareVersions, parseVersion, type Version } from "../../../pms/version";
import type { CargoPackage } from "./cargo-toml";
import type { FetchedCrate } from "./fetch";
import { labelOf } from "./lockfile";
import type { CargoProject } from "./project";

/** The first stable Rust that reads each. */
const SINCE_EDITION = new Map([
  ["2018", "1.31"],
  ["2021", "1.56"],
  ["2024", "1.85"],
]);
const SINCE_LOCK_FORMAT = new Map([
  [3, "1.53"],
  [4, "1.78"],
]);

export interface RustVersion {
  /** With three numbers, as the slots of Rust have. */
  readonly version: Version;
  /** Who asks for it. */
  readonly cause: string;
}

/** The oldest Rust that Cargo accepts for these projects and the crates that they build on Linux. */
export function rustVersionOf(
  projects: readonly CargoProject[],
  fetched: readonly FetchedCrate[],
): RustVersion | undefined {
  const known = new Map(fetched.map((each) => [labelOf(each.crate), each.package]));
  const needs = projects.flatMap((project) => [
    ...[...project.packages, ...builtOnLinux(project, known)].flatMap(({ name, rustVersion, edition = "" }) => [
      { text: rustVersion, cause: name },
      { text: SINCE_EDITION.get(edition), cause: name },
    ]),
    { text: SINCE_LOCK_FORMAT.get(project.lock?.format ?? 1), cause: "Cargo.lock" },
  ]);
  return needs
    .flatMap(({ text = "", cause }) => {
      const version = /^\d+(?:\.\d+){0,2}$/.test(text) && parseVersion(`${text}.0.0`.split(".", 3).join("."));
      return version ? { version, cause } : [];
    })
    .sort((left, right) => compareVersions(right.version, left.version))[0];
}

/** Cargo.lock has the crates of every platform, and those for WebAssembly often want the newest Rust. */
function builtOnLinux(
  { packages, members, lock }: CargoProject,
  known: ReadonlyMap<string, CargoPackage>,
): CargoPackage[] {
  const isRoot = (name: string) => packages.some((each) => each.name === name);
  const reached = new Set(lock?.crates.filter(({ kind, name }) => kind === "local" && isRoot(name)));
  const built: CargoPackage[] = [];
  for (const crate of reached) {
    const found =
      crate.kind === "local"
        ? [...packages, ...members].find(({ name }) => name === crate.name)
        : known.get(labelOf(crate));
    if (found) built.push(found);
    for (const each of lock?.dependenciesOf(crate) ?? []) if (!found?.notOnLinux.has(each.name)) reached.add(each);
  }
  return built;
}
