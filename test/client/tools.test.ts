import { chmodSync } from "node:fs";
import { relative } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { commandLineOf, definitionsFor, labelOf } from "../../client/src/tasks/tools";
import { temporaryFolder } from "../support/cli";

const repository = { name: "mine", root: "/my {repo}", dialect: "gentoo", isConfigured: false };
const target = { path: "/my {repo}/app-misc/widget/widget-1-r2.ebuild", repository };

function install(...names: string[]) {
  const bin = temporaryFolder(Object.fromEntries(names.map((name) => [name, ""])));
  for (const name of names) chmodSync(`${bin}/${name}`, 0o755);
  vi.stubEnv("PATH", bin);
  return bin;
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

it("points emerge at this checkout, unless Portage knows it", () => {
  const bin = install("emerge");
  expect(commandLineOf({ tool: "emerge", args: ["-p"] }, target)).toEqual({
    program: `${bin}/emerge`,
    args: ["-p", "=app-misc/widget-1-r2::mine"],
    cwd: "/my {repo}/app-misc/widget",
    env: { PORTDIR_OVERLAY: "'/my {repo}'" },
  });
  const known = { ...target, repository: { ...repository, isConfigured: true } };
  expect(commandLineOf({ tool: "emerge" }, known).env).toEqual({});
});

it("becomes root only where the task's name says so", () => {
  const bin = install("emerge", "doas");
  vi.spyOn(process, "getuid").mockReturnValue(1000);
  const asRoot = definitionsFor(target.path).filter((definition) => definition.asRoot);
  expect(asRoot.map(labelOf)).toEqual(["doas emerge --ask --oneshot"]);
  expect(commandLineOf(asRoot[0], target)).toMatchObject({
    program: `${bin}/doas`,
    args: ["env", "PORTDIR_OVERLAY='/my {repo}'", `${bin}/emerge`, "--ask", "--oneshot", "=app-misc/widget-1-r2::mine"],
  });
});

it("gives ebuild and pkgdev the user's folders, but not as root", () => {
  install("ebuild", "pkgdev", "pkgcheck", "sudo");
  const folders = { DISTDIR: "/home/user/distfiles" };
  const lineOf = (definition: object) => commandLineOf({ args: ["clean"], ...definition }, { ...target, folders });
  expect(["ebuild", "pkgdev", "pkgcheck"].map((tool) => lineOf({ tool }).env)).toEqual([folders, folders, {}]);
  expect(JSON.stringify(lineOf({ tool: "ebuild", asRoot: "sudo" }))).not.toContain("DISTDIR");
});

it("keeps the repository's path as text in pkgcheck's format", () => {
  install("pkgcheck");
  expect(commandLineOf({ tool: "pkgcheck" }, target).args[2]).toMatch(/^--format=\/my \{\{repo\}\}\/\{category\}\//);
});

it("takes no program from a relative entry of PATH", () => {
  vi.stubEnv("PATH", relative(".", install("pkgdev")));
  expect(() => commandLineOf({ tool: "pkgdev" }, target)).toThrow("not installed");
});

it.each([
  [{ tool: "pkgdev" }, target, /pkgdev is not installed.*dev-util\/pkgdev/],
  [{ tool: "emerge", asRoot: "sudo" }, target, "sudo is not installed"],
  [{ tool: "sh" }, target, '"tool" must be one of'],
  [{ tool: "emerge", asRoot: "sh" }, target, '"asRoot" must be'],
  [{ tool: "emerge", args: "-p" }, target, "array of strings"],
  [{ tool: "ebuild" }, target, "Name the phases"],
  [{ tool: "emerge" }, undefined, "works on an ebuild"],
  [{ tool: "emerge" }, { path: "/tmp/widget-1.ebuild" }, "in no ebuild repository"],
  [{ tool: "emerge" }, { ...target, path: "/a/b/widget.ebuild" }, "not named name-version.ebuild"],
  [{ tool: "emerge" }, { ...target, path: "/${command:x}/b/b-1.ebuild" }, "would expand as a variable"],
])("refuses %j with a plain message", (definition, on, message) => {
  install("ebuild", "emerge");
  expect(() => commandLineOf(definition, on)).toThrow(message);
});
