import { getOrCompute } from "../../../base/lazy";
import { groupBy } from "../../../base/lists";
import { listLimit, MAX_NESTING } from "../../../base/limits";
import { labelledUrl, labelledUrls, type Metadata } from "./core-metadata";
import { isTable, listOf, tableAt, textOf, textsOf, type Table } from "../../loose-data";
import { normalizeName } from "./names";
import { listLines, withCondition } from "./requirements";
import type { SourceTree } from "../../../distfiles/source-tree";
import { compareUpstreamVersions, type Clause } from "./versions";

/** The `[project]` table (PEP 621). */
export function projectMetadata(tree: SourceTree, pyproject: Table): Metadata | undefined {
  if (!isTable(pyproject.project)) return undefined;
  const { project } = pyproject;
  const dynamic = textsOf(project.dynamic);
  const listedFiles = tableAt(pyproject, "tool", "setuptools", "dynamic", "dependencies").file;
  const fromFiles = [...new Set(textsOf([listedFiles].flat()))].map((path) => tree.read(path));
  const isListed = fromFiles.length > 0 && !fromFiles.includes(undefined);
  const own = dynamic.includes("dependencies")
    ? isListed && listLines(fromFiles.join("\n"))
    : textsOf(project.dependencies);
  const optional = Object.entries(tableAt(project, "optional-dependencies"));
  const license = tableAt(project, "license");
  return {
    name: textOf(project.name),
    version: textOf(project.version),
    summary: textOf(project.description),
    urls: labelledUrls(tableAt(project, "urls")),
    licenseExpression: textOf(project.license),
    license: textOf(license.text) ?? tree.read(textOf(license.file) ?? ""),
    classifiers: textsOf(project.classifiers),
    requiresPython: textOf(project["requires-python"]),
    requirements: own ? [...own, ...optional.flatMap(([extra, lines]) => ofExtra(extra, textsOf(lines)))] : undefined,
  };
}

export function ofExtra(extra: string, lines: readonly string[]): string[] {
  return lines.map((line) => withCondition(line, `extra == "${extra}"`));
}

/** The `[tool.poetry]` table, which came before `[project]`. */
export function poetryMetadata(pyproject: Table): Metadata | undefined {
  const poetry = tableAt(pyproject, "tool", "poetry");
  if (poetry.name === undefined && poetry.dependencies === undefined) return undefined;
  const { python, ...dependencies } = tableAt(poetry, "dependencies");
  const memberships = Object.entries(tableAt(poetry, "extras")).flatMap(([extra, names]) =>
    [...new Set(textsOf(names).map(normalizeName))].map((name) => ({ extra, name })),
  );
  const extras = groupBy(memberships, ({ name }) => name);
  const limited = listLimit("requirements in the extras of pyproject.toml");
  const requirements = Object.entries(dependencies).flatMap(([name, value]) => {
    const lines = poetryRequirements(name, value);
    if (![value].flat().some((choice) => tableAt(choice).optional)) return lines;
    return (extras.get(normalizeName(name)) ?? []).flatMap(({ extra }) => ofExtra(extra, limited(lines)));
  });
  return {
    name: textOf(poetry.name),
    version: textOf(poetry.version),
    summary: textOf(poetry.description),
    urls: [
      ...["homepage", "repository", "documentation"].flatMap((label) => labelledUrl(label, poetry[label])),
      ...labelledUrls(tableAt(poetry, "urls")),
    ],
    license: textOf(poetry.license),
    classifiers: textsOf(poetry.classifiers),
    requiresPython: poetrySpecifier(textOf(python) ?? "") || undefined,
    requirements,
  };
}

function poetryRequirements(name: string, value: unknown): string[] {
  return [value].flat().map((choice) => {
    const details = tableAt(choice);
    const extras = textsOf(details.extras);
    const url = textOf(details.git) ?? textOf(details.url) ?? textOf(details.path);
    const version = url ? ` @ ${url}` : poetrySpecifier(textOf(choice) ?? textOf(details.version) ?? "");
    const pythons = poetrySpecifier(textOf(details.python) ?? "").split(",", MAX_NESTING);
    const conditions = [
      ...pythons.filter(Boolean).map((clause) => clause.replace(/^([=!<>~]+)(.*)/, 'python_version $1 "$2"')),
      ...textsOf([details.platform]).map((platform) => `sys_platform == "${platform}"`),
      ...textsOf([details.markers]).map((marker) => `(${marker})`),
    ];
    return conditions.reduce(withCondition, name + (extras.length > 0 ? `[${extras.join(",")}]` : "") + version);
  });
}

/** Poetry's carets, tildes and bare versions as PEP 440. Of alternatives, the last is the newest. */
function poetrySpecifier(constraint: string): string {
  const parts = (constraint.split("|").at(-1) ?? "").replace(/([=<>~^])\s+/g, "$1").split(/[\s,]+/);
  const clauses = parts.flatMap((part) => {
    if (part === "" || part === "*") return [];
    const [, sign, version = ""] = /^(\^|~(?!=))(.*)$/.exec(part) ?? [];
    if (!sign) return [part.replace(/^=?(?=\d)/, "==")];
    const numbers = (/^\d+(?:\.\d+)*/.exec(version)?.[0] ?? "0").split(".").map(Number);
    const firstNonZero = numbers.findIndex((number) => number > 0);
    const raised =
      sign === "~" ? Math.min(1, numbers.length - 1) : firstNonZero < 0 ? numbers.length - 1 : firstNonZero;
    return [`>=${version}`, `<${[...numbers.slice(0, raised), (numbers[raised] ?? 0) + 1].join(".")}`];
  });
  return clauses.join(",");
}

/** Whether `clauses` are what Poetry makes of `^1.2`, which it writes for any requirement that is added. */
export function isCaretRange(clauses: readonly Clause[]): boolean {
  const [lower, upper] = [">=", "<"].map((sign) => clauses.find(({ operator }) => operator === sign)?.version);
  if (clauses.length !== 2 || !lower || !upper) return false;
  return compareUpstreamVersions(poetrySpecifier(`^${lower}`).replace(/.*</, ""), upper) === 0;
}

/** Requirements for working on the project, by group: PEP 735 and the tools' own tables. */
export function developmentGroups(pyproject: Table): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const limited = listLimit("requirements in the included groups of pyproject.toml");
  function add(name: string, lines: readonly string[]): void {
    const group = getOrCompute(groups, normalizeName(name), () => []);
    for (const line of lines) group.push(line);
  }
  const fromPoetry = (table: Table): string[] =>
    Object.entries(table).flatMap(([name, value]) => poetryRequirements(name, value));
  const tool = tableAt(pyproject, "tool");
  const lists = { ...tableAt(tool, "pdm", "dev-dependencies"), ...tableAt(pyproject, "dependency-groups") };
  for (const [name, items] of Object.entries(lists)) {
    const included = listOf(items).flatMap((item) =>
      limited(textsOf(lists[textOf(tableAt(item)["include-group"]) ?? ""])),
    );
    add(name, [...textsOf(items), ...included]);
  }
  for (const [name, group] of Object.entries(tableAt(tool, "poetry", "group"))) {
    add(name, fromPoetry(tableAt(group, "dependencies")));
  }
  for (const [name, environment] of Object.entries(tableAt(tool, "hatch", "envs"))) {
    add(name, textsOf([tableAt(environment).dependencies, tableAt(environment)["extra-dependencies"]].flat()));
  }
  add("dev", fromPoetry(tableAt(tool, "poetry", "dev-dependencies")));
  add("dev", textsOf(tableAt(tool, "uv")["dev-dependencies"]));
  return groups;
}
