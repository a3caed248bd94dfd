import { UserError } from "../base/errors";
import { joinPath } from "../base/paths";
import { GENTOO } from "./dialect";
import type { Repository } from "./repository";
import { standInRepository } from "./stand-in";
import { createWorkspace, type Workspace } from "./workspace";

/** What the notification and the hover say of a master that is missing. */
export interface MasterAdvice {
  readonly problem: string;
  /** A clone of ::gentoo would supply it. */
  readonly canClone: boolean;
}

/** `repository` is that of a file, if it has one. Undefined when no master is missing. */
export function masterAdviceFor(workspace: Workspace, repository: Repository | undefined): MasterAdvice | undefined {
  const provider = repository ?? standInRepository(workspace);
  if (!provider)
    return { problem: "No master repository was found, so eclasses and packages are unknown.", canClone: true };
  const { missingMasters, dialect } = provider;
  if (missingMasters.length === 0) return undefined;
  const names = missingMasters.map((name) => `::${name}`).join(" and ");
  const [subject, whose] =
    missingMasters.length > 1 ? [`masters ${names} were`, "their"] : [`master ${names} was`, "its"];
  return {
    problem: `The ${subject} not found, so ${whose} eclasses and packages are unknown.`,
    canClone: dialect === GENTOO && missingMasters.includes(GENTOO.baseRepository),
  };
}

/**
 * What to add to the `masters` setting so that the file at `path` finds its missing masters. `folder` is a repository,
 * lies in one, or holds several, as /var/db/repos does. Throws a `UserError` that says why if it would not help.
 */
export function mastersIn(workspace: Workspace, folder: string, path: string | undefined): string[] {
  const { host, settings } = workspace;
  // A workspace of its own, since the real one would go on to index every repository that it is asked about.
  const withMasters = (added: readonly string[]): Workspace =>
    createWorkspace(host, { ...settings, masters: [...settings.masters, ...added] });
  const trial = withMasters([]);
  const children = trial.list(folder).map(({ name }) => joinPath(folder, name));
  const candidates = [...new Set([folder, ...children].flatMap((place) => trial.repositoryOf(place) ?? []))];
  if (candidates.length === 0) {
    throw new UserError(`${folder} is not an ebuild repository: it has no metadata/layout.conf or profiles/repo_name.`);
  }

  const roots = candidates.map(({ root }) => root);
  const repository = path === undefined ? undefined : trial.repositoryOf(path);
  if (!repository || repository.missingMasters.length === 0) {
    const base = roots.length > 1 ? standInRepository(withMasters(roots))?.root : undefined;
    return base !== undefined && roots.includes(base) ? [base] : roots;
  }
  const masters = withMasters(roots).repositoryOf(repository.root)?.masters ?? [];
  const gained = masters.filter(({ root }) => roots.includes(root) && !repository.masters.some((m) => m.root === root));
  if (gained.length > 0) return gained.map(({ root }) => root);
  const found = candidates.map(({ name }) => `::${name}`).join(", ");
  const wanted = repository.missingMasters.map((name) => `::${name}`).join(" and ");
  throw new UserError(`${folder} holds ${found}, but ::${repository.name} needs ${wanted}.`);
}
