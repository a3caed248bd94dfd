import { format } from "prettier";
import { loadAllRules, RULE_GROUPS } from "../server/src/checks/registry";
import type { Rule } from "../server/src/checks/rule";
import { FUNTOO } from "../server/src/repository/dialect";
import { CHECKS, ruleSources } from "./rule-sources";

export const RULE_REFERENCE_PATH = "docs/rules.md";

/** The text of the page that findings link to. A rule's anchor is its code in lower case. */
export async function ruleReference(): Promise<string> {
  const all = await loadAllRules();
  const sources = await ruleSources();
  const grouped = new Set(Object.values(RULE_GROUPS).flat());
  const groups = Object.entries({ ...RULE_GROUPS, Autogens: all.filter((rule) => !grouped.has(rule)) });
  const fixable = all.filter(({ fixHelp }) => fixHelp).length;
  const parts = [
    "# Rules",
    "<!-- Written by `npm run docs` from server/src/checks/. -->",
    `There are ${all.length} rules, and ${fixable} of them have a quick fix. One that names a pkgcheck check has that ` +
      "program's keyword as its code. [Checking](checking.md) says how to switch a rule on or off.",
    ...groups.flatMap(([title, rules]) => [
      `## ${title}`,
      ...rules
        .toSorted((left, right) => left.code.localeCompare(right.code, "en"))
        .flatMap((rule) => describe(rule, sources.get(rule.code) ?? CHECKS)),
    ]),
  ];
  return format(parts.join("\n\n"), { parser: "markdown" });
}

function describe(rule: Rule, source: string): string[] {
  const { code, severity, help, fixHelp, example, reference, checks, isOptional, isGentooOnly } = rule;
  const facts = [
    severity,
    isOptional && "off by default",
    isGentooOnly && "only in ::gentoo",
    FUNTOO.disabledRules.includes(code) && "off in Funtoo repositories",
    FUNTOO.demotedRules[code] && `${FUNTOO.demotedRules[code]} in Funtoo repositories`,
    checks && `pkgcheck's ${checks.join(", ")}`,
    `[${source.slice(CHECKS.length + 1)}](../${source})`,
  ];
  return [
    `### ${code}`,
    `_${facts.filter(Boolean).join(" · ")}_`,
    reference ? `${help} [Reference](${reference})` : help,
    ...(example ? ["```sh\n" + `# Wrong\n${example.wrong}\n\n# Right\n${example.right}` + "\n```"] : []),
    ...(fixHelp ? [`Quick fix: ${fixHelp}`] : []),
  ];
}
