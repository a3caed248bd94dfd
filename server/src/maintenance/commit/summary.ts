import { analyseFile } from "../../analysis/analyse";
import { ancestorsOf, baseName, isInside, joinPath, parentOf } from "../../base/paths";
import { qualifiedNameOf, type PackageIdentity } from "../../pms/identity";
import { compareVersions } from "../../pms/version";
import type { Comparison } from "../../repository/git/comparison";
import type { Difference } from "../../repository/git/differences";
import { ebuildAt, packageFolderOf } from "../../repository/git/package-paths";
import { eapiSummary, editSummary } from "./ebuild-summary";
import { maskSummary } from "./mask-summary";
import { metadataSummary } from "./metadata-summary";
import { orShorter } from "./wording";

type EbuildDifference = Difference & PackageIdentity;

/** The first line of a commit message as GLEP 66 has it, in the words that pkgdev uses. Either part may be empty. */
export function summaryOf(comparison: Comparison, ownEmail: string | undefined): { prefix: string; summary: string } {
  const { root, before, after, differences } = comparison;
  const categories = [before, after].flatMap((side) => side.repositoryOf(root)?.own.categories() ?? []);
  const isInPackage = ({ path }: Difference) => {
    const [category = "", , file] = path.split("/");
    return file !== undefined && categories.includes(category);
  };
  const ofPackages = differences.filter(isInPackage);
  const others = differences.filter((difference) => !isInPackage(difference)).map(({ path }) => path);
  if (ofPackages.length === 0) return { prefix: prefixOfFiles(others), summary: maskSummary(comparison) ?? "" };
  // A mask or a move goes with its package.
  if (!others.every((path) => isInside("profiles", path))) return { prefix: "", summary: "" };

  const paths = ofPackages.map(({ path }) => path);
  const folder = paths.length === 1 ? packageFolderOf(paths[0] ?? "") : commonFolderOf(paths);
  if (!folder.includes("/")) return { prefix: `${folder || "*"}/*: `, summary: "" };
  return { prefix: `${folder}: `, summary: packageSummary(comparison, ofPackages, ownEmail) ?? "" };
}

function prefixOfFiles(paths: readonly string[]): string {
  const [path = ""] = paths;
  const isNamedItself = paths.length === 1 && /^(eclass\/[^/]+\.eclass|[^/]+)$/.test(path);
  const subject = isNamedItself ? baseName(path) : commonFolderOf(paths);
  return subject && `${subject}: `;
}

function commonFolderOf(paths: readonly string[]): string {
  const folders = ancestorsOf(parentOf(`/${paths[0]}`));
  return folders.find((folder) => paths.every((path) => isInside(folder, `/${path}`)))?.slice(1) ?? "";
}

function packageSummary(comparison: Comparison, differences: readonly Difference[], ownEmail: string | undefined) {
  const ebuilds = differences.flatMap((difference) => {
    const identity = ebuildAt(difference.path);
    return identity ? { ...difference, ...identity } : [];
  });
  if (ebuilds.length > 0) return versionsSummary(comparison, ebuilds);
  const [only, second] = differences;
  if (!only || second) return undefined;
  if (baseName(only.path) === "Manifest") return "update Manifest";
  const isMetadata = baseName(only.path) === "metadata.xml" && only.status === "modified";
  return isMetadata ? metadataSummary(comparison, only.path, ownEmail) : undefined;
}

function versionsSummary(comparison: Comparison, ebuilds: readonly EbuildDifference[]): string | undefined {
  const { root, before, after } = comparison;
  const [first] = ebuilds;
  if (!first) return undefined;
  const isAll = (wanted: Difference["status"]) => ebuilds.every(({ status }) => status === wanted);
  const remaining = after.repositoryOf(root)?.own.ebuildsOf(first.category, first.name) ?? [];

  if (isAll("modified")) {
    const summaries = ebuilds.flatMap(({ path }) => {
      const [old, edited] = [before, after].map((side) => analyseFile(side, joinPath(root, path)));
      return (old && edited && editSummary(old, edited)) ?? [];
    });
    return new Set(summaries).size === 1 ? summaries[0] : undefined;
  }
  if (isAll("removed")) return remaining.length > 0 ? listing("drop", ebuilds, "drop versions") : "treeclean";
  if (isAll("added") && remaining.length === ebuilds.length) return listing("new package, add", ebuilds, "new package");

  const added = ebuilds.filter(({ status }) => status === "added" || status === "renamed");
  const dropped = ebuilds.flatMap(({ status, oldPath }) =>
    status === "removed" || status === "renamed" ? (ebuildAt(oldPath) ?? []) : [],
  );
  const oldName = dropped.map(qualifiedNameOf).find((name) => name !== qualifiedNameOf(first));
  // A lone ebuild that moves to another version is a bump, as it is for pkgdev.
  const isBump = ebuilds.length === 1 && !isRevision(first) && dropped[0]?.version.text !== first.version.text;
  if (oldName && isAll("renamed") && !isBump) return `rename ${oldName}`;
  if (added.some(isRevision)) {
    // Only the maintainer knows the reason for a revision, unless it is the EAPI.
    const index = remaining.findIndex(({ version }) => version.text === first.version.text);
    const [old, revised] = [remaining[index - 1], remaining[index]].map(
      (file) => file && analyseFile(after, file.path),
    );
    return isAll("added") && ebuilds.length === 1 && old && revised ? eapiSummary(old, revised) : undefined;
  }
  if (added.length === 0) return undefined;
  const addition = listing("add", added, "add versions");
  return dropped.length > 0 ? `${addition}, ${listing("drop", dropped, "drop versions")}` : addition;
}

function isRevision({ version }: PackageIdentity): boolean {
  return Number(version.revision) > 0;
}

function listing(action: string, ebuilds: readonly PackageIdentity[], gist: string): string {
  const versions = ebuilds.map(({ version }) => version).sort(compareVersions);
  const whole = `${action} ${versions.map(({ text }) => text).join(", ")}`;
  return versions.length === 1 ? whole : orShorter(whole, gist);
}
