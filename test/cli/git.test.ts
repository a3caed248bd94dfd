import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { CheckResult } from "../../server/src/checks/report";
import { runCli, temporaryFolder } from "../support/cli";
import { widget } from "../support/comparison";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/fixture";
import { git } from "../support/git-server";
import { startServer } from "../support/lsp";

const EBUILD = CLEAN_EBUILD.replace("2026", String(new Date().getUTCFullYear()));
const WITH_RDEPEND = `${EBUILD}\nRDEPEND="!dev-libs/alpha"\n`;
const SIGN_OFF = "Signed-off-by: Test <test@example.org>";
const ONLY = "--only=RdependChange,DirectStableKeywords,MissingSignOff,InvalidCommitTag,UnknownLicense";

/** An overlay in a subfolder of a checkout, with one commit. */
function checkout(conf = "[DEFAULT]\nchecks = +GitPkgCommitsCheck\n") {
  const files = { ...CLEAN_REPOSITORY, [WIDGET_EBUILD]: EBUILD, "metadata/pkgcheck.conf": conf };
  const top = temporaryFolder(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`overlay/${path}`, text])),
  );
  const root = join(top, "overlay");
  const commit = (message: string) => (git(top, "add", "--all"), git(top, "commit", "--message", message));
  git(top, "init");
  appendFileSync(join(top, ".git/config"), "[user]\nname = Test\nemail = test@example.org\n");
  commit(`Start\n\n${SIGN_OFF}`);
  return {
    top,
    root,
    commit,
    write(path: string, text: string) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    },
    async findings(args: string[], environment = {}) {
      const { stdout, stderr } = await runCli(root, ["check", "--format=json", ONLY, ...args], environment);
      const results = stdout.split("\n").flatMap((line) => (line ? (JSON.parse(line) as CheckResult) : []));
      return [...results.map(({ code, file }) => `${code} ${file}`), ...(stderr ? [stderr.trim()] : [])];
    },
  };
}

test("--staged and commit-message read the index, and change nothing", async () => {
  const { top, root, write, findings } = checkout();
  expect(await findings(["--staged"])).toEqual(["Nothing is staged."]);
  expect(await runCli(root, ["commit-message"])).toMatchObject({ status: 1, stdout: "" });
  write(WIDGET_EBUILD, `# Grüße\n${WITH_RDEPEND}`);
  write(widget("2"), EBUILD.replace("MIT", "Untracked"));
  git(root, "add", ".");
  write("licenses/Untracked", "Not staged.\n");
  write(WIDGET_EBUILD, EBUILD);
  rmSync(join(root, widget("2")));
  const status = git(top, "status", "--porcelain");

  expect(await findings(["--staged"])).toEqual([`UnknownLicense ${widget("2")}`, `RdependChange ${WIDGET_EBUILD}`]);
  expect(await findings(["--staged", "licenses"])).toEqual([]);
  expect((await runCli(root, ["commit-message"])).stdout).toBe(`app-misc/widget: add 2\n\n${SIGN_OFF}\n`);
  const own = await runCli(root, ["commit-message", "-m", "fix it\n\nBug: https://example.org/1"]);
  expect(own.stdout).toBe(`app-misc/widget: fix it\n\nBug: https://example.org/1\n${SIGN_OFF}\n`);
  expect(git(top, "status", "--porcelain")).toBe(status);

  // As `git commit --all` calls a hook.
  const index = join(top, ".git/other-index");
  git(top, "read-tree", `--index-output=${index}`, "HEAD");
  expect(await findings(["--staged"], { GIT_INDEX_FILE: index })).toEqual(["Nothing is staged."]);
});

test("--commits checks a range as it was committed, and its messages", async () => {
  const { top, root, write, commit, findings } = checkout("");
  expect((await findings(["--commits"]))[0]).toContain("no origin/HEAD");
  expect((await findings(["--commits=--output=x"]))[0]).toContain("There is no commit --output=x");
  git(top, "update-ref", "refs/remotes/origin/HEAD", "HEAD");
  write(WIDGET_EBUILD, WITH_RDEPEND);
  commit(`Edit\n\nFixes: ${git(top, "rev-parse", "HEAD")}\nFixes: 0123456789`);
  write(widget("2"), EBUILD.replace("~amd64", "amd64"));
  commit(`Add\n\n${SIGN_OFF}`);
  write(WIDGET_EBUILD, EBUILD);

  const ofFirst = [`RdependChange ${WIDGET_EBUILD}`, "InvalidCommitTag .", "MissingSignOff ."];
  expect(await findings(["--commits", "origin..HEAD~"])).toEqual(ofFirst);
  expect((await findings(["--commits"])).sort()).toEqual([`DirectStableKeywords ${widget("2")}`, ...ofFirst].sort());
  const byDefault = await runCli(root, ["check", "--commits", "HEAD~"]);
  expect(byDefault).toMatchObject({ status: 0, stderr: expect.stringContaining("are off in ::example") });
});

test("no program that the checkout's configuration names is started", async () => {
  const { top, root, write, findings } = checkout();
  const trace = join(top, ".git/trace");
  const program = join(top, ".git/hooks/post-index-change");
  write(WIDGET_EBUILD, WITH_RDEPEND);
  git(root, "add", ".");
  mkdirSync(dirname(program), { recursive: true });
  writeFileSync(program, `#!/bin/sh\necho "$@" >> '${trace}'\n`, { mode: 0o755 });
  write(".gitattributes", "* filter=own diff=own\n");
  const call = `"'${program}'"`;
  const sections = `[core]\nfsmonitor = ${call}\npager = ${call}\n[filter "own"]\nclean = ${call}\nrequired = true\n`;
  appendFileSync(join(top, ".git/config"), `${sections}[diff "own"]\ntextconv = ${call}\ncommand = ${call}\n`);
  // Git must read a file that is no older than the index to know that it is unchanged.
  utimesSync(join(top, ".git/index"), 1, 1);

  expect(await findings(["--staged"])).toEqual([`RdependChange ${WIDGET_EBUILD}`]);
  expect((await runCli(root, ["commit-message", "--no-signoff"])).stdout).toBe("app-misc/widget: \n");
  expect(existsSync(trace)).toBe(false);
  git(top, "diff-files");
  expect(readFileSync(trace, "utf8")).not.toBe("");
});

test("the server compares with HEAD until the commit, and only in a trusted workspace", async () => {
  const { top, root, write, commit } = checkout();
  const path = join(root, WIDGET_EBUILD);
  const hasFinding = (diagnostics: { code?: unknown }[]) => diagnostics.some(({ code }) => code === "RdependChange");
  const [untrusted, trusted] = [
    await startServer(top, { initializationOptions: { trusted: false } }),
    await startServer(top),
  ];
  let isShownWithoutTrust = false;
  void untrusted.nextDiagnostics(path, hasFinding).then(() => (isShownWithoutTrust = true));
  const shown = trusted.nextDiagnostics(path, hasFinding);
  for (const client of [untrusted, trusted]) client.setText(path, WITH_RDEPEND);
  await shown;

  const gone = trusted.nextDiagnostics(path, (diagnostics) => !hasFinding(diagnostics));
  write(WIDGET_EBUILD, WITH_RDEPEND);
  commit("Edit");
  await gone;
  const request = untrusted.connection.sendRequest("ebuild/commitMessage", { uri: pathToFileURL(top).href });
  await expect(request).rejects.toThrow("trusted workspace");
  expect(isShownWithoutTrust).toBe(false);
});
