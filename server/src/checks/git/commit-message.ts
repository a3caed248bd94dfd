import { qualifiedNameOf } from "../../pms/identity";
import type { Commit } from "../../repository/git/commits";
import { ebuildAt } from "../../repository/git/package-paths";
import type { Finding } from "../rule";
import type { CommitContext, HistoryRule } from "./history-rule";
import { commitIdIn, footerStartOf, namesCommit, TAG_LINE, tagsOf } from "./tags";

/** Without the prefix. */
const MAX_SUMMARY_LENGTH = 69;
const MAX_BODY_WIDTH = 80;

/** Their versions mean little. */
const UNVERSIONED_CATEGORIES = ["acct-group", "acct-user", "virtual"];

const lengthOf = (text: string) => [...text].length;

function* summaryFaults({ commit: { lines, differences } }: CommitContext): Iterable<string> {
  const [summary] = lines;
  const touched = differences.flatMap(({ path, oldPath }) => [path, oldPath]).flatMap((path) => ebuildAt(path) ?? []);
  const [first] = touched;
  if (!summary || !first || touched.some(({ category }) => category !== first.category)) return;
  const isOnePackage = touched.every(({ name }) => name === first.name);
  // pkgdev writes the second form for a category.
  const prefixes = isOnePackage ? [qualifiedNameOf(first)] : [first.category, `${first.category}/*`];
  if (!prefixes.some((prefix) => summary.startsWith(`${prefix}: `))) {
    yield `the summary \`${summary}\` does not start with \`${prefixes[0]}: \`.`;
  }
  const [added, second] = differences.flatMap(({ status, path }) =>
    status === "added" || status === "renamed" ? (ebuildAt(path)?.version ?? []) : [],
  );
  if (!isOnePackage || !added || second || Number(added.revision) > 0) return;
  const isNamed = new RegExp(`.\\bv?${added.base.replaceAll(".", "\\.")}\\b`).test(summary);
  if (!isNamed && !UNVERSIONED_CATEGORIES.includes(first.category)) {
    yield `the summary \`${summary}\` does not name the new version, ${added.base}.`;
  }
}

function* layoutFaults({ commit }: CommitContext): Iterable<string> {
  const { lines } = commit;
  const [summary = "", second] = lines;
  if (summary === "") yield "it has no message.";
  if (lengthOf(summary.replace(/^.*?: /, "")) > MAX_SUMMARY_LENGTH) {
    yield `the summary is longer than ${MAX_SUMMARY_LENGTH} characters, without its prefix.`;
  }
  const footerStart = footerStartOf(commit);
  if (second && footerStart > 1) yield "an empty line must follow the summary.";
  if (footerStart < lines.length && lines[footerStart - 1]?.trim()) yield "an empty line must come before the tags.";
  for (const [index, line] of lines.entries()) {
    const place = `line ${index + 1} of the message`;
    if (index >= footerStart) {
      if (!TAG_LINE.test(line)) yield `${place} is among the tags, but is ${line.trim() ? "no tag" : "empty"}.`;
    } else if (index > 0 && lengthOf(line) > MAX_BODY_WIDTH && /\S\s+\S/.test(line)) {
      yield `${place} is longer than ${MAX_BODY_WIDTH} characters.`;
    }
  }
}

function* tagFaults({ commit, unknownCommits }: CommitContext): Iterable<string> {
  for (const { name, value } of tagsOf(commit)) {
    const tag = `the tag \`${name}: ${value}\``;
    if (name === "Gentoo-Bug") yield `${tag} is obsolete. Write \`Bug:\` or \`Closes:\` with the bug's URL.`;
    if ((name === "Bug" || name === "Closes") && !/^https?:/i.test(value)) yield `${tag} needs an HTTP or HTTPS URL.`;
    if (!namesCommit(name)) continue;
    const id = commitIdIn(value);
    if (!id) yield `${tag} needs the id of a commit, which its summary may follow in parentheses.`;
    else if (unknownCommits.has(id)) yield `${tag} names no commit of this repository, or more than one.`;
  }
}

function* signOffFaults({ commit }: CommitContext): Iterable<string> {
  const signers = tagsOf(commit).flatMap(({ name, value }) => (name === "Signed-off-by" ? value : []));
  const missing = [...new Set([commit.author, commit.committer])].filter((person) => !signers.includes(person));
  if (missing.length > 0) yield `it lacks ${missing.map((person) => `\`Signed-off-by: ${person}\``).join(" and ")}.`;
}

const findingIn = ({ id }: Commit, fault: string): Finding => ({ message: `Commit ${id}: ${fault}` });

function findingsOf(faultsOf: (context: CommitContext) => Iterable<string>): (context: CommitContext) => Finding[] {
  return (context) => [...faultsOf(context)].map((fault) => findingIn(context.commit, fault));
}

const SHARED = {
  severity: "hint",
  checks: ["GitCommitMessageCheck"],
  isGentooOnly: true,
  reference: "https://www.gentoo.org/glep/glep-0066.html#commit-messages",
} as const;

export const commitMessageRules: readonly HistoryRule[] = [
  {
    ...SHARED,
    code: "BadCommitSummary",
    help:
      "The summary of a commit to one package starts with `category/name: `, and names the version if it adds one. " +
      "That of a commit to several packages of a category starts with `category: ` or `category/*: `.",
    commit: findingsOf(summaryFaults),
  },
  {
    ...SHARED,
    code: "InvalidCommitMessage",
    help:
      `A commit message has a summary of at most ${MAX_SUMMARY_LENGTH} characters behind its prefix, a body that is ` +
      `wrapped at ${MAX_BODY_WIDTH}, and then one block of tags. An empty line comes between the parts.`,
    commit: findingsOf(layoutFaults),
  },
  {
    ...SHARED,
    code: "InvalidCommitTag",
    help: "`Bug` and `Closes` take a URL, and `Fixes` and `Reverts` the id of a commit. `Gentoo-Bug` is obsolete.",
    commit: findingsOf(tagFaults),
  },
  {
    ...SHARED,
    code: "MissingSignOff",
    severity: "error",
    help:
      "The author and the committer each certify a commit's origin with a `Signed-off-by` tag, under the name and " +
      "address that the commit has for them. `git commit --amend --signoff` adds yours.",
    reference: "https://www.gentoo.org/glep/glep-0076.html#certificate-of-origin",
    commit: findingsOf(signOffFaults),
  },
];
