import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink, glepLink } from "../../pms/reference-links";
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

function findingsOf(faultsOf: (context: CommitContext) => Iterable<string>): (context: CommitContext) => Finding[] {
  return (context) => [...faultsOf(context)].map((fault) => ({ message: `Commit ${context.commit.id}: ${fault}` }));
}

const SHARED = {
  severity: "hint",
  checks: ["GitCommitMessageCheck"],
  isGentooOnly: true,
  reference: glepLink(66, "commit-messages"),
} as const;

export const commitMessageRules: readonly HistoryRule[] = [
  {
    ...SHARED,
    code: "BadCommitSummary",
    help:
      "The first line of a commit message does not say which package it changes. For a commit to one package, start " +
      "it with `category/name: `, and mention the version if the commit adds one. For a commit to several packages " +
      "of one category, start it with `category: ` or `category/*: `.",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      wrong: { "app-misc/widget/widget-1.1.ebuild": "EAPI=8", ".git/COMMIT_EDITMSG": "Version bump" },
      right: {
        "app-misc/widget/widget-1.1.ebuild": "EAPI=8",
        ".git/COMMIT_EDITMSG": "app-misc/widget: add 1.1\n\nSigned-off-by: Your Name <you@example.org>",
      },
    },
    reference: devmanualLink("ebuild-maintenance/git", "git-commit-message-format"),
    commit: findingsOf(summaryFaults),
  },
  {
    ...SHARED,
    code: "InvalidCommitMessage",
    help:
      "A commit message is not laid out as GLEP 66 asks. It should start with a summary of at most 69 characters, " +
      "not counting the package's name. Then come a body that is wrapped at 80 characters and one block of tags, " +
      "with an empty line before each.",
    example: {
      path: ".git/COMMIT_EDITMSG",
      wrong: "app-misc/widget: fix the build with musl\nThe configure script assumed glibc.",
      right:
        "app-misc/widget: fix the build with musl\n\nThe configure script assumed glibc.\n\n" +
        "Signed-off-by: Your Name <you@example.org>",
    },
    commit: findingsOf(layoutFaults),
  },
  {
    ...SHARED,
    code: "InvalidCommitTag",
    help:
      "A tag at the end of a commit message has the wrong kind of value. `Bug` and `Closes` take a URL, and `Fixes` " +
      "and `Reverts` take the id of an existing commit. The `Gentoo-Bug` tag is obsolete, so use `Bug` or `Closes` " +
      "instead.",
    example: {
      path: ".git/COMMIT_EDITMSG",
      wrong: "app-misc/widget: fix the build with musl\n\nCloses: 123456",
      right:
        "app-misc/widget: fix the build with musl\n\nCloses: https://bugs.gentoo.org/123456\n" +
        "Signed-off-by: Your Name <you@example.org>",
    },
    commit: findingsOf(tagFaults),
  },
  {
    ...SHARED,
    code: "MissingSignOff",
    severity: "error",
    help:
      "A commit lacks the `Signed-off-by` tag of its author or its committer. Each of them certifies the origin of " +
      "the change with that tag, under the same name and address that the commit records. `git commit --amend " +
      "--signoff` adds yours.",
    example: {
      path: ".git/COMMIT_EDITMSG",
      wrong: "app-misc/widget: fix the build with musl",
      right: "app-misc/widget: fix the build with musl\n\nSigned-off-by: Your Name <you@example.org>",
    },
    reference: glepLink(76, "certificate-of-origin"),
    commit: findingsOf(signOffFaults),
  },
];
