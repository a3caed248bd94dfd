import { findPackages, type FoundPackages } from "../../query/find-package";
import { readQuery } from "../../query/read-query";
import { profileText } from "../../query/reports";
import { reverseDependencies, type ReverseDependencies } from "../../query/reverse-dependencies";
import { repositoriesAround, type Search } from "../../query/search";
import type { Job } from "../../changes/plan";
import { UserError } from "../../base/errors";
import { pathOf } from "../../base/positions";
import { hasSystemProfile, loadProfile } from "../../repository/profile";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { Near } from "../../protocol/declare";
import type { ShownProfile } from "../../protocol/maintenance";

export function find(workspace: Workspace, params: Near & { text: string }, job: Job): Promise<FoundPackages> {
  return findPackages(searchNear(workspace, params, job), params.text);
}

export function dependents(
  workspace: Workspace,
  params: Near & { atom: string },
  job: Job,
): Promise<ReverseDependencies> {
  return reverseDependencies(searchNear(workspace, params, job), readQuery(params.atom));
}

export function showProfile(workspace: Workspace, params: Near & { name?: string | undefined }): ShownProfile {
  const repositories = repositoriesNear(workspace, params);
  const wanted = params.name ?? workspace.settings.profile;
  const profile =
    wanted !== "" || hasSystemProfile(workspace) ? loadProfile(workspace, repositories, wanted) : undefined;
  const choices = repositories.flatMap((repository) =>
    repository.own.profiles().map(({ name, status }) => ({ name: `${repository.name}:${name}`, status })),
  );
  return { profile: profile && { name: profile.name, text: profileText(profile) }, choices };
}

function repositoriesNear(workspace: Workspace, { uri }: Near): Repository[] {
  const repositories = repositoriesAround(workspace, uri === undefined ? undefined : pathOf(uri));
  if (repositories.length === 0) throw new UserError("No ebuild repository is open, and none is in repos.conf.");
  return repositories;
}

function searchNear(workspace: Workspace, near: Near, job: Job): Search {
  return { workspace, repositories: repositoriesNear(workspace, near), job, keepsThreadFree: true };
}
