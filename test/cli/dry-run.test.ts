import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUILD_DIRECTORY, PROFILE_FILES } from "../analysis/dry-run/support";
import { runCli, temporaryFolder } from "../support/cli";

const EBUILD = "app-misc/widget/widget-1.0.ebuild";
const TEXT = `EAPI=8
IUSE="+ssl doc masked forced"
REQUIRED_USE="doc? ( ssl )"
src_unpack() { :; }
src_configure() {
	tool "\${S}" $(use_enable ssl) --with-a-rather-long-option-name=and-its-value "$(probe)"
}
src_compile() { [[ -f a ]] && emake $'\\e[2J'; }
src_test() { :; }
src_install() {
	dobin widget
	use doc && die "No manual"
}
`;

async function dryRun(args: string[], text = TEXT) {
  const files = { "profiles/repo_name": "own\n", "metadata/layout.conf": "masters =\n", [EBUILD]: text };
  const root = temporaryFolder({ ...PROFILE_FILES, ...files });
  return { root, ...(await runCli(root, ["dry-run", "--root", root, ...args])) };
}

const stepsOf = (stdout: string) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line) as { command: string[] });

describe("dry-run", () => {
  it("lists the phases for people", async () => {
    expect(await dryRun([EBUILD])).toMatchObject({
      status: 0,
      stderr: "",
      stdout: `app-misc/widget-1.0::own
Profile  own:base
USE      -doc (forced) (-masked) ssl
S        \${WORKDIR}/widget-1.0

src_prepare (default)
              eapply_user

src_configure (ebuild)
  ebuild:6    tool \\
                  \${S} \\
                  --enable-ssl \\
                  --with-a-rather-long-option-name=and-its-value \\
                  …

src_compile (ebuild)
  ebuild:8  ? emake $'\\E[2J'

src_install (ebuild)
  ebuild:11   dobin widget

Installed by helpers
  ebuild:11   /usr/bin/widget
`,
    });
  });

  it("prints JSON with whole paths, and queries only with --all", async () => {
    const { stdout, root } = await dryRun(["--json", "--profile", "base", "--use=-* nls_* amd64 forced", EBUILD]);
    expect(stepsOf(stdout)[1]).toEqual({
      phase: "src_configure",
      command: ["tool", `${BUILD_DIRECTORY}/work/widget-1.0`, "--disable-ssl", expect.any(String), "\uFFFD"],
      file: join(root, EBUILD),
      line: 6,
      certain: true,
    });
    expect(stepsOf((await dryRun(["--json", "--all", EBUILD])).stdout)[1]?.command).toEqual(["probe"]);
  });

  it("ends with a die, and names a broken constraint", async () => {
    const { status, stdout, stderr } = await dryRun(["--json", "--use", "-ssl doc", EBUILD]);
    expect([status, stepsOf(stdout).at(-1)?.command]).toEqual([1, ["die", "No manual"]]);
    expect(stderr).toMatch(/break REQUIRED_USE: doc\? \( ssl \).*\n.*dies in src_install: No manual \(ebuild:12\)/);
  });

  it("says which words of --use have no effect, and lists the steps all the same", async () => {
    const { status, stdout, stderr } = await dryRun(["--use", "sls masked -forced -masked forced", EBUILD]);
    expect([status, stdout.includes("--enable-ssl")]).toEqual([1, true]);
    expect(stderr.split("\n")).toEqual([
      "error: --use: sls is not in IUSE, which has doc forced masked ssl.",
      "error: --use: The profile masks masked, so it stays off.",
      "error: --use: The profile forces forced, so it stays on.",
      "",
    ]);
  });

  it.for([
    [["--profile", "nowhere", EBUILD], TEXT, "There is no profile nowhere"],
    [["profiles/repo_name"], TEXT, "profiles/repo_name is not an ebuild"],
    [["app-misc/widget"], TEXT, "app-misc/widget is not an ebuild"],
    [["absent-1.ebuild"], TEXT, "absent-1.ebuild: no such file"],
    [[EBUILD], 'EAPI=8\nA="\n', `${EBUILD}:2: The ebuild does not parse`],
  ] as const)("refuses %j", async ([args, text, message]) => {
    expect(await dryRun([...args], text)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
