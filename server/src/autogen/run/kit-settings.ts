import { UserError } from "../../base/errors";
import { ancestorsOf, joinPath } from "../../base/paths";
import { readSource } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { dict, type Value } from "../../jinja/values";
import { itemsIn, pairAt, parseYaml, valueOf } from "../yaml-tree";
import { configuredKitFixups } from "./tasks";

/** Those of the release `next` in late 2025, for a run without a checkout. */
const FALLBACK_SETTINGS = new Map([["python-kit", dict({ has_python: "3.10.19" })]]);

/** The `settings` of a kit in `releases/<release>/repositories.yaml`. */
export function kitSettings(workspace: Workspace, root: string, kit: string): Value {
  const { files } = workspace.host;
  const { release } = workspace.settings.autogen;
  const checkout = [...ancestorsOf(root), configuredKitFixups(workspace)].find(
    (folder) => folder && files.stat(joinPath(folder, "releases")) && files.stat(joinPath(folder, "generators")),
  );
  if (checkout === undefined) {
    const settings = FALLBACK_SETTINGS.get(kit);
    if (settings) return settings;
    throw new UserError(`The settings of ${kit} are in kit-fixups. Name a checkout of it.`);
  }
  const path = joinPath(checkout, "releases", release, "repositories.yaml");
  const source = readSource(files, path);
  if (!source) throw new UserError(`There is no release ${release}: ${path} cannot be read.`);
  const definitions = pairAt(parseYaml(source.text).root, "release", "kit-definitions")?.value;
  const definition = itemsIn(pairAt(definitions, "kits")?.value).find(
    (item) => pairAt(item, kit) ?? (item.kind === "scalar" && item.value === kit),
  );
  if (!definition) throw new UserError(`${path} defines no kit named ${kit}.`);
  const settings = pairAt(definition, kit, "settings") ?? pairAt(definitions, "defaults", "settings");
  return settings ? valueOf(settings.value) : new Map();
}
