import { posix } from "node:path";
import { lazy } from "../../../base/lazy";
import type { SourceTree } from "../../../distfiles/source-tree";
import { isTable, listOf, readToml, tableAt, textOf, textsOf, type Table } from "../../loose-data";
import { mayBeLinux } from "./targets";

/** The `[package]` of a Cargo.toml, with what it inherits from its workspace. */
export interface CargoPackage {
  /** Within the tree. Empty at its top, and else without a final slash. */
  readonly folder: string;
  readonly name: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly homepage: string | undefined;
  readonly repository: string | undefined;
  /** An SPDX expression. */
  readonly license: string | undefined;
  readonly licenseFile: string | undefined;
  readonly rustVersion: string | undefined;
  readonly edition: string | undefined;
  /** The names of the programs that it builds. */
  readonly programs: readonly string[];
  /** The dependencies, by their crates' names, that a build on Linux never has. */
  readonly notOnLinux: ReadonlySet<string>;
}

export function pathIn(folder: string, name: string): string {
  return posix.join(folder, name);
}

/** From `folder` itself up to the top of the tree, which is the empty path. */
export function foldersAbove(folder: string): string[] {
  const parts = folder.split("/").filter(Boolean);
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join("/")), ""];
}

/** The folders that have a file of this name, the highest first. */
export function foldersWith({ paths }: SourceTree, name: string): string[] {
  return paths
    .filter((path) => path === name || path.endsWith(`/${name}`))
    .map((path) => path.slice(0, -name.length).replace(/\/$/, ""))
    .sort((left, right) => foldersAbove(left).length - foldersAbove(right).length);
}

export function readCargoToml(tree: SourceTree, folder: string): Table {
  return readToml(tree, pathIn(folder, "Cargo.toml"));
}

/** Undefined for the root of a workspace that is no package itself. */
export function readPackage(tree: SourceTree, folder: string): CargoPackage | undefined {
  const toml = readCargoToml(tree, folder);
  const own = tableAt(toml, "package" in toml ? "package" : "project");
  const name = textOf(own.name);
  if (name === undefined) return undefined;
  const inherited = lazy(() => {
    const named = textOf(own.workspace);
    const folders = named === undefined ? foldersAbove(folder) : [pathIn(folder, named)];
    const root = folders.find((each) => isTable(readCargoToml(tree, each).workspace));
    return root === undefined ? {} : tableAt(readCargoToml(tree, root), "workspace", "package");
  });
  const field = (key: string) => textOf(tableAt(own[key]).workspace === true ? inherited()[key] : own[key]);
  return {
    folder,
    name,
    version: field("version"),
    description: field("description"),
    homepage: field("homepage"),
    repository: field("repository"),
    // A slash is how Cargo once wrote a choice.
    license: field("license")?.replaceAll("/", " OR "),
    licenseFile: field("license-file"),
    rustVersion: field("rust-version"),
    edition: field("edition"),
    programs: programsOf(tree, folder, name, toml),
    notOnLinux: dependenciesNotOnLinux(toml),
  };
}

/** The folders that the workspace at `folder` lists under `key`. */
export function membersOf(tree: SourceTree, folder: string, key: "members" | "default-members"): string[] {
  const workspace = tableAt(readCargoToml(tree, folder), "workspace");
  const matches = (patterns: unknown, member: string) =>
    textsOf(patterns).some((pattern) => {
      const [wanted, parts] = [pathIn(folder, `${pattern}/.`), member || "."].map((path) => path.split("/"));
      return wanted?.length === parts?.length && parts?.every((part, at) => fitsGlob(wanted?.[at] ?? "", part));
    });
  return foldersWith(tree, "Cargo.toml").filter(
    (member) => matches(workspace[key], member) && !matches(workspace.exclude, member),
  );
}

/** Real members have one star in a name at most. */
function fitsGlob(pattern: string, name: string): boolean {
  const [start = "", ...rest] = pattern.split("*");
  return rest.length === 0 ? name === start : name.startsWith(start) && name.endsWith(rest.at(-1) ?? "");
}

function programsOf({ paths }: SourceTree, folder: string, name: string, toml: Table): string[] {
  const declared = listOf(toml.bin).map((bin) => tableAt(bin));
  const declaredPaths = new Set(declared.map((bin) => pathIn(folder, textOf(bin.path) ?? "")));
  const prefix = pathIn(folder, "src/");
  const found = paths.flatMap((path) => {
    const inSource = path.startsWith(prefix) ? path.slice(prefix.length) : "";
    const program = inSource === "main.rs" ? name : /^bin\/([^/]+?)(?:\/main)?\.rs$/.exec(inSource)?.[1];
    const isDeclared = declaredPaths.has(path);
    return program === undefined || isDeclared || tableAt(toml, "package").autobins === false ? [] : program;
  });
  return [...new Set([...declared.flatMap((bin) => textOf(bin.name) ?? []), ...found])];
}

function dependenciesNotOnLinux(toml: Table): Set<string> {
  const namesIn = (table: unknown): string[] =>
    ["dependencies", "build-dependencies", "dev-dependencies"]
      .flatMap((kind) => Object.entries(tableAt(table, kind)))
      .map(([key, value]) => textOf(tableAt(value).package) ?? key);
  const targets = Object.entries(tableAt(toml, "target"));
  const onLinux = new Set(
    [toml, ...targets.filter(([key]) => mayBeLinux(key)).map(([, table]) => table)].flatMap(namesIn),
  );
  return new Set(targets.flatMap(([, table]) => namesIn(table)).filter((name) => !onLinux.has(name)));
}
