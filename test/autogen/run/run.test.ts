import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { readLastRun } from "../../../server/src/autogen/last-run";
import { autogenRepository, push, script, SCRIPT, TEMPLATE } from "../../support/autogens";

const EBUILD = "app-misc/tool/tool-1.ebuild";
const MANIFEST = "app-misc/tool/Manifest";
const WITH_FILE = script(push('artifacts=[hub.Artifact(url="https://example.org/a.zip")]'));
const FILE = { "/example.org/a.zip": "content" };
const hash = (name: string) => createHash(name).update("content").digest("hex");
const DIST = `DIST a.zip 7 BLAKE2B ${hash("blake2b512")} SHA512 ${hash("sha512")}\n`;
const OLD = "DIST old.zip 1 BLAKE2B aa SHA512 bb\n";
const ebuildWith = (sources: string) => `EAPI=8\nSRC_URI="${sources}"\n`;

test("a run plans the ebuild and Manifest, writes neither, and leaves its values for the preview", async () => {
  const { run, read, workspace, root } = await autogenRepository(
    { [SCRIPT]: WITH_FILE, [TEMPLATE]: "{{ src_uri }}\n" },
    FILE,
  );
  expect((await run()).files).toEqual({ [EBUILD]: "https://example.org/a.zip -> a.zip", [MANIFEST]: DIST });
  expect([read(EBUILD), read(MANIFEST)]).toEqual([undefined, undefined]);
  expect(readLastRun(workspace.host, `${root}/${SCRIPT}`).map(({ values }) => values.get("version"))).toEqual(["1"]);
  expect(readdirSync(`${workspace.host.cacheDirectory}/autogen/scratch`)).toEqual([]);
});

test.each([
  ["goes when nothing needs it", { [TEMPLATE]: ebuildWith("{{ src_uri }}") }, DIST],
  [
    "stays for an older ebuild",
    { [TEMPLATE]: ebuildWith("{{ src_uri }}"), "app-misc/tool/tool-0.ebuild": "" },
    DIST + OLD,
  ],
  ["stays when the template names it", { [TEMPLATE]: ebuildWith("{{ src_uri }} old.zip") }, DIST + OLD],
  ["stays when SRC_URI is not known", { [TEMPLATE]: ebuildWith("$(unknown)") }, DIST + OLD],
])("an old line of the Manifest %s", async (_, files, expected) => {
  const { run } = await autogenRepository({ [SCRIPT]: WITH_FILE, [MANIFEST]: OLD, ...files }, FILE);
  expect((await run()).files[MANIFEST]).toBe(expected);
});

test("a distfile's name cannot add a line to the Manifest", async () => {
  const text = script(push('artifacts=[hub.Artifact("https://example.org/a.zip", final_name="a 1\\nDIST b")]'));
  const { run } = await autogenRepository({ [SCRIPT]: text, [TEMPLATE]: "" }, FILE);
  const outcome = await run().then(({ failures }) => failures.join(), String);
  expect(outcome).toMatch(/name of a (dist)?file/);
});

test("a thick Manifest lists the new ebuild too", async () => {
  const files = { [SCRIPT]: WITH_FILE, [TEMPLATE]: "content", "metadata/layout.conf": "masters =\n" };
  const { run } = await autogenRepository(files, FILE);
  expect((await run()).files[MANIFEST]).toContain(DIST + DIST.replace("DIST a.zip", "EBUILD tool-1.ebuild"));
});

test("a changed distfile and one without an artifact are warned of", async () => {
  const files = { [TEMPLATE]: ebuildWith("{{ src_uri }} b.zip"), [MANIFEST]: OLD.replace("old", "a") };
  const { run } = await autogenRepository({ [SCRIPT]: WITH_FILE, ...files }, FILE);
  expect((await run()).warnings).toEqual([
    "a.zip has changed since the Manifest recorded it.",
    "The Manifest of tool lacks b.zip: in SRC_URI, but not among the artifacts.",
  ]);
});

