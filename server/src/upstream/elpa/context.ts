import { inheriting } from "../../analysis/analyse";
import { lazy } from "../../base/lazy";
import { requireRepository } from "../../changes/package-folder";
import type { Job } from "../../changes/plan";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { DraftContext } from "../drafting/package-files";
import { readProjectList, type ProjectList } from "../drafting/project-list";
import type { DraftRequest, ListedProject } from "../drafting/request";
import { archiveNamed, type PackageArchive } from "./archive/archives";
import { KNOWN_ARCHIVES } from "./archive/known-archives";
import { versionListOf, type VersionList } from "./emacs/versions";
import { elpaForm } from "./form";

/** An item of `elpa.packages` in .ebuildkit.jsonc. */
export interface ListedPackage extends ListedProject {
  /** A name or a URL. */
  readonly archive?: string;
}

export interface ElpaRequest extends DraftRequest, Partial<ListedPackage> {
  /** A mirror of the package's archive. */
  readonly indexUrl?: string;
}

/** For an eclass that refuses the dialect's EAPI. */
const OLDER_EAPI = "7";

/** What the repository's elisp.eclass accepts and asks for. */
export interface ElispEclass {
  readonly eapi: string;
  /** The Emacs that it depends on without NEED_EMACS. Empty if the eclass cannot be read. */
  readonly least: VersionList;
  /** It depends on virtual/emacs, which has one number for a version. */
  readonly isMajorOnly: boolean;
}

export interface Context extends DraftContext {
  readonly config: ProjectList<ListedPackage> & { readonly archives?: readonly string[] };
  eclass(): ElispEclass;
}

export function openContext(workspace: Workspace, overlay: string, job: Job): Context {
  const repository = requireRepository(workspace, overlay);
  const config = readProjectList<ListedPackage, { archives?: string[] }>(repository, elpaForm);
  return { workspace, repository, job, config, eclass: lazy(() => elispEclassOf(workspace, repository)) };
}

/** Where a package is looked for. `mirror` is asked in place of the first. */
export function archivesFor({ config }: Context, { archive }: ListedPackage, mirror?: string): PackageArchive[] {
  const names = archive === undefined ? (config.archives ?? KNOWN_ARCHIVES.map(({ name }) => name)) : [archive];
  const [first = archiveNamed("gnu"), ...others] = names.map(archiveNamed);
  return mirror === undefined ? [first, ...others] : [{ ...first, askedUrl: archiveNamed(mirror).askedUrl }];
}

/** A private archive or a mirror may be there to keep off the public ones, so only .ebuildkit.jsonc adds those to it. */
export function dependencyArchivesFor({ config }: Context, own: PackageArchive): PackageArchive[] {
  const isPublic = own.known !== undefined && own.askedUrl === own.url;
  const others = (config.archives ?? (isPublic ? KNOWN_ARCHIVES.map(({ name }) => name) : [])).map(archiveNamed);
  return [own, ...others.filter(({ url }) => url !== own.url)];
}

function elispEclassOf(workspace: Workspace, { root, dialect }: Repository): ElispEclass {
  const eapis = [dialect.newEapi, OLDER_EAPI];
  const probes = eapis.map((eapi) => ({ eapi, evaluation: inheriting(workspace, root, eapi, "elisp") }));
  const { eapi = dialect.newEapi, evaluation } = probes.find((probe) => probe.evaluation.isComplete) ?? {};
  const [, category, version = ""] =
    />=(app-editors|virtual)\/emacs-([\d.]+)/.exec(evaluation?.metadata.RDEPEND.text ?? "") ?? [];
  return { eapi, least: versionListOf(version) ?? [], isMajorOnly: category === "virtual" };
}
