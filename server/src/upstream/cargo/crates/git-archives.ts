import { unlessRefusedSync, UserError } from "../../../base/errors";
import { baseName } from "../../../base/paths";
import type { Archive } from "../../../distfiles/archive";
import { foldersWith, pathIn, readPackage, type CargoPackage } from "./cargo-toml";
import { labelOf, type GitCrate } from "./lockfile";

/** Where a forge has the archive of a commit, as cargo.eclass fetches and names it. */
export interface GitArchive {
  readonly name: string;
  readonly url: string;
  /** The value in GIT_CRATES for a crate in this folder of the archive, its top folder included. */
  entryFor(folder: string): string;
}

/** Undefined for a host whose URLs of archives are not known. */
export function gitArchiveOf({ name, repository, commit }: GitCrate): GitArchive | undefined {
  const { hostname } = new URL(repository);
  const project = baseName(repository);
  const archive = (url: string, fileName: string, source: string, ...more: string[]): GitArchive => ({
    name: `${fileName}.tar.gz`,
    url: url.replaceAll("%commit%", commit),
    entryFor: (folder) => [source, commit, folder.replaceAll(commit, "%commit%"), ...more].join(";"),
  });
  const plain = `${repository}/archive/%commit%.tar.gz`;
  const onGitLab = `${repository}/-/archive/%commit%/${project}-%commit%.tar.gz`;
  if (hostname === "github.com") return archive(plain, `${project}-${commit}.gh`, repository);
  if (hostname === "gitlab.com") return archive(onGitLab, `${project}-${commit}.gl`, repository);
  if (/^(?:codeberg\.org$|gitea\.|forgejo\.)/.test(hostname))
    return archive(plain, `${project}-${commit}.gt`, repository, "gitea");
  if (hostname === "git.sr.ht") return archive(plain, `${name}-${commit}`, plain);
  const isGitLab = /^(?:gitlab\.|invent\.kde\.org$|salsa\.debian\.org$|framagit\.org$|code\.videolan\.org$)/.test(
    hostname,
  );
  return isGitLab ? archive(onGitLab, `${name}-${commit}`, onGitLab) : undefined;
}

/** A repository may hold templates and fixtures that are no valid Cargo.toml. */
export function findPackage(archive: Archive, crate: GitCrate): CargoPackage {
  for (const folder of foldersWith(archive, "Cargo.toml")) {
    if (!archive.read(pathIn(folder, "Cargo.toml"))?.includes(crate.name)) continue;
    const found = unlessRefusedSync(() => readPackage(archive, folder));
    if (found?.name === crate.name && (found.version ?? "0.0.0") === crate.version) return found;
  }
  throw new UserError(`The archive of ${crate.repository} at ${crate.commit} does not hold ${labelOf(crate)}.`);
}
