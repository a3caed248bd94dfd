import { joinPath } from "../base/paths";
import { parseIni } from "./ini";
import type { Nameplate } from "./layout";
import { filesAt, wordsOf } from "./line-files";
import { portageVariables, quotedWordsOf } from "./portage-variables";
import type { SystemView } from "./profile-variables";
import { systemPath } from "./system";

const REPOS_CONF = ["usr/share/portage/config/repos.conf", "etc/portage/repos.conf"];

/** A repository that Portage knows. */
export interface ConfiguredRepository {
  readonly names: readonly string[];
  readonly location: string;
  /** Replaces that of its layout.conf. */
  readonly masters: readonly string[] | undefined;
}

/** The sections of repos.conf. A folder of PORTDIR or PORTDIR_OVERLAY replaces the repository of its name. */
export function configuredRepositories(
  system: SystemView,
  nameplateAt: (directory: string) => Nameplate | undefined,
): ConfiguredRepository[] {
  const root = system.systemRoot;
  const texts = REPOS_CONF.flatMap((path) => filesAt(system, joinPath(root, path))).map(
    (path) => system.readSource(path)?.text ?? "",
  );
  const sections = parseIni(texts.join("\n[]\n"));
  const locations = new Map<string, string>();
  for (const [name, keys] of sections) {
    // A prefix's own repos.conf starts its locations with this.
    const location = keys.get("location")?.replace(/%\(EPREFIX\)s/i, "");
    if (location && name !== "DEFAULT" && name !== "") locations.set(name, systemPath(root, location));
  }
  const variable = portageVariables(system);
  for (const path of [variable("PORTDIR"), ...quotedWordsOf(variable("PORTDIR_OVERLAY"))]) {
    const plate = path ? nameplateAt(systemPath(root, path)) : undefined;
    if (plate) locations.set(plate.name, plate.root);
  }
  return [...locations].map(([name, location]) => {
    const masters = sections.get(name)?.get("masters") ?? sections.get("DEFAULT")?.get("masters");
    const names = [name, ...wordsOf(sections.get(name)?.get("aliases"))];
    return { names, location, masters: masters === undefined ? undefined : wordsOf(masters) };
  });
}
