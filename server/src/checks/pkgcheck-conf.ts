import { parseIni } from "../repository/ini";
import type { Rule } from "./rule";

/** One option's names: `a,b` selects only those, `+a` adds to the defaults and `-a` takes from them. */
interface NameFilter {
  readonly only: readonly string[];
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** The keyword and check selection of a repository's `metadata/pkgcheck.conf`. */
export type PkgcheckSelection = readonly NameFilter[];

/** The section named after the repository wins over `[DEFAULT]`. What cannot be read is passed over. */
export function parsePkgcheckConf(text: string, repositoryName: string): PkgcheckSelection {
  const sections = parseIni(text);
  const valueOf = (option: string) =>
    sections.get(repositoryName)?.get(option) ?? sections.get("DEFAULT")?.get(option) ?? "";
  const membersOf = (name: string) => {
    const sign = /^[+-]?/.exec(name)?.[0] ?? "";
    const members = sections.get("CHECKSETS")?.get(name.slice(sign.length)) ?? "";
    return namesIn(members).map((member) => (member.startsWith("-") ? member : sign + member));
  };
  const checksets = new Set(namesIn(valueOf("checksets").toLowerCase()));
  const lists = [[...checksets].flatMap(membersOf), namesIn(valueOf("checks"))];
  return [lists.flat(), namesIn(valueOf("keywords"))].map(filterOf);
}

/** Undefined when the file says nothing of the rule, as of every rule that pkgcheck lacks. */
export function isSelectedByPkgcheck(selection: PkgcheckSelection, rule: Rule): boolean | undefined {
  const { checks, code, severity } = rule;
  if (!checks) return undefined;
  const level = severity === "hint" || severity === "info" ? ["style", "info"] : [severity];
  const isNamedIn = (names: readonly string[]) => [code, "all", ...checks].some((name) => names.includes(name));
  const hasLevelIn = (names: readonly string[]) => level.some((name) => names.includes(name));
  for (const { only, added, removed } of selection) {
    const isRemoved = removed.includes(code) || checks.every((check) => removed.includes(check));
    if (isRemoved || hasLevelIn(removed)) return false;
    if (only.length > 0 && !isNamedIn([...only, ...added]) && !hasLevelIn(only)) return false;
  }
  return selection.some(({ only, added }) => isNamedIn([...only, ...added])) ? true : undefined;
}

function filterOf(names: readonly string[]): NameFilter {
  const withSign = (sign: string) => names.filter((name) => name.startsWith(sign)).map((name) => name.slice(1));
  return { only: names.filter((name) => !/^[+-]/.test(name)), added: withSign("+"), removed: withSign("-") };
}

function namesIn(value: string): string[] {
  return value.split(/[\s,]+/).filter((name) => name !== "");
}
