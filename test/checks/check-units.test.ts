import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { sourceFromText } from "../../server/src/base/source-file";
import { checkUnits, MIN_UNITS_TO_CACHE } from "../../server/src/checks/check-units";
import { checkTask } from "../../server/src/checks/task";
import { findUnits } from "../../server/src/checks/units";
import { nodeFiles } from "../../server/src/host/node-files";
import { createWorkspace } from "../../server/src/repository/workspace";
import { spawnCli, temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY } from "../support/fixture";
import { memoryHost, type Files } from "../support/memory-host";

const XML = CLEAN_REPOSITORY["app-misc/widget/metadata.xml"]!;
const packageOf = (name: string, more = ""): Files => ({
  [`${name}/${name.split("/")[1]}-1.ebuild`]: CLEAN_EBUILD + more,
  [`${name}/metadata.xml`]: XML,
});
const manifestOf = (name: string, digit: string) =>
  `DIST ${name} 1 BLAKE2B ${digit.repeat(128)} SHA512 ${digit.repeat(128)}\n`;

const REPOSITORY: Files = {
  ...CLEAN_REPOSITORY,
  ...packageOf("dev-python/bystander"),
  "licenses/Rare": "Another licence.\n",
  "profiles/profiles.desc": "amd64 default stable\n",
  "profiles/default/make.defaults": 'ARCH="amd64"\n',
  "profiles/use.desc": "gui - Build the window\n",
  "eclass/flags.eclass": 'IUSE="gui"\n',
  "eclass/tools.eclass": "tools_run() { :; }\n",
  "eclass/spare.eclass": "spare_run() { :; }\n",
  ...packageOf("dev-libs/lib", "inherit flags\n"),
  "dev-libs/lib/Manifest": manifestOf("lib-1.tar.gz", "a"),
  ...packageOf("app-misc/first", 'RDEPEND="dev-libs/lib[gui]"\n'),
  ...packageOf("app-misc/second", 'RDEPEND="dev-libs/lib[gui]"\n'),
  ...packageOf("app-misc/needy", 'RDEPEND="dev-python/later"\nLICENSE+=" Rare"\n'),
  ...packageOf(
    "app-misc/builder",
    'inherit tools\nPATCHES=( "${FILESDIR}/a.patch" )\nsrc_compile() {\n\ttools_run\n\tlater_run\n}\n',
  ),
  "app-misc/builder/files/a.patch": "--- a/a\n+++ b/a\n",
};

const EDITS: [title: string, files: Record<string, string | null>, code: string, rechecked: string[] | "all"][] = [
  [
    "an ebuild",
    { "app-misc/first/first-1.ebuild": `${CLEAN_EBUILD}KEYWORDS="~nowhere"\n` },
    "UnknownKeywords",
    ["first"],
  ],
  ["an eclass", { "eclass/tools.eclass": 'tools_run() { die "no tools"; }\n' }, "BuildDies", ["builder"]],
  [
    "a dependency's eclass",
    { "eclass/flags.eclass": 'IUSE=""\n' },
    "NonsolvableDepsInStable",
    ["first", "second", "lib"],
  ],
  [
    "an eclass that is not inherited",
    { "eclass/spare.eclass": "later_run() { :; }\n" },
    "MissingInherits",
    ["builder"],
  ],
  [
    "a dependency",
    { "dev-libs/lib/lib-1.ebuild": `${CLEAN_EBUILD}inherit flags\nKEYWORDS="~x86"\n` },
    "NonsolvableDepsInStable",
    ["first", "second", "lib"],
  ],
  ["a removed dependency", { "dev-libs/lib": null }, "NonexistentDeps", ["first", "second"]],
  ["a new dependency", packageOf("dev-python/later") as Record<string, string>, "NonexistentDeps", ["needy", "later"]],
  ["a removed patch", { "app-misc/builder/files/a.patch": null }, "MissingFilesdirFile", ["builder"]],
  ["the last user of a licence", { "app-misc/needy/needy-1.ebuild": CLEAN_EBUILD }, "UnusedLicenses", ["needy"]],
  ["a Manifest", { "app-misc/first/Manifest": manifestOf("lib-1.tar.gz", "b") }, "ConflictingChksums", ["first"]],
  ["a profile", { "profiles/default/use.mask": "gui\n" }, "NonsolvableDepsInStable", "all"],
  ["the configuration", { ".ebuildkit.jsonc": '{ "rules": { "NonexistentDeps": "off" } }' }, "NonexistentDeps", "all"],
];

