import { baseName } from "../../../../base/paths";
import { readToml, tableAt, textOf, textsOf, type Table } from "../../../loose-data";
import type { Project } from "../project";
import { readIni } from "../setuptools";

/** pytest's configuration, with its defaults. */
export interface PytestSettings {
  readonly isConfigured: boolean;
  readonly keys: readonly string[];
  /** `addopts`: each option with its value, as in `["-m", "not slow"]`. */
  readonly options: readonly (readonly string[])[];
  /** A setting as a list of words. */
  words(key: string): string[];
  /** Whether a run without arguments takes the file for one of tests. */
  collects(path: string): boolean;
  /** Whether such a run looks at the file at all. */
  reaches(path: string): boolean;
}

const DEFAULT_FILES = ["test_*.py", "*_test.py"];
const DEFAULT_SKIPPED_FOLDERS = ["*.egg", ".*", "_darcs", "build", "CVS", "dist", "node_modules", "venv"];
/** After any other option, a word is a path. */
const TAKES_VALUE =
  /^(?:-[kmnoprW]|--(?:cov(?:-(?:report|config|fail-under|context))?|ignore(?:-glob)?|import-mode|deselect|tb|dist|numprocesses|maxfail|durations|timeout|reruns|doctest-glob|color|capture|junit-?xml|html|log-[\w-]+|benchmark-(?:sort|columns|group-by)|ds))$/;

export function pytestSettingsOf(project: Project): PytestSettings {
  const table = configurationOf(project);
  const words = (key: string): string[] => {
    const value = table?.[key];
    const text = textOf(value)?.replace(/(?:^|\s)#.*/g, "");
    if (text === undefined) return textsOf(value);
    return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
      word.replace(/"([^"]*)"|'([^']*)'|\\(\*)/g, "$1$2$3"),
    );
  };
  const options: string[][] = [];
  for (const word of words("addopts")) {
    const last = options.at(-1);
    if (last?.length === 1 && TAKES_VALUE.test(last[0] ?? "") && !word.startsWith("-")) last.push(word);
    else options.push([word]);
  }
  const orElse = (key: string, defaults: string[]): string[] => (words(key).length > 0 ? words(key) : defaults);
  const isTestFile = matcherOf(orElse("python_files", DEFAULT_FILES));
  const isSkippedFolder = matcherOf(orElse("norecursedirs", DEFAULT_SKIPPED_FOLDERS));
  const given = options.flatMap(([word = ""]) => (word.startsWith("-") ? [] : word));
  const roots = (given.length > 0 ? given : words("testpaths")).map(cleanPath).filter((root) => root !== ".");
  const isInRoot = matcherOf(roots.flatMap((root) => [root, `${root}/*`]));
  // pytest starts from the top when no path of `testpaths` exists.
  const hasRoots = project.tree.paths.some(isInRoot);
  const ignored = options.flatMap((option) => /^--ignore(?:-glob)?=(.*)/.exec(option.join("="))?.[1] ?? []);
  const isIgnored = matcherOf(ignored.map(cleanPath).flatMap((path) => [path, `${path}/*`]));
  function reaches(path: string): boolean {
    const folders = path.split("/").slice(0, -1);
    const isSkipped = folders.some(
      (folder, at) => isSkippedFolder(folder) || isSkippedFolder(folders.slice(0, at + 1).join("/")),
    );
    return path.endsWith(".py") && !isSkipped && !isIgnored(path) && (!hasRoots || isInRoot(path));
  }
  return {
    isConfigured: table !== undefined,
    keys: Object.keys(table ?? {}),
    options,
    words,
    reaches,
    collects: (path) => reaches(path) && (isTestFile(baseName(path)) || isTestFile(path) || roots.includes(path)),
  };
}

/** From the first file that has one, in pytest's order. */
function configurationOf({ tree, pyproject }: Project): Table | undefined {
  const ini = (path: string, section: string): Table | undefined => {
    const keys = readIni(tree, path).get(section);
    return keys && Object.fromEntries(keys);
  };
  const filled = (table: Table): Table | undefined => (Object.keys(table).length > 0 ? table : undefined);
  return (
    filled(tableAt(readToml(tree, "pytest.toml"), "pytest")) ??
    ini("pytest.ini", "pytest") ??
    ini(".pytest.ini", "pytest") ??
    filled(tableAt(pyproject, "tool", "pytest", "ini_options")) ??
    filled(tableAt(pyproject, "tool", "pytest")) ??
    ini("tox.ini", "pytest") ??
    ini("setup.cfg", "tool:pytest")
  );
}

function cleanPath(path: string): string {
  return path.replace(/^\.\/(?=.)|\/$/g, "");
}

/** Patterns with `*`, which also matches `/`. No regular expression, as upstream's pattern could make it slow. */
function matcherOf(patterns: readonly string[]): (text: string) => boolean {
  const matches = (text: string, [first = "", ...parts]: readonly string[]): boolean => {
    const last = parts.pop();
    if (last === undefined) return text === first;
    let end = text.startsWith(first) ? first.length : Infinity;
    for (const part of parts) end = text.includes(part, end) ? text.indexOf(part, end) + part.length : Infinity;
    return text.endsWith(last) && end <= text.length - last.length;
  };
  const split = patterns.map((pattern) => pattern.split("*"));
  return (text) => split.some((parts) => matches(text, parts));
}
