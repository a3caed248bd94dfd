import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { DID_CHANGE_PREVIEW, PREVIEW } from "../../server/src/protocol/preview";
import { runCli, temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

test.each([
  ["{{ a }} {{ src_uri }}é\r\n\r\n", '{ "a": [1.0, null] /* c */ }', 0, "[1.0, None] é\n", ""],
  ["\n {{ a.b.c }}", "{}", 1, "", "t.tmpl:2:5: `a` is undefined."],
  ["", "[]", 1, "", "v.jsonc:1:1: The values must be one object"],
  ["{{ .Values.a }}", "{}", 1, "", "Go template"],
])("render %j with %j", async (template, values, status, stdout, message) => {
  const folder = temporaryFolder({ "t.tmpl": template, "v.jsonc": values });
  const result = await runCli(folder, ["render", "t.tmpl", "--values", "v.jsonc"]);
  expect(result).toEqual({ status, stdout, stderr: message ? expect.stringContaining(message) : "" });
});

test("render names a file that it cannot read", async () =>
  expect(await runCli(temporaryFolder(), ["render", "gone.tmpl"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("gone.tmpl"),
  }));

test("the server follows edits with a new preview, in an untrusted workspace too", async () => {
  const folder = temporaryFolder({
    "metadata/layout.conf": "masters =\n",
    "dev-python/autogen.yaml": "rule:\n  generator: pypi-simple-1\n  packages:\n    - widget\n",
  });
  const path = join(folder, "dev-python/autogen.yaml");
  const client = await startServer(folder, { initializationOptions: { trusted: false } });
  const first = await client.connection.sendRequest(PREVIEW, { uri: pathToFileURL(path).href });
  expect(first.output?.text).toContain("inherit distutils-r1");

  const next = new Promise<string | undefined>((resolve) =>
    client.connection.onNotification(DID_CHANGE_PREVIEW, ({ output }) => resolve(output?.text)),
  );
  client.setText(path, "rule:\n  generator: pypi-simple-1\n  packages:\n    - widget: {desc: Typed}\n", "yaml");
  expect(await next).toContain('DESCRIPTION="Typed"');
});
