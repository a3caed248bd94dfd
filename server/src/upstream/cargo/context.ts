import { requireRepository } from "../../changes/package-folder";
import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import { readProjectList, type ListContext } from "../drafting/project-list";
import type { ListedProject } from "../drafting/request";
import { mirrorUrlsOf } from "./crate-index";
import type { CrateAccess } from "./crates/fetch";
import { cargoForm } from "./form";

export interface CrateOptions {
  /** A sparse index. Default: .ebuildkit.jsonc, else crates.io. */
  readonly indexUrl?: string | undefined;
  /** Used instead of DISTDIR. */
  readonly distdir?: string | undefined;
}

/** What all work on crates reads from. */
export interface Context extends CrateAccess, ListContext<ListedProject> {
  readonly indexUrl: string | undefined;
}

/** `path` is a repository, or lies in one. */
export function openContext(workspace: Workspace, path: string, options: CrateOptions, job: Job): Context {
  const repository = requireRepository(workspace, path);
  const config = readProjectList<ListedProject, Pick<CrateOptions, "indexUrl">>(repository, cargoForm);
  const indexUrl = (options.indexUrl ?? config.indexUrl)?.replace(/^sparse\+|\/+$/g, "");
  const mirrorUrlOf = indexUrl ? mirrorUrlsOf(workspace.host, job, indexUrl) : undefined;
  return { workspace, repository, job, config, indexUrl, mirrorUrlOf, distdir: options.distdir };
}
