import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ebuildsOf, writeFiles } from "../peers/checkouts";
import { borrowHistory, gitIn, PLAIN_GIT, type Git } from "./borrowed-history";
import { complaintOf, needPeer, run, runProduct, withoutWget } from "./programs";
import { judge, type Session, type Verdict } from "./session";

const USUAL_COUNT = 500;
/** It has no master, which pkgdev would look for in the system's settings. */
const LAYOUT = { "metadata/layout.conf": "masters =\nthin-manifests = true\n" };

/** Each commit is staged again, in a repository of only the packages that it touches. */
export async function compareCommitSummaries(session: Session): Promise<void> {
  const [history, pkgdev, { folder }] = [session.need("history"), needPeer("pkgdev"), session];
  const [root, master, captured] = [join(folder, "repository"), session.need("master"), join(folder, "message")];
  const git = await borrowHistory(history, root);
  writeFiles(root, { ".git/hooks/prepare-commit-msg": `#!/bin/sh\ncp "$1" '${captured}'\nexit 1\n` }, 0o755);
  writeFiles(root, { ".git/info/exclude": "/eclass/\n" });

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
  const env = { ...PLAIN_GIT, ...withoutWget(join(folder, "tools")), GIT_EDITOR: "false", XDG_CONFIG_HOME: folder };
  const verdicts: Verdict[] = [];
  for (const line of session.draw(log.split("\n").filter(Boolean), String, USUAL_COUNT)) {
    const [commit = "", email = ""] = line.split(" ");
    await git(["config", "user.email", email]);
    await stage(git, root, master, commit);
    const ours = await runProduct(["commit-message", "--no-signoff"], undefined, { cwd: root, env: PLAIN_GIT });
    rmSync(captured, { force: true });
    const args = ["commit", "--scan=n", "--mangle=n", "--distdir", folder];
    const outcome = await run(pkgdev, args, {
      cwd: root,
      env,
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
    await git(["clean", "-dfq"]);
    await git(["update-index", "-z", "--index-info"], {
      input: await git(["ls-tree", "-r", "-z", revision, "--", ...folders]),
    });
    await git(["checkout-index", "--all", "--force"]);
    const categories = new Set(
      changed.filter((path) => /^[^/]+\/[^/]+\//.test(path)).map((path) => `${path.split("/")[0]}\n`),
    );
    for (const other of ["profiles", "metadata"]) categories.delete(`${other}\n`);
    const settings = { ...LAYOUT, "profiles/categories": [...categories].join("") };
    writeFiles(root, settings);
    await git(["add", "--force", ...Object.keys(settings)]);
    addEclasses(root, master);
  }
}

/** The master's, and an empty one for each that it lacks: pkgdev overlooks an ebuild that it cannot source. */
function addEclasses(root: string, master: string): void {
  cpSync(join(master, "eclass"), join(root, "eclass"), { recursive: true, force: false });
  for (const ebuild of ebuildsOf(root)) {
    const lines = readFileSync(join(root, ebuild), "utf8").match(/(?<=^[^#\n]*\binherit )[\w .-]+/gm) ?? [];
    for (const name of lines.join(" ").split(" ").filter(Boolean)) {
      const path = `eclass/${name}.eclass`;
      if (!existsSync(join(root, path))) writeFiles(root, { [path]: "" });
    }
  }
}
