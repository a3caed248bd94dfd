import { UserError } from "../../base/errors";
import { commitNamed, type Checkout } from "./checkout";
import { parseDifferences, RAW_FORMAT, type Difference } from "./differences";

/** Where the commits that are not yet pushed start, in the order of preference. */
const DEFAULT_BASES = ["origin/HEAD", "@{upstream}"];

/** The configuration could have `git log` run gpg, or add to its output. */
export const PLAIN_LOG = ["log", "--no-merges", "--no-show-signature", "--no-notes", "--no-color", "--encoding=UTF-8"];

export interface Commit {
  /** Abbreviated. */
  readonly id: string;
  /** Both are `Name <address>`. */
  readonly author: string;
  readonly committer: string;
  /** The message, without empty lines at its end. */
  readonly lines: readonly string[];
  readonly differences: readonly Difference[];
}

export interface CommitRange {
  /** What is left out, with its history. */
  readonly excluded: string;
  /** Where the two histories part. */
  readonly base: string;
  readonly tip: string;
}

/** `old..new`, or `old` for `old..HEAD`. By default, what is not yet pushed. */
export async function resolveRange(git: Checkout, range: string | undefined): Promise<CommitRange> {
  const [, from = range, to] = /^(.*?)\.{2,3}(.*)$/.exec(range ?? "") ?? [];
  const tip = await requireCommit(git, to || "HEAD");
  const excluded = from === undefined ? await defaultBase(git) : await requireCommit(git, from || "HEAD");
  const base = await git.ask(["merge-base", excluded, tip]);
  if (base) return { excluded, base, tip };
  throw new UserError(
    `${from || "The remote branch"} and ${to || "HEAD"} have no commit in common. In a shallow clone, run \`git fetch --unshallow\`.`,
  );
}

async function requireCommit(git: Checkout, name: string): Promise<string> {
  const commit = await commitNamed(git, name);
  if (commit) return commit;
  // This throws git's own reason if it refuses the whole repository.
  await git.read(["rev-parse", "--git-dir"]);
  throw new UserError(`There is no commit ${name} in ${git.root}.`);
}

async function defaultBase(git: Checkout): Promise<string> {
  for (const name of DEFAULT_BASES) {
    const commit = await commitNamed(git, name);
    if (commit) return commit;
  }
  throw new UserError(
    "There is no origin/HEAD and no upstream branch to compare with. Name a range, as in `--commits HEAD~3`.",
  );
}

/** The oldest first, without merges and without those that change nothing in the checkout's folder. */
export async function commitsIn(git: Checkout, { excluded, tip }: CommitRange): Promise<Commit[]> {
  // No path or message is empty or holds a NUL, so a run of them and a word mark where a commit starts.
  const format = "--format=%x00%x00commit %h%n%an <%ae>%n%cn <%ce>%n%B";
  const options = [...RAW_FORMAT, "--abbrev", "--find-renames", "--reverse", format];
  const output = await git.read([...PLAIN_LOG, ...options, tip, `^${excluded}`, "--"]);
  return output.split("\0\0commit ").flatMap((record) => {
    const end = record.indexOf("\0");
    const [id = "", author = "", committer = "", ...lines] = record.slice(0, end).trimEnd().split(/\r?\n/);
    const differences = parseDifferences(record.slice(end + 1));
    return differences.length > 0 ? { id, author, committer, lines, differences } : [];
  });
}

/** Of these object names, those that are no commit. A shallow clone cannot tell, so it has none. */
export async function unknownCommits(git: Checkout, names: readonly string[]): Promise<Set<string>> {
  if (names.length === 0 || (await git.ask(["rev-parse", "--is-shallow-repository"])) === "true") return new Set();
  const types = await git.read(["cat-file", "--batch-check=%(objecttype)"], { input: `${names.join("\n")}\n` });
  const lines = types.split("\n");
  return new Set(names.filter((_, index) => lines[index] !== "commit"));
}
