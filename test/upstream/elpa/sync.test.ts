import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, temporaryFolder } from "../../support/cli";
import { archivePages, EMACS_MASTER, type EmacsPackage } from "../../support/emacs-archive";
import { serve } from "../../support/loopback";
import { indexPages } from "../../support/python-index";
import { ebuildAt, generate, setUp } from "./support";

const OTHERS = [{ name: "cog", version: "2.0" }, { name: "gear" }];
const withoutUrl = (ebuild: string) => ebuild.replace(/127\.0\.0\.1:\d+/, "");

async function tracked(first: EmacsPackage) {
  const setup = await setUp([first, ...OTHERS]);
  const plan = await setup.generate({ track: true });
  plan.apply();
  return { ...setup, first: plan };
}

test.for<[string, EmacsPackage, EmacsPackage]>([
  ["new requirements", {}, { requires: { emacs: "28.1", gear: "0", cog: "1.0" } }],
  [
    "other requirements",
    { requires: { emacs: "27.1", cog: "1.0", gear: "0" } },
    { requires: { emacs: "29.1", cog: "2.0" } },
  ],
  ["a tar file in place of one file", {}, { files: { Makefile: "test:", "README.md": "", "shapes/round": "" } }],
  ["fewer files", { files: { "README.md": "", "shapes/round": "" } }, { files: {} }],
  ["a pre-release", { files: {} }, { version: "1.1pre2", files: {} }],
  ["a release after a snapshot", { version: "1.0snapshot3" }, {}],
  ["another licence", {}, { notice: ";; SPDX-License-Identifier: MIT" }],
])("a sync to %s gives what would be generated", async ([, before, changed]) => {
  const { publish, sync } = await tracked(before);
  const next = [{ version: "1.1", ...changed }, ...OTHERS];
  await publish(next);
  const [synced, generated] = [await sync(), await generate(next)];
  expect(withoutUrl(synced.ebuild)).toBe(withoutUrl(generated.ebuild));
  expect(synced.written["widget/Manifest"]).toContain(/^DIST \S+ \d+/.exec(generated.written["widget/Manifest"]!)![0]);
  expect([synced.failures, synced.conflicts, synced.followUps]).toEqual([[], [], []]);
});

test("a sync keeps what the maintainer wrote, and says what it could not carry", async () => {
  const { host, first, publish, sync } = await tracked({ files: { "README.md": "" } });
  const edited = first.ebuild.replace('DOCS="README.md"', 'DOCS="README.md mine"').replace("~amd64", "~amd64 ~x86");
  host.files.write(ebuildAt("widget-1.0"), Buffer.from(edited));
  await publish([{ version: "1.1", code: ";;;###autoload\n(defun widget ())", files: { "README.org": "" } }]);
  const { field, written, followUps } = await sync();
  expect([field("KEYWORDS"), field("DOCS")]).toEqual(["~amd64 ~x86", "README.md mine"]);
  expect(Object.keys(written)).toEqual(["widget/widget-1.1.ebuild", "widget/Manifest"]);
  expect(followUps?.map(({ at }) => at)).toEqual(["DOCS", "SITEFILE"]);
});

test("without the old release, a sync only adds requirements", async () => {
  const { host, publish, sync } = await tracked({ requires: { gear: "0" }, files: { "README.md": "" } });
  host.files.remove(host.cacheDirectory);
  await publish([{ version: "1.1", requires: { cog: "2" }, files: {} }, ...OTHERS]);
  const { field, ebuilds, followUps } = await sync();
  expect([field("RDEPEND"), ebuilds.sort()]).toEqual([">=app-emacs/cog-2 app-emacs/gear", ["cog-2.0", "widget-1.1"]]);
  expect(followUps?.map(({ message }) => message)).toEqual([
    expect.stringMatching(/no longer has 1\.0.* Compare DOCS/),
  ]);
});

test("a version that Emacs takes for the same is current", async () => {
  const { publish, sync } = await tracked({});
  await publish([{ version: "1.0.0" }]);
  expect((await sync()).changes).toEqual([]);
});

test("one list keeps packages of the three public archives and of PyPI current", async () => {
  const archives = async (version: string) => ({
    ...(await archivePages([{ name: "cog", version }], "/elpa.gnu.org/packages/")),
    ...(await archivePages([{ version, requires: { cog: "1.0" } }], "/elpa.nongnu.org/nongnu/")),
    ...(await archivePages([{ name: "gear", version }, { version: "9" }], "/stable.melpa.org/packages/")),
  });
  const server = await serve(await archives("1.0"));
  const index = await serve(await indexPages([{ name: "spring", version: "3" }]));
  const root = temporaryFolder({
    ...EMACS_MASTER,
    ".ebuildkit.jsonc": '{\n  // Mine.\n  "pypi": { "packages": ["spring"] }\n}\n',
  });
  const run = async (...args: string[]) => {
    const { status, stdout, stderr } = await runCli(root, [...args, "--stand-in", server.url]);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const ebuildsIn = (output: string) => output.match(/[\w.-]+(?=\.ebuild$)/gm);
  expect(ebuildsIn(await run("elpa", "widget", "--track"))).toEqual(["widget-1.0", "cog-1.0"]);
  expect(ebuildsIn(await run("elpa", "gear", "--track", "--archive", "melpa-stable"))).toEqual(["gear-1.0"]);
  expect(readFileSync(join(root, ".ebuildkit.jsonc"), "utf8")).toContain("// Mine.");
  expect(await run("outdated", "--json", ".")).toBe("");

  Object.assign(server.routes, await archives("1.10"));
  const outdated = (await run("outdated", "--json", ".")).trim().split("\n");
  expect(outdated.map((line) => JSON.parse(line) as unknown)).toMatchObject(
    ["cog", "gear", "widget"].map((name) => ({
      package: `app-emacs/${name}`,
      current: "1.0",
      newest: "1.10",
      source: `elpa:${name}`,
    })),
  );
  expect(ebuildsIn(await run("sync", "--index-url", index.url))?.sort()).toEqual([
    "gear-1.10",
    "spring-3",
    "widget-1.10",
  ]);
});