/** On the real disk, whose times decide what is read again. */
function checkout() {
  const [root, cacheDirectory] = [temporaryFolder(REPOSITORY), temporaryFolder()];
  const cachePath = () => join(cacheDirectory, "checks", readdirSync(join(cacheDirectory, "checks"))[0]!);
  function edit(files: Record<string, string | null>) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      if (text === null) rmSync(join(root, path), { recursive: true });
      else writeFileSync(join(root, path), text);
    }
  }
  /** By default the run begins a while after the last edit. */
  async function check({
    usesCache = true,
    buildId = "one",
    pauseMs = 5000,
    target = "",
    unsaved = {} as Files,
    onOutcome = () => {},
  } = {}) {
    const workspace = createWorkspace(
      memoryHost({}, { files: nodeFiles, cacheDirectory, now: () => new Date(Date.now() + pauseMs) }),
    );
    for (const [path, text] of Object.entries(unsaved))
      workspace.setOpenDocument(sourceFromText(join(root, path), text as string));
    const { run } = checkTask;
    const rechecked: string[] = [];
    checkTask.run = (each, job) => {
      if (job.unit.kind === "package") rechecked.push(job.unit.path.split("/").at(-1)!);
      return run(each, job);
    };
    try {
      const findings: string[] = [];
      const units = findUnits(workspace, join(root, target));
      for await (const { results } of checkUnits(workspace, units, { options: {}, usesCache, buildId })) {
        findings.push(...results.map((result) => JSON.stringify(result)));
        onOutcome();
      }
      return { findings, rechecked };
    } finally {
      checkTask.run = run;
    }
  }
  return { root, cacheDirectory, cachePath, edit, check };
}

const withCode = (findings: string[], code: string) => findings.filter((finding) => finding.includes(`"${code}"`));

