import type { Analysis } from "../../analysis/model";
import type { Distfile } from "../../distfiles/distfiles";
import { parseAtom, type Atom } from "../../pms/atom";
import { qualifiedNameOf } from "../../pms/identity";
import { compareVersions, parseVersion, type Version } from "../../pms/version";
import { knownDistfilesOf, mainArchiveOf } from "../carry/release";

export const GO = "dev-lang/go";

export function isGoAtom(atom: Atom): boolean {
  return qualifiedNameOf(atom) === GO && !atom.blocker;
}

/** Undefined for an atom that any old version satisfies. */
export function floorOf({ operator, version }: Atom): Version | undefined {
  return operator?.startsWith("<") ? undefined : version;
}

/** What the ebuild and its eclasses ask of Go for the build. */
function goAtomsOf({ evaluation }: Analysis): Atom[] {
  const { BDEPEND, DEPEND } = evaluation.metadata;
  return [...BDEPEND.words, ...DEPEND.words].flatMap(({ text }) => {
    const { atom } = text.includes(GO) ? parseAtom(text) : {};
    return atom && isGoAtom(atom) ? atom : [];
  });
}

export function isBuiltWithGo(ebuild: Analysis): boolean {
  return ebuild.evaluation.eclasses.some(({ name }) => name === "go-module") || goAtomsOf(ebuild).length > 0;
}

/** Whether every Go that the ebuild accepts is `needed` or newer. */
export function ensuresGo(ebuild: Analysis, needed: Version): boolean {
  return goAtomsOf(ebuild)
    .map(floorOf)
    .some((floor) => floor !== undefined && compareVersions(releaseOf(floor), releaseOf(needed)) >= 0);
}

/** Portage puts 1.25 below 1.25.0, but no release of Go lies between them. */
export function releaseOf(version: Version): Version {
  return parseVersion(version.base.replace(/^(\d+\.\d+)\.0$/, "$1")) ?? version;
}

export function howToMakeTarball({ identity, source }: Analysis): string {
  const subject = identity ? `${qualifiedNameOf(identity)} ${identity.version.base}` : source.path;
  return `To make it, run "Ebuild: Make Go Dependency Tarball", or: ebuildkit go-deps ${subject}`;
}

/** The file of SRC_URI that holds the modules. */
export function dependencyTarballOf(ebuild: Analysis): Distfile | undefined {
  const main = mainArchiveOf(ebuild)?.name;
  return knownDistfilesOf(ebuild).find(({ name }) => {
    if (name === main) return false;
    const rest = name.replace(ebuild.identity?.name ?? "", "");
    return (
      /(?:^|[-_.])(?:deps|dependencies|vendor(?:ed)?|go-mod)\b/.test(rest) && !/npm|node|yarn|web|crates/.test(rest)
    );
  });
}

/** Adds the remedy to a failure to get the dependency tarball, which is usually not published yet. */
export function withTarballAdvice(failure: string, ebuild: Analysis): string {
  const name = isBuiltWithGo(ebuild) ? dependencyTarballOf(ebuild)?.name : undefined;
  return name !== undefined && failure.includes(name) ? `${failure} ${howToMakeTarball(ebuild)}` : failure;
}
