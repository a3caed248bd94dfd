import { memoize } from "../base/lazy";
import { MAX_NAME_LENGTH } from "../base/limits";
import { joinPath, parentOf, resolvePath, isAbsolutePath } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import type { FileView } from "./file-cache";
import { filesAt, wordsOf } from "./line-files";
import { expandMakeValue, MAX_VALUE_LENGTH, parseMakeConf } from "./make-conf";
import { systemPath } from "./system";
import type { Workspace } from "./workspace";

/** Files that make.conf may pull in with `source`, in all. It also ends a file that sources itself. */
const MAX_SOURCED_FILES = 100;

/** Each file adds words to these, or takes them away with `-word` and `-*`. USE has rules of its own. */
const INCREMENTAL = [
  "ACCEPT_KEYWORDS",
  "CONFIG_PROTECT",
  "CONFIG_PROTECT_MASK",
  "ENV_UNSET",
  "FEATURES",
  "IUSE_IMPLICIT",
  "PROFILE_ONLY_VARIABLES",
  "USE_EXPAND",
  "USE_EXPAND_HIDDEN",
  "USE_EXPAND_IMPLICIT",
  "USE_EXPAND_UNPREFIXED",
];

/** Lists of patterns, in which a `-word` stays because it narrows a `*` or a group before it. */
const PATTERN_LISTS = ["ACCEPT_LICENSE", "ACCEPT_PROPERTIES", "ACCEPT_RESTRICT"];

/** What one file, or one folder of files, assigns. */
export interface VariableLayer {
  readonly path: string;
  readonly values: ReadonlyMap<string, string>;
}

export interface VariableLayers {
  readonly globals: VariableLayer;
  /** One for each folder of the stack. */
  readonly defaults: readonly VariableLayer[];
  readonly conf: VariableLayer;
  readonly problems: readonly string[];
}

/** One word of an incremental list, and the file that gave it. */
export interface Mention {
  readonly word: string;
  readonly path: string;
}

/** As much of a workspace as it takes to read the system's configuration. */
export type SystemView = FileView & Pick<Workspace, "host" | "systemRoot">;

const statementsOf = memoize(({ text }: SourceFile) => parseMakeConf(text));

export function readVariableLayers(workspace: SystemView, directories: readonly string[]): VariableLayers {
  const { systemRoot, host } = workspace;
  const visible = new Map<string, string>();
  const problems = new Set<string>();
  let sourcedFiles = 0;

  function read(path: string, values: Map<string, string>, maySource: boolean): void {
    const source = workspace.readSource(path);
    for (const statement of source ? statementsOf(source) : []) {
      const value = expandMakeValue(statement.written, (name) => visible.get(name));
      if (value === undefined) {
        problems.add(
          `${path} has a value that is too long, which was left out. The limit is ${MAX_VALUE_LENGTH} characters.`,
        );
      } else if (statement.kind === "assignment") {
        values.set(statement.name, value);
        visible.set(statement.name, value);
      } else if (maySource) {
        const target = isAbsolutePath(value) ? systemPath(systemRoot, value) : resolvePath(parentOf(path), value);
        if (++sourcedFiles > MAX_SOURCED_FILES) problems.add(`make.conf sources over ${MAX_SOURCED_FILES} files.`);
        else if (host.files.stat(target)) read(target, values, true);
        else problems.add(`${path} sources ${target}, which does not exist.`);
      }
    }
  }

  function readLayer(path: string, earlier: readonly string[] = []): VariableLayer {
    const values = new Map<string, string>();
    for (const file of [...earlier, path].flatMap((each) => filesAt(workspace, each)))
      read(file, values, earlier.length > 0);
    return { path, values };
  }

  const globals = readLayer(joinPath(systemRoot, "usr/share/portage/config/make.globals"));
  const defaults = directories.map((directory) => {
    // USE="${USE} more" must not repeat a parent's flags over what was set in between.
    visible.delete("USE");
    return readLayer(joinPath(directory, "make.defaults"));
  });
  const conf = readLayer(joinPath(systemRoot, "etc/portage/make.conf"), [joinPath(systemRoot, "etc/make.conf")]);
  const profileOnly = stackedWords(defaults, "PROFILE_ONLY_VARIABLES");
  const allowed = new Map([...conf.values].filter(([name]) => !profileOnly.includes(name)));
  return { globals, defaults, conf: { path: conf.path, values: allowed }, problems: [...problems] };
}