test.each([
  ["an exception", script("x = 1", "x / 0"), `${SCRIPT}:3: ZeroDivisionError: division by zero`],
  ["an exception in a library", script("import json", 'json.loads("")'), `${SCRIPT}:3: JSONDecodeError`],
  ["a syntax error", script("x = 1", "x = = 2"), `${SCRIPT}:3: SyntaxError: invalid syntax`],
  [
    "a missing module",
    `\nimport no_such_one.part\n${script("pass")}`,
    /:2: .* no_such_one .* -m pip install no_such_one`/,
  ],
  ["an empty iterator", script("x = 1", "next(iter([]))"), `${SCRIPT}:3: StopIteration`],
  ["exit", script("raise SystemExit(0)"), `${SCRIPT}:2: The autogen called exit(0).`],
  ["a cancelled task", script("import asyncio", "raise asyncio.CancelledError"), `${SCRIPT}:3: CancelledError`],
  ["no entry point", "def generate(): pass", `${SCRIPT}:1: autogen.py must define \`async def generate`],
  [
    "a missing distfile",
    script("pass", push('artifacts=[hub.Artifact("https://example.org/b")]')),
    /:3: .*404 Not Found/,
  ],
  ["no version", script("hub.BreezyBuild(**pkginfo)"), `${SCRIPT}:2: BreezyBuild was given no version.`],
  ["a bad version", script(push().replace('"1"', '"../1"')), '"../1" is not a valid version for tool.'],
  ["a missing template", script(push('template="no.tmpl"')), "no.tmpl is missing or cannot be read."],
  ["a broken template", script(push('template_text="\\n{{ a.b }}"')), "Line 2 of template_text: "],
])("%s fails the whole run, at its line", async (_, text, expected) => {
  const sound = { "app-misc/other/autogen.py": script(push('template_text="x"')) };
  const { run } = await autogenRepository({ [SCRIPT]: text, [TEMPLATE]: "", ...sound });
  const { failures, files } = await run();
  expect(failures).toEqual([
    typeof expected === "string" ? expect.stringContaining(expected) : expect.stringMatching(expected),
  ]);
  expect(files).toEqual({});
});

test("an error in a template is at the template's line", async () => {
  const { run } = await autogenRepository({ [SCRIPT]: script(push()), [TEMPLATE]: "\n\n{{ a.b }}" });
  expect((await run()).failures).toEqual([expect.stringContaining(`${TEMPLATE}:3 ${SCRIPT}:1: `)]);
});

test("two autogens cannot make one package", async () => {
  const rival = script('pkginfo["name"] = "tool"', push('template_text="x"'));
  const { run } = await autogenRepository({ [SCRIPT]: script(push()), [TEMPLATE]: "", "app-misc/a/autogen.py": rival });
  expect((await run()).failures).toEqual([expect.stringContaining("app-misc/tool is also generated by")]);
});

const OWN_PROCESS = { python: "python3" };

test("what an autogen prints is logged, and it does not see the token", async () => {
  vi.stubEnv("GITHUB_TOKEN", "made-up");
  const text = script(
    'print(__import__("os").environ.get("GITHUB_TOKEN"), "é")',
    'hub.pkgtools.model.log.info("b")',
    push(),
  );
  const { log } = await (await autogenRepository({ [SCRIPT]: text, [TEMPLATE]: "" }, {}, OWN_PROCESS)).run();
  vi.unstubAllEnvs();
  expect(log).toEqual(["None é", "INFO: b"]);
});

test.each([
  [script("while True: pass"), { ...OWN_PROCESS, timeoutSeconds: 0.5 }, "The autogen was stopped after 0.5 s."],
  [script("pass"), {}, "The run made no ebuild."],
  [script('__import__("os")._exit(3)'), OWN_PROCESS, "python3 ended early, with status 3."],
  [script("pass"), { python: "no-such-python" }, "Install Python, or name it"],
])("%s with %o is refused", async (text, settings, message) => {
  const { run } = await autogenRepository({ [SCRIPT]: text }, {}, settings);
  await expect(run()).rejects.toThrow(message);
});

test("cancelling ends the autogen and the programs that it started", async () => {
  const { run, server } = await autogenRepository(
    {
      [SCRIPT]: script(
        "import subprocess, sys",
        `subprocess.run([sys.executable, "-c", "import sys, urllib.request as r; r.build_opener(r.ProxyHandler({})).open(sys.argv[1])", await hub.pkgtools.fetch.get_page("https://example.org/")])`,
      ),
    },
    {},
    OWN_PROCESS,
  );
  const controller = new AbortController();
  server.routes["/example.org/"] = `${server.url}/held`;
  const childIsGone = new Promise((resolve) => {
    server.routes["/held"] = ({ socket }) => {
      socket.on("close", resolve);
      controller.abort(new Error("cancelled"));
      return undefined;
    };
  });
  await expect(run({}, controller.signal)).rejects.toThrow("cancelled");
  await childIsGone;
});
