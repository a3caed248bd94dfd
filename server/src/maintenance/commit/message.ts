import { UserError } from "../../base/errors";
import type { Checkout } from "../../repository/git/checkout";
import { PLAIN_LOG } from "../../repository/git/commits";
import { compareStaged } from "../../repository/git/comparison";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { summaryOf } from "./summary";

/** How many commits to ebuilds show whether a repository signs them off. */
const RECENT_COMMITS = 20;

export interface MessageRequest {
  /** What the user has written. It takes the place of the generated summary, behind the prefix. */
  readonly draft?: string | undefined;
  /** By default, as the repository wants it. */
  readonly signsOff?: boolean | undefined;
}

export interface CommitMessage {
  readonly text: string;
  /** False when the first line is empty or only a prefix, as the changes do not tell their reason. */
  readonly isComplete: boolean;
}

/** The message for what is staged. */
export async function writeCommitMessage(
  workspace: Workspace,
  repository: Repository,
  git: Checkout,
  { draft = "", signsOff }: MessageRequest = {},
): Promise<CommitMessage> {
  const comparison = await compareStaged(workspace, git);
  if (comparison.differences.length === 0) throw new UserError(`Nothing is staged in ${git.root}.`);
  const { prefix, summary } = summaryOf(comparison, await git.ask(["config", "user.email"]));
  const [first = "", ...rest] = draft.trimEnd().split(/\r?\n/);
  const [, ownPrefix, ownSummary] = /^(?:(\S+):(?: |$))?(.*)/.exec(first.trim()) ?? [];
  const words = ownSummary || summary;
  const text = [(ownPrefix && ownSummary ? `${ownPrefix}: ` : prefix) + words, ...rest].join("\n");
  const isSigned = signsOff ?? (await wantsSignOff(repository, git));
  return {
    text: isSigned ? withTag(text, `Signed-off-by: ${await committerOf(git)}`) : text,
    isComplete: words !== "",
  };
}

async function wantsSignOff({ isGentoo, layout }: Repository, git: Checkout): Promise<boolean> {
  if (isGentoo || layout.words("sign-commits")?.[0]?.toLowerCase() === "true") return true;
  if ((await git.ask(["config", "--type=bool", "format.signOff"])) === "true") return true;
  const log = await git.ask([...PLAIN_LOG, `--max-count=${RECENT_COMMITS}`, "--format=%x00%B", "--", "*.ebuild"]);
  const messages = log?.split("\0").slice(1) ?? [];
  return messages.filter((message) => /^Signed-off-by: /m.test(message)).length > messages.length / 2;
}

async function committerOf(git: Checkout): Promise<string> {
  const [committer] = /^.*>/.exec((await git.ask(["var", "GIT_COMMITTER_IDENT"])) ?? "") ?? [];
  if (committer) return committer;
  throw new UserError("The sign-off needs your name and address. Set user.name and user.email with `git config`.");
}

function withTag(message: string, tag: string): string {
  if (message.split("\n").includes(tag)) return message;
  const endsInTags = /\n\n(?:[\w-]+: .*(?:\n|$))+$/.test(message);
  return `${message}${endsInTags ? "\n" : "\n\n"}${tag}`;
}
