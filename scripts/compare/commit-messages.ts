import { join } from "node:path";
import { gitRules } from "../../server/src/checks/git/rules";
import { writeFiles } from "../peers/checkouts";
import { configure } from "../peers/pkgcore";
import { borrowHistory, gitIn, PLAIN_GIT } from "./borrowed-history";
import { checkIn, scanWithPkgcheck } from "./pkgcheck";
import { needPeer } from "./programs";
import type { Session } from "./session";

const USUAL_COUNT = 2000;
const CHECK = "GitCommitMessageCheck";
const SHORT_ID = 7;

/** pkgcheck judges messages in ::gentoo only, so a last commit gives the repository that name. */
const AS_GENTOO = {
  "profiles/repo_name": "gentoo\n",
  "profiles/base/eapi": "5\n",
  "metadata/layout.conf": "masters =\n",
};

/** The messages of the newest commits, as pairs of keyword and commit. */
export async function compareCommitMessages(session: Session): Promise<void> {
  const [history, root, config] = [
    session.need("history"),
    join(session.folder, "gentoo"),
    join(session.folder, "config"),
  ];
  needPeer("pkgcheck");
  const git = await borrowHistory(history, root);
  const tip = await gitIn(history)(["rev-parse", "HEAD"]);
  const count = session.options.count ?? USUAL_COUNT;
  const dates = await git(["log", "--no-merges", "--format=%cI", `--max-count=${count + 1}`, tip]);
  // On the main line, or else the range would hold all of a branch that was merged.
  const base = await git(["rev-list", "-1", "--first-parent", `--before=${dates.split("\n").at(-1)}`, tip]);
  await git(["reset", "--quiet", "--hard", tip]);
  writeFiles(root, AS_GENTOO);
  await git(["add", "--force", ...Object.keys(AS_GENTOO)]);
  await git(["commit", "--quiet", "--signoff", "--message", "profiles: rename the repository"]);
  // As this names no branch, pkgcheck does not read the whole history into its cache.
  await git(["update-ref", "refs/remotes/origin/HEAD", base]);
  configure({ root, master: undefined }, config);

  const theirs = new Set<string>();
  const setup = { root, options: ["--config", config], env: { ...PLAIN_GIT, XDG_CONFIG_HOME: config } };
  await scanWithPkgcheck(setup, [`--checks=${CHECK}`, "--commits", `${base}..HEAD`], ({ __class__, commit }) =>
    theirs.add(`${__class__} ${commit?.slice(0, SHORT_ID)}`),
  );
  const codes = gitRules.filter(({ checks }) => checks?.includes(CHECK)).map(({ code }) => code);
  const results = await checkIn(root, ["--only", codes.join(","), "--commits", base]);
  const ours = new Set(
    results.map(({ code, message }) => `${code} ${/\b[\da-f]{7,}\b/.exec(message)?.[0].slice(0, SHORT_ID)}`),
  );
  const total = await git(["rev-list", "--no-merges", "--count", `${base}..${tip}`]);
  session.reportFindings(`pkgcheck's findings on ${total} messages`, ours, theirs);
}
