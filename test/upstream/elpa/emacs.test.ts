import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { compareVersions } from "../../../server/src/pms/version";
import { firstEmacsWith } from "../../../server/src/upstream/elpa/emacs/builtins";
import {
  compareVersionLists,
  joinVersion,
  pvOf,
  versionListOf,
  versionListOfPv,
} from "../../../server/src/upstream/elpa/emacs/versions";
import { runCli, temporaryFolder } from "../../support/cli";
import { EMACS_MASTER, packageFile, type EmacsPackage } from "../../support/emacs-archive";
import { serve } from "../../support/loopback";

const hasEmacs = spawnSync("emacs", ["--version"]).status === 0;

const PACKAGES: EmacsPackage[] = [
  {
    requires: { emacs: "27.1", "cl-lib": "0.5", seq: "2.20", cog: "2.0beta1" },
    summary: 'Draws "widgets" for $USER, naïvely',
    code: "(require 'cog)\n;;;###autoload\n(defun widget-draw () (interactive))",
    files: { "README.md": "", "shapes/round.txt": "o" },
  },
  { name: "cog", version: "2.0pre1", requires: { "gear+": "0" } },
  { name: "gear+", version: "0.3snapshot7" },
  { name: "unused" },
];

const ENDINGS = [
  "",
  "alpha",
  "alpha2",
  "-beta.",
  "beta1",
  "beta10",
  "rc1",
  "pre2",
  "pre2.1",
  "pre2.0.1",
  "pre2.0",
  "pre1alpha1",
  "-git",
  "-3",
  "snapshot20",
  "b",
  "x1",
];
const VERSIONS = ["0.9", "1", "1.0", "1.0.0", "1.0.1", "1.05", "1.10", ".5", "20240101.1230"].flatMap((start) =>
  ENDINGS.map((ending) => start + ending),
);

interface Answers {
  emacs: string;
  installed: string[];
  lists: number[][];
  joined: string[];
  isLess: number[][];
  builtins: Record<string, number[]>;
}

// One test, since Emacs takes a second to start and compile.
test.runIf(hasEmacs)(
  "agrees with Emacs on what to install from an archive that it built, on versions and on built-ins",
  async () => {
    const sources = (await Promise.all(PACKAGES.map(packageFile))).map(([name, bytes]) => [`sources/${name}`, bytes]);
    const folder = temporaryFolder({
      ...Object.fromEntries(sources),
      "questions.json": JSON.stringify({ versions: VERSIONS }),
    });
    const printed = execFileSync("emacs", ["-Q", "--batch", "-l", resolve("test/upstream/elpa/build-archive.el")], {
      cwd: folder,
      env: { ...process.env, HOME: folder, LC_ALL: "C.UTF-8" },
      stdio: "pipe",
    });
    const answers = JSON.parse(String(printed)) as Answers;
    await expectSamePackages(join(folder, "archive"), answers);
    expectSameVersions(answers);
    expectSameBuiltins(answers);
  },
);

async function expectSamePackages(archive: string, { installed }: Answers) {
  const server = await serve(
    Object.fromEntries(readdirSync(archive).map((name) => [`/${name}`, readFileSync(join(archive, name))])),
  );
  const root = temporaryFolder(EMACS_MASTER);
  const generated = await runCli(root, ["elpa", "widget", "--archive", server.url, "--maintainer", "m@example.org"]);
  expect(generated).toMatchObject({ status: 0, stderr: "" });
  const packages = readdirSync(join(root, "app-emacs"));
  const distfiles = packages.map(
    (name) => /^DIST (\S+)\.(?:el|tar) /.exec(readFileSync(join(root, "app-emacs", name, "Manifest"), "utf8"))?.[1],
  );
  expect(distfiles.sort()).toEqual(installed.sort());
  expect(installed).toHaveLength(3);
  expect(readFileSync(join(root, "app-emacs/widget/widget-1.0.ebuild"), "utf8")).toContain(
    'DESCRIPTION="Draws \\"widgets\\" for \\$USER, naïvely"',
  );
  const checked = await runCli(root, ["check", ...packages.map((name) => `app-emacs/${name}`)]);
  expect(checked.stdout).not.toMatch(/\[\w+\]/);
  expect(checked.status).toBe(0);
  const { stdout } = await runCli(root, ["dry-run", "--json", "app-emacs/cog/cog-2.0_pre1.ebuild"]);
  expect(stdout).toMatch(/"cp","[^"]*\/cog-2\.0pre1\.el","cog\.el"/);
}

function expectSameVersions({ lists, joined, isLess }: Answers) {
  expect(VERSIONS.map((text) => versionListOf(text) ?? [])).toEqual(lists);
  const valid = lists.filter((list) => list.length > 0);
  expect(valid.map(joinVersion)).toEqual(joined);
  expect(valid.map((left) => valid.map((right) => Number(compareVersionLists(left, right) < 0)))).toEqual(isLess);
  expect(valid.filter((list) => compareVersionLists(versionListOfPv(pvOf(list)!)!, list) !== 0)).toEqual([]);
  // Each version gets its PV beside the ebuild of each other one.
  const misordered = valid.flatMap((there, left) =>
    valid.flatMap((added, right) => {
      const present = pvOf(there)!;
      const order = compareVersions(present, pvOf(added, [present])!);
      return order === isLess[right]![left]! - isLess[left]![right]! ? [] : `${joined[left]} ${joined[right]}`;
    }),
  );
  expect(misordered).toEqual([]);
}

function expectSameBuiltins({ emacs, builtins }: Answers) {
  const running = versionListOf(emacs)!;
  const has = (name: string, least: number[]) => {
    const first = firstEmacsWith({ name, least });
    return first !== undefined && compareVersionLists(first, running) <= 0;
  };
  const versions = Object.entries(builtins).filter(([name, list]) => name !== "emacs" && list.length > 0);
  expect(versions.length).toBeGreaterThan(40);
  expect(versions.filter(([name, list]) => has(name, [...list, 0, 0, 0, 1]))).toEqual([]);
  // The table has these releases in full.
  if (["27.1", "28.2", "30.1"].includes(emacs)) expect(versions.filter(([name, list]) => !has(name, list))).toEqual([]);
}
