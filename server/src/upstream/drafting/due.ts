import { UserError } from "../../base/errors";
import { cpvOf, type PackageIdentity } from "../../pms/identity";
import type { Repository } from "../../repository/repository";
import { withConfig, type ProjectList } from "./project-list";
import type { ListedProject, SyncRequest } from "./request";

/** A project that cannot become an ebuild, as opposed to a fault of the network or the index. A sync goes on without it. */
export class UnusableProject extends UserError {}

/** The release that an entry asks for. */
export interface Wanted<Entry, Result> {
  readonly identity: PackageIdentity;
  /** Reads it, if it has no ebuild. `request` asks for a live ebuild only where there is none. */
  load(request: Entry): Promise<Result>;
}

export interface Due<Entry, Result> {
  readonly loaded: readonly Result[];
  /** The entries whose release has an ebuild. */
  readonly current: readonly Entry[];
  readonly failures: readonly string[];
}

/** The listed projects that a sync has to write an ebuild for. */
export async function loadDueProjects<Entry extends ListedProject, Result>(
  repository: Repository,
  config: ProjectList<Entry>,
  { overwrite }: SyncRequest,
  wantedBy: (entry: Entry) => Promise<Wanted<Entry, Result>>,
): Promise<Due<Entry, Result>> {
  const loaded = new Map<string, Result>();
  const current: Entry[] = [];
  const failures: string[] = [];
  for (const entry of config.packages) {
    try {
      const request = withConfig(config, entry);
      const { identity, load } = await wantedBy(request);
      const ebuilds = overwrite ? [] : repository.own.ebuildsOf(identity.category, identity.name);
      const has = (pv: string) => ebuilds.some(({ version }) => version.base === pv);
      const key = `${config.form.normalizeName(entry.name)} ${cpvOf(identity)}`;
      if (has(identity.version.base)) current.push(entry);
      else if (!loaded.has(key)) loaded.set(key, await load({ ...request, live: request.live && !has("9999") }));
    } catch (error) {
      if (!(error instanceof UnusableProject)) throw error;
      failures.push(error.message);
    }
  }
  return { loaded: [...loaded.values()], current, failures };
}

const SHOWN_VERSIONS = 8;

/** `releases` has the newest first. */
export function noSuchRelease(
  name: string,
  wanted: string | undefined,
  releases: readonly { version: string; isYanked: boolean }[],
): UnusableProject {
  const shown = releases.slice(0, SHOWN_VERSIONS).map((each) => each.version + (each.isYanked ? " (yanked)" : ""));
  const fault = wanted
    ? `has no version ${wanted}`
    : "has only pre-releases and yanked releases; name the one you want";
  return new UnusableProject(`${name} ${fault}. The newest: ${shown.join(", ")}.`);
}
