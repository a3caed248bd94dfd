import {
  EXAMPLE_COMMIT_MESSAGE,
  EXAMPLE_EBUILD,
  filesOfSide,
  type Example,
  type ExampleAnswer,
  type ExampleFiles,
} from "../server/src/checks/example";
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
    `There are ${all.length} rules, and ${fixable} of them have a quick fix. A rule that pkgcheck also has uses ` +
      "pkgcheck's keyword as its code. The line under each code gives the rule's severity, where it is off, the " +
      "pkgcheck check that it belongs to, and its file in `server/src/checks/`. [Checking](checking.md) says how to switch a rule on " +
      "or off.",
    "Every rule has a wrong and a right example, and the tests run both. The examples take place in an overlay " +
      `whose master is \`../gentoo\`. One that names no file shows lines of \`${EXAMPLE_EBUILD}\`. They leave out ` +
      "what does not matter, such as an ebuild's other variables or the root element of a metadata.xml, and their " +
      "hashes are shortened. Something that is invisible or too long to print is named in brackets, as in `⟨CR⟩`.",
    ...groups.flatMap(([title, rules]) => [
      `## ${title}`,
      ...rules
        .toSorted((left, right) => left.code.localeCompare(right.code, "en"))
        .flatMap((rule) => describe(rule, sources.get(rule.code) ?? CHECKS)),
    ]),
  ];
  return `${parts.join("\n\n")}\n`;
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
    `\`${source.slice(CHECKS.length + 1)}\``,
  ];
  return [
    `### ${code}`,
    `_${facts.filter(Boolean).join(" · ")}_`,
    reference ? `${help} See [${titleOf(reference)}](${reference}).` : help,
    ...describeExample(example),
    ...(fixHelp ? [`Quick fix: ${fixHelp}`] : []),
  ];
}

const TITLES: readonly (readonly [url: RegExp, title: string])[] = [
  [/.*\/eclass-reference\/([^/]+)\/.*/, "the manual of $1"],
  [/.*\/devmanual\..*/, "the devmanual"],
  [/.*\/pms\/.*/, "the Package Manager Specification"],
  [/.*\/policy-guide\/.*#pg(\d+)/, "policy $1 of the Gentoo Policy Guide"],
  [/.*\/python\/guide\/.*/, "the Gentoo Python Guide"],
  [/.*\/glep-0*(\d+).*/, "GLEP $1"],
];

function titleOf(url: string): string {
  const [pattern, title] = TITLES.find(([each]) => each.test(url)) ?? [];
  if (!pattern || !title) throw new Error(`${url} is in none of the manuals that rules link to.`);
  return url.replace(pattern, title);
}

function describeExample(example: Example): string[] {
  const { given = {}, before = {}, answers = {} } = example;
  const [wrong, right] = [filesOfSide(example, "wrong"), filesOfSide(example, "right")];
  const namesFiles = [given, before, wrong, right].flatMap(Object.keys).some((path) => path !== EXAMPLE_EBUILD);
  const show = (label: string, files: ExampleFiles) =>
    Object.entries(files).flatMap(([path, text], index) => {
      const place = path === EXAMPLE_COMMIT_MESSAGE ? "the commit message" : `\`${path}\``;
      const caption = index > 0 ? `and ${place}:` : namesFiles ? `**${label}**, ${place}:` : `**${label}**:`;
      return [caption, `\`\`\`${languageOf(path)}\n${text}\n\`\`\``];
    });
  const removals = (side: ExampleFiles) =>
    Object.keys(before).flatMap((path) => (path in side ? [] : `and \`${path}\` is gone.`));
  const served = Object.entries(answers).map(([url, answer]) => `\`${url}\` ${describeAnswer(answer)}`);
  return [
    ...(served.length > 0 ? [`**Given** that ${served.join(", and ")}:`] : []),
    ...show("Given", given),
    ...show("Before the change", before),
    ...show("Wrong", wrong),
    ...removals(wrong),
    ...show("Right", right),
    ...removals(right),
  ];
}

function describeAnswer(answer: ExampleAnswer): string {
  if (typeof answer === "number") return `answers with the status ${answer}`;
  return typeof answer === "string" ? `has an ${answer}` : `redirects permanently to \`${answer.movedTo}\``;
}

function languageOf(path: string): string {
  if (/\.(ebuild|eclass|tmpl|defaults)$/.test(path)) return "sh";
  return /\.(xml|ya?ml|jsonc)$/.exec(path)?.[1] ?? "text";
}
