import { posix } from "node:path";
import { explorationOf } from "../../../analysis/dry-run/explore";
import type { Analysis } from "../../../analysis/model";
import { getOrCompute } from "../../../base/lazy";
import { baseName } from "../../../base/paths";
import { encloses } from "../../../base/source-file";
import { firstFew } from "../../../base/text";
import { plainLine } from "../../../upstream/drafting/notes";
import type { Carrying, Release } from "../carrier";
import type { OptionSystem, ProjectOptions } from "./build-system";
import { CMAKE } from "./cmake";
import { MESON } from "./meson";

const MAX_LISTED_OPTIONS = 20;
const WRITTEN_OPTION = /-D ?([\w-]+)(?::[A-Z]+)?=|\bmeson_(?:use|feature) +(?:!?[\w+@-]+ +)?([\w-]+) *\)/g;

/** Names the options that the ebuild passes and upstream dropped, and those that upstream added. */
export async function compareBuildOptions(bump: Carrying): Promise<void> {
  const { old, fresh, ask } = bump;
  for (const system of [CMAKE, MESON]) {
    const { evaluation } = fresh.ebuild;
    const names = [...evaluation.eclasses, ...evaluation.inherits].map(({ name }) => name);
    if (!names.some((name) => name.split("-")[0] === system.program)) continue;
    if (!(await fresh.sources()) || !(await old.sources())) {
      bump.miss(`the ${system.title} options`);
      continue;
    }
    const [before, after] = [await optionsOf(old, system), await optionsOf(fresh, system)];
    if (before && after) compare(bump, system, before, after);
    else if (before) ask(`No ${system.title} project was found in the sources of ${fresh.pv}.`, "inherit");
    else bump.note(`The ${system.title} options were not compared: no project was found.`);
  }
}

function compare(
  { fresh, ask, note }: Carrying,
  system: OptionSystem,
  before: ProjectOptions,
  after: ProjectOptions,
): void {
  const passed = passedOptions(fresh.ebuild, system);
  for (const [name, values] of passed) {
    const at = placeOf(fresh.ebuild, name);
    const [old, choices] = [before, after].map(({ declared }) => declared.get(name)?.choices);
    const refused = [...values].filter((value) => old?.includes(value) && choices?.includes(value) === false);
    if (before.mayUse(name) && !after.mayUse(name)) {
      ask(`Upstream dropped the ${system.title} option ${name}, which the ebuild passes. ${system.ifUnknown}`, at);
    } else if (choices && refused.length > 0) {
      const taken = plainLine(choices.join(", "));
      ask(`The ${system.title} option ${name} now takes ${taken}, and the ebuild passes ${refused.join(" or ")}.`, at);
    }
  }
  const added = [...after.declared]
    .filter(([name]) => !before.declared.has(name) && !before.mayUse(name) && !passed.has(name))
    .map(([name, { initial }]) => plainLine(initial ? `${name} (${initial})` : name));
  if (added.length === 0) return;
  const subject = `the ${system.title} ${added.length === 1 ? "option" : "options"}`;
  note(`Upstream added ${subject} ${firstFew(added, MAX_LISTED_OPTIONS)}.`);
}

async function optionsOf(release: Release, system: OptionSystem): Promise<ProjectOptions | undefined> {
  const { evaluation } = release.ebuild;
  const [s, folder] = [evaluation.expand("${S}")[0], evaluation.variable(system.folderVariable)];
  const below = s && folder?.text.startsWith(s.text) ? folder.text.slice(s.text.length) : "";
  const sources = await release.sources();
  return sources && system.read(sources, posix.join("/", below, "/").slice(1));
}

/** With the values that each has under some flags. What the eclass passes by itself is left out. */
function passedOptions(ebuild: Analysis, { program }: OptionSystem): Map<string, Set<string>> {
  const passed = new Map<string, Set<string>>();
  const commands = explorationOf(ebuild).runs.flatMap(({ steps }) => steps.map(({ command }) => command));
  const configuring = commands.filter(([name = ""]) => baseName(name) === program);
  for (const word of configuring.flat()) {
    const [, name, value = ""] = /^-D ?([\w-]+)(?::[A-Z]+)?=(.*)/s.exec(word) ?? [];
    if (name !== undefined && placeOf(ebuild, name)) getOrCompute(passed, name, () => new Set()).add(value);
  }
  if (configuring.length > 0) return passed;
  // The dry run did not get that far, as when the eclass is missing.
  const { source, syntax } = ebuild;
  const written = [...source.text.matchAll(WRITTEN_OPTION)].filter(
    ({ index }) => !syntax.comments.some((comment) => encloses(comment, { pos: index, end: index + 1 })),
  );
  return new Map(written.map(([, name, ofHelper]) => [name ?? ofHelper ?? "", new Set()]));
}

/** The text that passes an option, if the ebuild has it. */
function placeOf({ source }: Analysis, name: string): string | undefined {
  const word = name.replace(/^CMAKE_(?:DISABLE|REQUIRE)_FIND_PACKAGE_/, "");
  return new RegExp(`-D ?${name}(?![\\w-])|\\b(?:meson|cmake)\\w*_(?:use|feature)[^\\n)]* ["']?${word}(?![\\w-])`).exec(
    source.text,
  )?.[0];
}
