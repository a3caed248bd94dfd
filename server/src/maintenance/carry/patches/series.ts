import { posix } from "node:path";
import { isKnownText } from "../../../analysis/dry-run/build";
import { buildDirectoryOf } from "../../../analysis/dry-run/environment";
import { explorationOf } from "../../../analysis/dry-run/explore";
import type { Step } from "../../../analysis/dry-run/model";
import type { Analysis } from "../../../analysis/model";
import { joinPath, parentOf } from "../../../base/paths";
import { sourceFolderOf } from "../release";

/** One patch as the build applies it. */
export interface PatchUse {
  /** Below the build's folder, such as `files/fix.patch` or `distdir/fix.patch`. */
  readonly path: string;
  /** For `patch`. */
  readonly words: readonly string[];
  /** Relative to S. */
  readonly directory: string;
}

/** The patches in order, once for each set of flags that makes a difference to them. */
export function patchSeriesOf(ebuild: Analysis): PatchUse[][] {
  if (!/PATCHES|eapply/.test(ebuild.source.text)) return [];
  const applied = explorationOf(ebuild).runs.map(({ steps }) => steps.flatMap((step) => usesIn(ebuild, step)));
  const series = applied.some((uses) => uses.length > 0) ? applied : [listedPatches(ebuild)];
  const distinct = new Map(series.map((uses) => [JSON.stringify(uses), uses]));
  return [...distinct.values()].filter((uses) => uses.length > 0);
}

function usesIn(ebuild: Analysis, { command: [name, ...args], directory }: Step): PatchUse[] {
  if (name !== "eapply") return [];
  const root = buildDirectoryOf(ebuild);
  const separator = args.indexOf("--");
  const first = separator >= 0 ? separator + 1 : args.findIndex((word) => !word.startsWith("-"));
  const words = args.slice(0, separator >= 0 ? separator : first);
  const folder = sourceFolderOf(ebuild);
  // A wrong guess of S shows on the old sources.
  const isKnown = folder !== undefined && isKnownText(directory);
  const fromS = isKnown ? posix.relative(`${root}/work/${folder}`, posix.resolve("/", directory)) : "";
  return args
    .slice(first)
    .flatMap((operand) => filesAt(ebuild, posix.relative(root, posix.resolve("/", directory, operand))))
    .map((path) => ({ path, words, directory: fromS }));
}

/** For a build that the dry run cannot follow, as when an eclass is missing. */
function listedPatches(ebuild: Analysis): PatchUse[] {
  const texts = (ebuild.evaluation.variable("PATCHES")?.words ?? []).map(({ text }) => text);
  const words = texts.filter((text) => text.startsWith("-"));
  return texts
    .filter((text) => !words.includes(text))
    .flatMap((text) => filesAt(ebuild, buildPathOf(text)))
    .map((path) => ({ path, words, directory: "" }));
}

/** From a path as global scope has it. */
export function buildPathOf(text: string): string {
  return posix.normalize(text.replace(/^\$\{FILESDIR\}/, "files").replace(/^\$\{DISTDIR\}/, "distdir"));
}

function filesAt({ workspace, source }: Analysis, path: string): string[] {
  const entries = /^files(?:\/|$)/.test(path) ? workspace.host.files.list(joinPath(parentOf(source.path), path)) : [];
  if (entries.length === 0) return [path];
  return entries.filter(({ name }) => /^[^.].*\.(?:diff|patch)$/.test(name)).map(({ name }) => posix.join(path, name));
}
