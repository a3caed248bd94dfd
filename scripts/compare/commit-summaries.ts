import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ebuildsOf, writeFiles } from "../peers/checkouts";
import { configure } from "../peers/pkgcore";
import { borrowHistory, gitIn, PLAIN_GIT, type Git } from "./borrowed-history";
import { complaintOf, needPeer, run, runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

const USUAL_COUNT = 500;
/** Without Manifests, pkgdev has no distfile to fetch. */
const LAYOUT = { "metadata/layout.conf": "masters = gentoo\nthin-manifests = true\nuse-manifests = false\n" };

/** Each commit is staged again, in a repository of only the packages that it touches. */
export async function compareCommitSummaries(session: Session): Promise<void> {
  const [history, pkgdev, { folder }] = [session.need("history"), needPeer("pkgdev"), session];
  const [root, master, captured] = ["repository", "master", "message"].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  for (const name of ["eclass", "profiles", "licenses", "metadata/layout.conf"])
    cpSync(join(session.need("master"), name), join(master, name), { recursive: true });
  const git = await borrowHistory(history, root);
  writeFiles(root, { ".git/hooks/prepare-commit-msg": `#!/bin/sh\ncp "$1" '${captured}'\nexit 1\n` }, 0o755);

  const since = session.options.since ? [`--since=${session.options.since}`] : [];
  const log = await gitIn(history)([
    "log",
    "--no-merges",
    "--min-parents=1",
    "--format=%H %ae",
    ...since,
    "--",
    "*/*/*.ebuild",
    "*/*/metadata.xml",
  ]);
  const verdicts: Verdict[] = [];
  for (const line of session.draw(log.split("\n").filter(Boolean), String, USUAL_COUNT)) {
    const [commit = "", email = ""] = line.split(" ");
    await git(["config", "user.email", email]);
    await stage(git, root, master, commit);
    rmSync(join(folder, "config"), { recursive: true, force: true });
    configure({ root, master }, join(folder, "config"));
    const ours = await runProduct(["commit-message", "--no-signoff"], master, { cwd: root, env: PLAIN_GIT });
    rmSync(captured, { force: true });
    const args = ["--config", join(folder, "config"), "commit", "--scan=n", "--mangle=n"];
    const outcome = await run(pkgdev, args, {
      cwd: root,
      env: { ...PLAIN_GIT, GIT_EDITOR: "false", XDG_CONFIG_HOME: folder },
    });
    const [theirs] = existsSync(captured) ? readFileSync(captured, "utf8").split("\n") : [];
    const name = commit.slice(0, 10);
    if (theirs === undefined)
      verdicts.push({ kind: "left out", name, detail: `pkgdev failed: ${complaintOf(outcome)}` });
    else if (!/: \S/.test(theirs)) verdicts.push({ kind: "left out", name, detail: "pkgdev writes no whole summary" });
    else verdicts.push(judge(name, ours.stdout.split("\n")[0] ?? "", theirs));
  }
  session.report("The summary is pkgdev's", verdicts);
}

/** Leaves HEAD as it was before the commit, and the index and the files as they were after it. */
async function stage(git: Git, root: string, master: string, commit: string): Promise<void> {
  const changed = (await git(["diff-tree", "-r", "-z", "--name-only", `${commit}^`, commit]))
    .split("\0")
    .filter(Boolean);
  const folders = new Set(["eclass", "profiles", ...changed.map((path) => path.split("/", 2).join("/"))]);
  await checkOut(`${commit}^`);
  await git(["update-ref", "HEAD", await git(["commit-tree", "-m", "Before", await git(["write-tree"])])]);
  await checkOut(commit);

  async function checkOut(revision: string): Promise<void> {
    await git(["rm", "-r", "--force", "--quiet", "--ignore-unmatch", "."]);
    await git(["clean", "-dfxq"]);
    await git(["update-index", "-z", "--index-info"], {
      input: await git(["ls-tree", "-r", "-z", revision, "--", ...folders]),
    });
    await git(["checkout-index", "--all", "--force"]);
    writeFiles(root, LAYOUT);
    await git(["add", "--force", ...Object.keys(LAYOUT)]);
    standInForEclasses(root, master);
  }
}

/** pkgdev overlooks an ebuild that it cannot source. */
function standInForEclasses(root: string, master: string): void {
  for (const ebuild of ebuildsOf(root)) {
    const lines = readFileSync(join(root, ebuild), "utf8").match(/(?<=^[^#\n]*\binherit )[\w .-]+/gm) ?? [];
    for (const name of lines.join(" ").split(" ").filter(Boolean)) {
      const path = `eclass/${name}.eclass`;
      if (!existsSync(join(master, path))) writeFiles(master, { [path]: "" });
    }
  }
}
