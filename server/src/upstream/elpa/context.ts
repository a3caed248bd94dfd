import { createAnalysis } from "../../analysis/analyse";
import { lazy } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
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

/** What the repository's elisp.eclass asks of Emacs. */
export interface EmacsDependency {
  /** Without NEED_EMACS. Empty if the eclass cannot be read. */
  readonly least: VersionList;
  /** It depends on virtual/emacs, which has one number for a version. */
  readonly isMajorOnly: boolean;
}

export interface Context extends DraftContext {
  readonly config: ProjectList<ListedPackage> & { readonly archives?: readonly string[] };
  emacs(): EmacsDependency;
}

export function openContext(workspace: Workspace, overlay: string, job: Job): Context {
  const repository = requireRepository(workspace, overlay);
  const config = readProjectList<ListedPackage, { archives?: string[] }>(repository, elpaForm);
  return { workspace, repository, job, config, emacs: lazy(() => emacsDependencyOf(workspace, repository)) };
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

function emacsDependencyOf(workspace: Workspace, { root, dialect }: Repository): EmacsDependency {
  const probe = sourceFromText(
    joinPath(root, "app-emacs/probe/probe-0.ebuild"),
    `EAPI=${dialect.newEapi}\ninherit elisp\n`,
  );
  const { text } = createAnalysis(workspace, probe).evaluation.metadata.RDEPEND;
  const [, category, version = ""] = />=(app-editors|virtual)\/emacs-([\d.]+)/.exec(text) ?? [];
  return { least: versionListOf(version) ?? [], isMajorOnly: category === "virtual" };
}
