import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { loadAllRules } from "../server/src/checks/registry";

export const CHECKS = "server/src/checks";

/** The file that defines each rule, by the rule's code. */
export async function ruleSources(): Promise<Map<string, string>> {
  const paths = readdirSync(CHECKS, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${CHECKS}/${name.replaceAll("\\", "/")}`);
  const files = await Promise.all(
    paths.map(async (path) => {
      const exported = Object.values((await import(pathToFileURL(path).href)) as object).flat() as unknown[];
      return { path, exported, text: readFileSync(path, "utf8") };
    }),
  );
  // A code may be put together from parts. Of the files that export such a rule, the longer lists only gather it.
  files.sort((left, right) => left.exported.length - right.exported.length);
  return new Map(
    (await loadAllRules()).map((rule) => {
      const file =
        files.find(({ text }) => text.includes(`code: "${rule.code}",`)) ??
        files.find(({ exported }) => exported.includes(rule));
      if (!file) throw new Error(`No file of ${CHECKS} defines ${rule.code}.`);
      return [rule.code, file.path];
    }),
  );
}
