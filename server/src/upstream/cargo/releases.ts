import compareBuild from "semver/functions/compare-build.js";
import satisfies from "semver/functions/satisfies.js";
import validVersion from "semver/functions/valid.js";
import { UserError } from "../../base/errors";
import type { PackageIdentity } from "../../pms/identity";
import { isPackageName } from "../../pms/names";
import { parseVersion, type Version } from "../../pms/version";
import { noSuchRelease, UnusableProject } from "../drafting/due";
import { isRange } from "../drafting/project-list";
import type { Overrides } from "../drafting/request";
import { listedRelease } from "../versions/spelling";
import type { Context } from "./context";
import { crateVersions, type IndexedCrate } from "./crate-index";
import { isCrateName, isCrateVersion } from "./crates/lockfile";

const DEFAULT_CATEGORY = "app-misc";

/** Newest first, and never empty. As crates.io does, it takes a hyphen and an underscore for the same. */
export async function knownReleases({ workspace, job, indexUrl }: Context, name: string): Promise<IndexedCrate[]> {
  let failure: UserError | undefined;
  for (const spelling of new Set([name, name.replaceAll("_", "-"), name.replaceAll("-", "_")])) {
    try {
      const releases = (await crateVersions(workspace.host, job, spelling, indexUrl)).filter(
        (crate) => isCrateName(crate.name) && isCrateVersion(crate.version) && validVersion(crate.version),
      );
      if (releases.length > 0) return releases.sort((left, right) => compareBuild(right.version, left.version));
    } catch (error) {
      if (!(error instanceof UnusableProject)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new UnusableProject(`The index lists no version of ${name}.`);
}

export function isPreRelease(version: string): boolean {
  return /^[\d.]+-/.test(version);
}

/** Undefined for a pre-release whose label no PV can hold. */
export function gentooVersionOf(version: string): Version | undefined {
  return listedRelease(version, version.replace(/\+.*/, ""))[0]?.version;
}

/** `wanted` is a version in upstream's or Gentoo's spelling, or a range as Cargo writes it. */
export function findRelease(releases: readonly IndexedCrate[], wanted: string | undefined): IndexedCrate | undefined {
  if (wanted !== undefined && !isRange(wanted)) {
    return releases.find(({ version }) => version === wanted || gentooVersionOf(version)?.text === wanted);
  }
  const range = wanted?.replaceAll(",", " ") ?? "*";
  return releases.find(({ version, isYanked }) => !isYanked && satisfies(version, range));
}

export function chooseRelease(releases: readonly IndexedCrate[], wanted: string | undefined): IndexedCrate {
  const chosen = findRelease(releases, wanted);
  if (chosen) return chosen;
  throw noSuchRelease(releases[0]?.name ?? "", wanted, releases);
}

/** A Rust package of that name keeps the category that it has, here or in a master. */
export function homeOf(
  { workspace, repository, config }: Context,
  crate: string,
  { category, pn }: Overrides,
): Omit<PackageIdentity, "version"> {
  // A package's name may not end in what reads as a version.
  const name = pn ?? crate.toLowerCase().replace(/-(?=\d+[a-z]?(?:-r\d+)?$)/, "");
  if (!isPackageName(name))
    throw new UnusableProject(`${JSON.stringify(name)} cannot be a package's name. Choose one with --pn.`);
  const inheritsCargo = (path: string) => /^[ \t]*inherit\b.*\bcargo\b/m.test(workspace.readSource(path)?.text ?? "");
  const categoryIn = ({ own }: Context["repository"]) =>
    own.categories().find((each) => own.ebuildsOf(each, name).some(({ path }) => inheritsCargo(path)));
  return {
    category:
      category ??
      categoryIn(repository) ??
      config.category ??
      repository.masters.map(categoryIn).find(Boolean) ??
      DEFAULT_CATEGORY,
    name,
  };
}

export function identityFor(
  context: Context,
  crate: string,
  upstreamVersion: string,
  overrides: Overrides,
): PackageIdentity {
  const version = overrides.pv === undefined ? gentooVersionOf(upstreamVersion) : parseVersion(overrides.pv);
  if (!version)
    throw new UnusableProject(`No ebuild can have the version ${upstreamVersion} of ${crate}. Choose one with --pv.`);
  return { ...homeOf(context, crate, overrides), version };
}
