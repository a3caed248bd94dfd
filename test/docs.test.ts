import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { COMMAND_REFERENCE_PATH, commandReference } from "../scripts/command-reference";
import { RULE_REFERENCE_PATH, ruleReference } from "../scripts/rule-reference";

const read = (path: string) => readFileSync(path, "utf8");

it.for([
  [RULE_REFERENCE_PATH, ruleReference],
  [COMMAND_REFERENCE_PATH, commandReference],
] as const)("%s is what `npm run docs` writes", async ([path, write]) => expect(read(path)).toBe(await write()));

const anchorsOf = (path: string) =>
  Array.from(read(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

it.for(["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)])(
  "the links of %s lead somewhere",
  (page) => {
    const prose = read(page).replace(/```[^]*?```|`[^`]*`/g, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);
