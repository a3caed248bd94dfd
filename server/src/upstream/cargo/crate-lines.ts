// The lines of an ebuild that come from its crates, in the layout that pycargoebuild also reads.

import { wrapWords } from "../../base/text";
import { distEntry } from "../../distfiles/build-manifest";
import { compareVersions, parseVersion, type Version } from "../../pms/version";
import type { ManifestEntry } from "../../repository/manifest";
import type { Repository } from "../../repository/repository";
import { quoteWord } from "../../shell/quoting";
import { indented, multiline } from "../drafting/layout";
import { gapComments, notesOf, type Note } from "../drafting/notes";
import type { CrateSet } from "./crates/crate-set";

const LICENSE_MARK = "# Dependent crate licenses";
export const LIVE_UNPACK = ["src_unpack() {", "\tgit-r3_src_unpack", "\tcargo_live_src_unpack", "}"];
/** From this many, cargo.eclass asks for a tarball instead. */
const TARBALL_THRESHOLD = 300;
const LICENSE_WIDTH = 68;

/** What a repository's cargo.eclass understands. Funtoo's is from before all of these. */
export interface CargoEclass {
  /** Between a crate's name and its version. */
  readonly separator: "@" | "-";
  /** The word of SRC_URI for the crates. */
  readonly urls: string;
  readonly hasGitCrates: boolean;
  readonly hasRustMinVer: boolean;
  /** It refuses a RUST_MIN_VER below this. */
  readonly oldestRust: Version | undefined;
}

export function cargoEclassOf(repository: Repository): CargoEclass {
  const text = repository.eclass("cargo")?.source.text;
  const has = (word: string) => text?.includes(word) ?? repository.dialect.name === "gentoo";
  const isCurrent = has("CARGO_CRATE_URIS");
  return {
    separator: isCurrent ? "@" : "-",
    urls: isCurrent ? "${CARGO_CRATE_URIS}" : "$(cargo_crate_uris ${CRATES})",
    hasGitCrates: has("GIT_CRATES"),
    hasRustMinVer: has("RUST_MIN_VER"),
    oldestRust: parseVersion(/^_CARGO_ECLASS_RUST_MIN_VER="?([\d.]+)/m.exec(text ?? "")?.[1] ?? ""),
  };
}

export function crateWordsOf({ locked }: CrateSet, separator: string): string[] {
  return locked.flatMap(({ kind, name, version }) => (kind === "registry" ? name + separator + version : [])).sort();
}

/** The values of GIT_CRATES, by crate. */
export function gitEntriesOf({ crates }: CrateSet): Map<string, string> {
  return new Map(crates.flatMap(({ crate, gitEntry }) => (gitEntry ? [[crate.name, gitEntry] as const] : [])));
}

export function gitCrateLinesOf(set: CrateSet): string[] {
  return [...gitEntriesOf(set)].map(([name, entry]) => `[${name}]=${quoteWord(entry)}`).sort();
}

export function gitCratesAssignment(lines: readonly string[]): string[] {
  return lines.length > 0 ? ["declare -A GIT_CRATES=(", ...indented(lines), ")"] : [];
}

/** What stands between the quotes of `LICENSE+=`. */
export function licenseValueOf({ licenses }: CrateSet): string {
  const isGroup = (item: string) => item.includes(" ");
  const lines = [
    ...wrapWords(
      licenses.filter((item) => !isGroup(item)),
      LICENSE_WIDTH,
    ),
    ...licenses.filter(isGroup),
  ];
  return lines.length > 1 ? `\n${indented(lines).join("\n")}\n` : lines.map((line) => ` ${line}`).join("");
}

export function licenseLinesOf(set: CrateSet): string[] {
  return set.licenses.length > 0 ? [LICENSE_MARK, `LICENSE+="${licenseValueOf(set)}"`] : [];
}

/** Undefined where the eclass asks for as much by itself. */
export function rustMinVerOf({ rust }: CrateSet, { hasRustMinVer, oldestRust }: CargoEclass): Version | undefined {
  return rust && hasRustMinVer && (!oldestRust || compareVersions(rust.version, oldestRust) > 0)
    ? rust.version
    : undefined;
}

export function manifestEntriesOf({ crates }: CrateSet, { hasGitCrates }: CargoEclass): ManifestEntry[] {
  const fetched = crates.filter(({ crate }) => hasGitCrates || crate.kind === "registry");
  return [...new Map(fetched.map(({ file }) => [file.name, distEntry(file.name, file.digest)])).values()];
}

/** What the eclass cannot do with these crates. */
export function eclassNotes({ crates }: CrateSet, { hasGitCrates }: CargoEclass): Note[] {
  const fromGit = hasGitCrates ? [] : crates.flatMap(({ crate }) => (crate.kind === "git" ? crate.name : []));
  const message = `this cargo.eclass has no GIT_CRATES; provide ${fromGit.join(", ")} in another way`;
  return fromGit.length > 0 ? [{ place: "CRATES", message }] : [];
}

/** What the crates add to a new package. */
export interface CrateLines {
  /** CRATES and GIT_CRATES, which a live ebuild does without. */
  readonly lists: readonly string[];
  readonly rustMinVer: readonly string[];
  /** The word of SRC_URI. */
  readonly urls: string;
  readonly licenses: readonly string[];
  readonly distfiles: readonly ManifestEntry[];
  readonly notes: readonly Note[];
}

export function crateLinesOf(set: CrateSet, repository: Repository, hasLock: boolean): CrateLines {
  const eclass = cargoEclassOf(repository);
  const words = crateWordsOf(set, eclass.separator);
  const fromGit = eclass.hasGitCrates ? gitCratesAssignment(gitCrateLinesOf(set)) : [];
  const rust = rustMinVerOf(set, eclass);
  const isTooLong = words.length >= TARBALL_THRESHOLD && repository.dialect.name === "gentoo";
  const lockless = "the sources have no Cargo.lock; if they need crates, make one and run ebuildkit crates --source";
  const tooLong = `for ${words.length} crates Gentoo asks for one tarball: add the URL of \${P}-crates.tar.xz to SRC_URI, and run Make Crate Tarball`;
  const notes = [...notesOf([!hasLock && lockless], "CRATES"), ...set.notes, ...eclassNotes(set, eclass)];
  return {
    lists: [
      ...gapComments(notes, "CRATES"),
      // The eclass refuses an empty CRATES.
      ...multiline("CRATES", words, 'CRATES=" "'),
      ...(fromGit.length > 0 ? ["", ...fromGit] : []),
    ],
    rustMinVer: rust ? [`RUST_MIN_VER="${rust.text}"`] : [],
    urls: eclass.urls,
    licenses: licenseLinesOf(set),
    distfiles: manifestEntriesOf(set, eclass),
    notes: isTooLong ? [...notes, { message: tooLong }] : notes,
  };
}
