import { reasonOf, UserError } from "../../base/errors";
import { cpvOf, type PackageIdentity } from "../../pms/identity";
import type { DraftPlan } from "../upstream";
import { withConfig, type ListContext } from "./project-list";
import type { ListedProject, SyncRequest } from "./request";

/** A project that cannot become an ebuild, as opposed to a fault of the network or the index. A sync goes on without it. */
export class UnusableProject extends UserError {}

/** The release that an entry asks for. */
export interface Wanted<Entry, Result> {
  readonly identity: PackageIdentity;
  /** Reads it, if it has no ebuild. `request` asks for a live ebuild only where there is none. */
  load(request: Entry): Promise<Result>;
}

/**
 * Reads the listed projects that a sync has to write an ebuild for, and gives them to `planOf` with the entries whose
 * release has one. Undefined when none is listed.
 */
export async function planDueProjects<Entry extends ListedProject, Result>(
  { repository, config }: ListContext<Entry>,
  { overwrite }: SyncRequest,
  wantedBy: (entry: Entry) => Promise<Wanted<Entry, Result>>,
  planOf: (loaded: readonly Result[], current: readonly Entry[]) => Promise<DraftPlan> | DraftPlan,
): Promise<DraftPlan | undefined> {
  if (config.packages.length === 0) return undefined;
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
      failures.push(reasonOf(error, UnusableProject));
    }
  }
  return { ...(await planOf([...loaded.values()], current)), failures };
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
