import { analyse } from "../../server/src/analysis/analyse";
import { explorationOf } from "../../server/src/analysis/dry-run/explore";
import { commitMessageRules } from "../../server/src/checks/git/commit-message";
import { parsePkgcheckConf } from "../../server/src/checks/pkgcheck-conf";
import { profileRules } from "../../server/src/checks/profiles/rules";
import type { DocumentContext } from "../../server/src/checks/rule";
import type { Checkout } from "../../server/src/repository/git/checkout";
import { commitsIn } from "../../server/src/repository/git/commits";
import { defaultMaintainer } from "../../server/src/repository/maintainer";
import { loadProfile } from "../../server/src/repository/profile";
import { flagStateOf, maskOf } from "../../server/src/repository/profile-state";
import { parseCpv } from "../../server/src/pms/identity";
import { workspaceOf } from "../support/fixture";
import type { Files } from "../support/memory-host";
import { readersOfFiles, type Reader } from "./reader";

const COG = "/repo/app-misc/cog/cog-1.ebuild";

export const SYSTEM = {
  [COG]: 'EAPI=8\nSLOT=0\nIUSE="a b"\n',
  "/repo/metadata/layout.conf": "masters =\nmanifest-hashes = SHA512\n",
  "/repo/profiles/arch.list": "amd64\n",
  "/repo/profiles/profiles.desc": "amd64 pc stable\n",
  "/repo/profiles/license_groups": "FREE MIT @OTHER\n",
  "/repo/profiles/package.mask": "# It leaks.\n>=app-misc/cog-1:0\n",
  "/repo/profiles/updates/1Q-2020": "move a/b1 a/b2\nslotmove a/b2 0 1\n",
  "/repo/profiles/base/eapi": "5\n",
  "/repo/profiles/base/make.defaults": 'ARCH="amd64"\nUSE_EXPAND=V\nV=x\nUSE="${USE} c -d_*"\n',
  "/repo/profiles/base/use.force": "e\n-f\n",
  "/repo/profiles/base/package.use.mask": "app-misc/cog a -b\n",
  "/repo/profiles/base/packages": "*app-misc/cog\n",
  "/repo/profiles/pc/parent": "../base\n",
  "/etc/portage/make.conf": "source other\nexport OWNER='me'\n",
  "/etc/portage/repos.conf": "[other]\nlocation = /other\nmasters =\n  a\n",
  "/etc/portage/package.use": "*/* b V: -* y\n",
  "/other/profiles/repo_name": "other\n",
  "/home/user/.gitconfig": '[include]\npath = a\n[user]\nemail = "a@b" ; c\n',
};

/** Runs the rules on the file at `path`, and asks what the profile makes of a package. */
export async function readSystem(files: Files, path: string) {
  const workspace = workspaceOf("", { files, prepare: (each) => each.configure({ profile: "pc" }) });
  const repository = workspace.repositoryOf(COG)!;
  const context = { workspace, repository, source: workspace.readSource(path)! } as DocumentContext;
  const messages = [];
  for (const rule of profileRules) {
    const findings = [...((await rule.document?.(context)) ?? [])];
    findings[0]?.fixes?.();
    for (const { message } of findings) messages.push(message);
  }
  const candidate = { ...parseCpv("app-misc/cog-1")!, slot: "0", keywords: ["amd64"] };
  return [
    messages,
    loadProfile(workspace, repository.lineage, "pc").variables,
    maskOf(workspace, repository, candidate),
    ["a", "b"].map((flag) => `${flag} ${flagStateOf(workspace, repository, flag, candidate)?.state}`),
    [repository.layout.manifestHashes, repository.profiles(), repository.packageMoves(), repository.licenseGroups()],
    workspace.systemRepositories().map(({ root }) => root),
    defaultMaintainer(workspace, "/repo"),
  ];
}

const ID = "c0ffee".padEnd(40, "0");
const logOf = (message: string) =>
  `\0\0commit c0ffee0\nA <a@b>\nA <a@b>\n${message}\0\n:000000 100644 000 ${ID} A\0a/cog/cog-1.ebuild\0`;

async function readLog(log: string) {
  const git = { read: async () => log } as Partial<Checkout> as Checkout;
  const commits = await commitsIn(git, { excluded: "", base: "", tip: "" });
  return commits.flatMap((commit) =>
    commitMessageRules.flatMap((rule) => [...rule.commit!({ commit, unknownCommits: new Set() })]),
  );
}

const PHASES = `IUSE="a b"
REQUIRED_USE="a? ( b )"
src_install() {
use a && die "no"
econf $(use_with b c d)
insinto /a
doins -r "\${FILESDIR}"/*.[ch]
newbin a b
dosym -r /a /b/c
}
`;

function dryRun(text: string) {
  const workspace = workspaceOf("", { files: { [COG]: `EAPI=8\nSLOT=0\n${text}`, "app-misc/cog/files/a.c": "" } });
  const { runs } = explorationOf(analyse(workspace, workspace.readSource(COG)!));
  return runs.map(({ steps }) => steps.map(({ command }) => command[0]));
}

export const CHECKOUT_READERS: readonly Reader[] = [
  ...readersOfFiles(
    SYSTEM,
    {
      "/repo/metadata/layout.conf": '["SHA512"]',
      "/repo/profiles/profiles.desc": '"stable"',
      "/repo/profiles/license_groups": '["MIT","@OTHER"]',
      "/repo/profiles/package.mask": "It leaks.",
      "/repo/profiles/updates/1Q-2020": '["a/b1","a/b2"]',
      "/repo/profiles/base/make.defaults": "v_x",
      "/repo/profiles/base/use.force": " e ",
      "/repo/profiles/base/package.use.mask": "a masked",
      "/repo/profiles/base/packages": "It leaks.",
      "/repo/profiles/pc/parent": '["ARCH","amd64"]',
      "/etc/portage/make.conf": '["OWNER","me"]',
      "/etc/portage/repos.conf": '"/other"',
      "/etc/portage/package.use": "b enabled",
      "/home/user/.gitconfig": '"a@b"',
    },
    readSystem,
    ["*", "a ", "../", "-* "],
  ),
  {
    name: "pkgcheck.conf",
    sample: "[DEFAULT]\nchecksets = -a\nkeywords = +B,\n  -C\n[CHECKSETS]\na = D\n",
    pieces: ["a,"],
    read: (text) => parsePkgcheckConf(text, "repo"),
    finds: '"removed":["D"]',
  },
  { name: "git's log", sample: logOf("a: b\n"), pieces: ["\0\0commit ", "R"], read: readLog, finds: "Signed-off-by" },
  {
    name: "a commit message",
    sample: "a/cog: add 1\n\nNote: b\nc\n\nFixes: c0ffee (d)\nBug: 1\n",
    pieces: [": ", "\n "],
    read: (text) => readLog(logOf(text)),
    finds: "needs an HTTP",
  },
  {
    name: "the phases of an ebuild",
    sample: PHASES,
    pieces: ["*", "../", " a", "+(", "\nnonfatal ", "\neapply ", "\ndefault\n", "\nfperms ", "\ndoman ", " -"],
    read: dryRun,
    finds: '"newbin"',
  },
];
