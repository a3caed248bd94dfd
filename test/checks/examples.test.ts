import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { CORE_RULES } from "../../server/src/checks/registry";
import { PROFILE_FILES } from "../analysis/dry-run/support";
import { CLEAN_REPOSITORY, reportsIn, WIDGET_EBUILD, workspaceOf } from "../support/findings";

/** Small eclasses and packages of our own, under the names that the examples use. */
const MASTER = "test/support/example-master";

const masterFiles = Object.fromEntries(
  readdirSync(MASTER, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => `${parentPath}/${name}`)
    .map((path) => [path.slice(MASTER.length + 1), readFileSync(path, "utf8")]),
);

it.each(CORE_RULES.filter(({ example }) => example))("the examples of $code", async ({ code, example }) => {
  const codesIn = async (lines: string) => {
    const ebuild = `${lines.startsWith("EAPI=") ? "" : "EAPI=8\n"}${lines}\nSLOT="0"\n`;
    const files = { ...CLEAN_REPOSITORY, ...PROFILE_FILES, ...masterFiles, [WIDGET_EBUILD]: ebuild };
    return [...new Set((await reportsIn(workspaceOf("", { files }), [code])).map((report) => report.code))];
  };
  expect([await codesIn(example!.wrong), await codesIn(example!.right)]).toEqual([[code], []]);
});
