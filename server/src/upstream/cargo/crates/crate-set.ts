import { getOrCompute } from "../../../base/lazy";
import { groupBy } from "../../../base/lists";
import { firstFew } from "../../../base/text";
import { withoutCredentials } from "../../../base/urls";
import { licenseOfExpression, licenseTableOf, type LicenseTable } from "../../drafting/license";
import { quoted, type Decision, type Note } from "../../drafting/notes";
import { combineLicenses } from "./combine-licenses";
import { canBeFetched, fetchCrates, type CrateAccess, type FetchedCrate } from "./fetch";
import { labelOf, sourceOfCrate, type LockedCrate } from "./lockfile";
import type { CargoProject } from "./project";
import { rustVersionOf, type RustVersion } from "./rust-version";

/** All that an ebuild says of its crates. */
export interface CrateSet {
  /** All that the locks list, whether they could be fetched or not. */
  readonly locked: readonly LockedCrate[];
  readonly crates: readonly FetchedCrate[];
  /** The items of LICENSE that the crates add. */
  readonly licenses: readonly string[];
  readonly rust: RustVersion | undefined;
  readonly notes: readonly CrateNote[];
}

export interface CrateNote extends Note {
  readonly place: "CRATES" | "LICENSE";
  /** The names of those that it is about. */
  readonly crates: readonly string[];
}

/** Fetches and reads every crate that the projects' locks list. */
export async function resolveCrates(access: CrateAccess, projects: readonly CargoProject[]): Promise<CrateSet> {
  const locked = lockedCratesOf(projects);
  const crates = await fetchCrates(access, locked.filter(canBeFetched));
  const table = licenseTableOf(access.workspace, access.repository);
  const licenses = licensesOf(crates, table);
  return {
    locked,
    crates,
    licenses: licenses.value,
    rust: rustVersionOf(projects, crates),
    notes: [...unlistedNotes(locked), ...licenses.notes],
  };
}

/** What the locks alone tell. `failure` is why the crates could not be fetched, as a sentence. */
export function unfetchedCrates(projects: readonly CargoProject[], failure: string): CrateSet {
  const message = `run Update Crates, for the crates' licences, those from git and the Manifest. ${failure}`;
  const notes = [{ place: "CRATES", message, crates: [] } as const];
  return { locked: lockedCratesOf(projects), crates: [], licenses: [], rust: rustVersionOf(projects, []), notes };
}

/** Each once, and none of the projects' own. */
export function lockedCratesOf(projects: readonly CargoProject[]): LockedCrate[] {
  const all = projects.flatMap(({ lock }) => lock?.crates.filter(({ kind }) => kind !== "local") ?? []);
  const keyOf = (crate: LockedCrate) => [crate.kind, labelOf(crate), crate.kind === "git" && crate.commit].join();
  return [...new Map(all.map((crate) => [keyOf(crate), crate])).values()];
}

function unlistedNotes(locked: readonly LockedCrate[]): CrateNote[] {
  const unfetched = groupBy(
    locked.filter((crate): boolean => !canBeFetched(crate)),
    sourceOfCrate,
  );
  const fromGit = groupBy(
    locked.filter(({ kind }) => kind === "git"),
    ({ name }) => name,
  );
  return [
    ...[...unfetched].map(([source, crates]) => ({
      crates,
      message: `add ${namesOf(crates)} by hand, with licences: no archive is known for ${quoted(withoutCredentials(source))}`,
    })),
    ...[...fromGit]
      .filter(([, crates]) => crates.length > 1)
      .map(([name, crates]) => ({
        crates,
        message: `${name} is locked at ${crates.length} commits, and GIT_CRATES can hold one`,
      })),
  ].map(({ crates, message }) => ({ place: "CRATES", message, crates: crates.map(({ name }) => name) }));
}

function licensesOf(crates: readonly FetchedCrate[], table: LicenseTable): { value: string[]; notes: CrateNote[] } {
  const translated = new Map<string, Decision<string> | undefined>();
  const doubts = crates.flatMap(({ crate, package: { license, licenseFile } }) => {
    if (license === undefined) {
      const message = licenseFile
        ? `read ${quoted(licenseFile)} and add its licence`
        : "no licence is named; read the sources";
      return [{ crate, message }];
    }
    const found = getOrCompute(translated, license, () => licenseOfExpression(license, table));
    const messages = found?.notes.map(({ message }) => message) ?? [
      `${quoted(license)} is no SPDX expression; add its licences`,
    ];
    return messages.map((message) => ({ crate, message }));
  });
  return {
    value: combineLicenses([...translated.values()].map((found) => found?.value ?? "")),
    notes: [...groupBy(doubts, ({ message }) => message)].map(([message, group]) => ({
      place: "LICENSE",
      message: `${namesOf(group.map(({ crate }) => crate))}: ${message}`,
      crates: group.map(({ crate }) => crate.name),
    })),
  };
}

const MAX_NAMED_CRATES = 5;

function namesOf(crates: readonly LockedCrate[]): string {
  return firstFew([...new Set(crates.map(({ name }) => name))], MAX_NAMED_CRATES);
}
