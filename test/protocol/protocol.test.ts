import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";

const FOLDER = "server/src/protocol";

const modules = await Promise.all(
  readdirSync(FOLDER).map((name) => import(resolve(FOLDER, name)) as Promise<Record<string, { method?: string }>>),
);
const messages = modules.flatMap((module) =>
  Object.entries(module).flatMap(([name, { method }]) => (method === undefined ? [] : [{ name, method }])),
);

test("the manual has a row for each request and notification, and for no other", () => {
  const rows = readFileSync("docs/other-editors.md", "utf8").matchAll(/^\| `(ebuild\/\w+)`/gm);
  expect(messages).toContainEqual({ name: "PREVIEW", method: "ebuild/preview" });
  expect([...rows].map(([, method]) => method).sort()).toEqual(messages.map(({ method }) => method).sort());
});

test("what the client shares with the server brings neither the interpreter nor a library", async () => {
  const { metafile } = await build({
    entryPoints: [`${FOLDER}/shared.ts`],
    bundle: true,
    platform: "node",
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain("server/src/base/paths.ts");
  expect(
    inputs.filter((path) => /node_modules|\/(analysis|checks|features|jinja)\/|\/shell\/(?!quoting)/.test(path)),
  ).toEqual([]);
});