function mentionsIn({ path, values }: VariableLayer, name: string): Mention[] {
  return wordsOf(values.get(name)).map((word) => ({ word, path }));
}

/** What is left of a list in which `-word`, `-group_*` and `-*` take earlier words away. */
export function stack(mentions: readonly Pick<Mention, "word">[]): Set<string> {
  const words = new Set<string>();
  const wildcards = mentions.filter(({ word }) => word.startsWith("-") && word.endsWith("_*"));
  const groups = new Map(wildcards.map(({ word }): [string, string[]] => [word.slice(1, -1), []]));
  for (const { word } of mentions) {
    const name = word.replace(/^[-+]/, "");
    if (!word.startsWith("-")) {
      words.add(name);
      addToGroups(groups, name);
    } else if (word === "-*") words.clear();
    else if (!word.endsWith("_*")) words.delete(name);
    else for (const member of groups.get(name.slice(0, -1))?.splice(0) ?? []) words.delete(member);
  }
  return words;
}

/** `groups` has lists by a prefix such as `video_cards_`. The flag joins each whose prefix it has. */
export function addToGroups(groups: ReadonlyMap<string, string[]>, flag: string): void {
  if (groups.size === 0) return;
  for (let at = flag.indexOf("_"); at >= 0 && at < MAX_NAME_LENGTH; at = flag.indexOf("_", at + 1)) {
    groups.get(flag.slice(0, at + 1))?.push(flag);
  }
}

export function concerns(word: string, flag: string): boolean {
  const name = word.replace(/^[-+]/, "");
  return name === flag || word === "-*" || (name.endsWith("_*") && flag.startsWith(name.slice(0, -1)));
}

function stackedWords(layers: readonly VariableLayer[], name: string): string[] {
  return [...stack(layers.flatMap((layer) => mentionsIn(layer, name)))].sort();
}

/** Every variable, but with USE and its expansions still as the last file left them. */
export function mergeLayers({ globals, defaults, conf }: VariableLayers): Map<string, string> {
  const layers = [globals, ...defaults, conf];
  const variables = new Map(layers.flatMap(({ values }) => [...values]));
  for (const name of INCREMENTAL) if (variables.has(name)) variables.set(name, stackedWords(layers, name).join(" "));
  for (const name of PATTERN_LISTS.filter((each) => variables.has(each))) {
    const profile = defaults.findLast(({ values }) => values.has(name));
    const words = [globals, profile, conf].flatMap((layer) => wordsOf(layer?.values.get(name)));
    variables.set(name, words.slice(Math.max(0, words.lastIndexOf("*"), words.lastIndexOf("-*") + 1)).join(" "));
  }
  return variables;
}

/** A file's USE with its USE_EXPAND variables as flags. In make.conf such a variable replaces its whole group. */
export function useMentionsIn(
  layer: VariableLayer,
  variables: ReadonlyMap<string, string>,
  isConf: boolean,
): Mention[] {
  const unprefixed = wordsOf(variables.get("USE_EXPAND_UNPREFIXED")).flatMap((name) => mentionsIn(layer, name));
  const expanded = wordsOf(variables.get("USE_EXPAND"))
    .filter((group) => layer.values.has(group))
    .flatMap((group) => {
      const words = [...(isConf ? ["-*"] : []), ...wordsOf(layer.values.get(group))];
      return words.map((word) => ({ word: inGroup(group, word), path: layer.path }));
    });
  const use = mentionsIn(layer, "USE");
  return isConf ? [...unprefixed, ...use, ...expanded] : [...unprefixed, ...expanded, ...use];
}

/** `-x` of VIDEO_CARDS is `-video_cards_x`. */
export function inGroup(group: string, word: string): string {
  return word.replace(/^-?/, (sign) => `${sign}${group.toLowerCase()}_`);
}