describe("a second check", () => {
  it.each(EDITS)(
    "equals a fresh one after a change to %s, and redoes only what depends on it",
    async (_, files, code, expected) => {
      const { edit, check } = checkout();
      const before = await check();
      edit(files);
      const after = await check();
      expect(after.findings).toEqual((await check({ usesCache: false })).findings);
      expect(withCode(after.findings, code)).not.toEqual(withCode(before.findings, code));
      expect(after.rechecked).toEqual(expected === "all" ? before.rechecked : expected);
      expect(await check()).toEqual({ findings: after.findings, rechecked: [] });
    },
  );

  it("goes by content: not by a file's time, nor by a package or a file that nothing depends on", async () => {
    const { root, edit, check } = checkout();
    await check();
    edit({
      "eclass/flags.eclass": 'IUSE="gui"\n',
      "notes.txt": "",
      ...(packageOf("dev-libs/other") as Record<string, string>),
    });
    expect((await check()).rechecked).toEqual(["other"]);

    const path = join(root, "app-misc/first/first-1.ebuild");
    const { atime, mtime } = statSync(path);
    writeFileSync(path, readFileSync(path, "utf8").replace("MIT", "MTI"));
    utimesSync(path, atime, mtime);
    expect(withCode((await check()).findings, "UnknownLicense")).toHaveLength(1);
  });

  it("follows a link that is pointed elsewhere", async () => {
    const { root, edit, check } = checkout();
    edit({
      "eclass/kind": "tools_run() { :; }\n",
      "eclass/cruel": "tools_run() { die; }\n",
      "eclass/tools.eclass": null,
    });
    symlinkSync("kind", join(root, "eclass/tools.eclass"));
    await check();
    symlinkSync("cruel", join(root, "eclass/next"));
    renameSync(join(root, "eclass/next"), join(root, "eclass/tools.eclass"));
    expect(withCode((await check()).findings, "BuildDies")).toHaveLength(1);
  });

  it("does not keep what was changed while the first one ran", async () => {
    const { edit, check } = checkout();
    await new Promise((resolve) => setTimeout(resolve, 40));
    const broken = { "app-misc/builder/builder-1.ebuild": `${CLEAN_EBUILD}KEYWORDS="~nowhere"\n` };
    await check({ pauseMs: 0, onOutcome: () => edit(broken) });
    const { findings, rechecked } = await check();
    expect(withCode(findings, "UnknownKeywords")).toHaveLength(1);
    expect(rechecked).not.toContain("first");
  });

  it("sees unsaved text, and does not keep what came of it", async () => {
    const { check } = checkout();
    const saved = await check();
    const unsaved = await check({ unsaved: { "eclass/tools.eclass": "tools_run() { die; }\n" } });
    expect(withCode(unsaved.findings, "BuildDies")).toHaveLength(1);
    expect((await check()).findings).toEqual(saved.findings);
  });

  it("of a part shares the cache, and drops what it finds to be out of date elsewhere", async () => {
    const { edit, check } = checkout();
    await check();
    edit({ "eclass/flags.eclass": 'IUSE="nothing"\n' });
    expect((await check({ target: "app-misc" })).rechecked).toEqual(["first", "second"]);
    expect(await check()).toEqual({ findings: (await check({ usesCache: false })).findings, rechecked: ["lib"] });
  });

  it("only takes longer with a cache that is damaged, of another build or repository, or cannot be written", async () => {
    const [{ cacheDirectory, cachePath, check }, other] = [checkout(), checkout()];
    const fresh = await check();
    await other.check();
    const whole = readFileSync(cachePath());
    const altered = Buffer.from(whole.toString("latin1").replace("NonexistentDeps", "NonexistentDepz"), "latin1");
    for (const content of ["", whole.subarray(0, whole.length / 2), altered, readFileSync(other.cachePath())]) {
      writeFileSync(cachePath(), content);
      expect(await check()).toEqual(fresh);
    }
    expect(await check({ buildId: "two" })).toEqual(fresh);
    rmSync(join(cacheDirectory, "checks"), { recursive: true });
    writeFileSync(join(cacheDirectory, "checks"), "");
    expect(await check()).toEqual(fresh);
  });
});

it("logs the same inputs for a unit whatever was checked before it", async () => {
  const root = temporaryFolder({
    ...REPOSITORY,
    "profiles/package.use.mask": "dev-libs/lib gui\n",
    "profiles/default/package.use": "dev-libs/lib gui\n",
  });
  const host = memoryHost({}, { files: nodeFiles });
  const units = findUnits(createWorkspace(host), root).filter(({ kind }) => kind !== "repository");
  async function inputsIn(order: typeof units) {
    const workspace = createWorkspace(host, {}, [root]);
    const inputs: Record<string, string[]> = {};
    for (const unit of order) {
      const recorded = await checkTask.run(workspace, {
        unit,
        options: { allRules: true },
        fixes: "count",
        summarises: true,
      });
      inputs[unit.path] = recorded.inputs.toSorted();
    }
    return inputs;
  }
  expect(await inputsIn(units.toReversed())).toEqual(await inputsIn(units));
});

it("gives the same from commands that write the cache at once, and keeps none under --no-cache", async () => {
  const more = Array.from({ length: MIN_UNITS_TO_CACHE }, (_, index) => packageOf(`app-misc/more${index}`));
  const [root, cache] = [temporaryFolder(Object.assign({}, REPOSITORY, ...more)), temporaryFolder()];
  const check = (...flags: string[]) => spawnCli(root, ["check", ...flags], { XDG_CACHE_HOME: cache });
  const fresh = await check("--no-cache");
  expect(fresh.stdout).toContain("NonexistentDeps");
  expect(readdirSync(join(cache, "ebuildkit"))).not.toContain("checks");
  expect(await Promise.all([check(), check()])).toEqual([fresh, fresh]);
  expect(readdirSync(join(cache, "ebuildkit/checks"))).toHaveLength(1);
  expect(await check()).toEqual(fresh);
});
