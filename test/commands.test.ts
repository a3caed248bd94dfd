import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { contributes } from "../package.json";

/** A call whose name starts with `run`, or `executeCommand`. An id in an assertion or a comment is no invocation. */
const INVOCATION = /\b(?:run\w*|executeCommand)(?:<[^(]*>)?\(\s*"(ebuild\.\w+)"/g;

function invokedIn(source: string): string[] {
  const code = source.replace(/^\s*(\/\/|\/?\*).*/gm, "");
  return [...code.matchAll(INVOCATION)].map(([, id]) => id!);
}

const sourcesIn = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(ending))
    .map((path) => readFileSync(join(folder, path), "utf8"));

test.each([
  ['await run<vscode.Uri>(\n"ebuild.a", 1)', ["ebuild.a"]],
  ['runFromMenu("ebuild.a"); commands.executeCommand("ebuild.b")', ["ebuild.a", "ebuild.b"]],
  ['// run("ebuild.a")\nassert(ids.includes("ebuild.b"))', []],
])("%j invokes %j", (source, ids) => expect(invokedIn(source)).toEqual(ids));

test("every editor command is invoked by its id in some editor test", () => {
  const sources = [...sourcesIn("test/editor", ".test.ts"), ...sourcesIn("test/editor", "support.ts")];
  const invoked = new Set(sources.flatMap(invokedIn));
  expect(contributes.commands.map(({ command }) => command).filter((id) => !invoked.has(id))).toEqual([]);
});
