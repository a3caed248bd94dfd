import { expect, test } from "vitest";
import { commitMessageRules } from "../../../server/src/checks/git/commit-message";

const AUTHOR = "Author <author@example.org>";
const LONG = "word ".repeat(17);

/** Each path is added. */
function faultsOf(code: string, message: string, paths: string[] = [], committer = AUTHOR): string {
  const differences = paths.map((path) => ({ status: "added" as const, path, oldPath: path, old: undefined }));
  const commit = { id: "1a2b", author: AUTHOR, committer, lines: message ? message.split("\n") : [], differences };
  const findings = commitMessageRules.find((rule) => rule.code === code)!.commit!({
    commit,
    unknownCommits: new Set(["dead"]),
  });
  return [...findings].map((finding) => finding.message).join("\n");
}

const saying = (words: string) => (words ? expect.stringContaining(words) : "");

test.each([
  ["a/b: add v1.2", ["a/b/b-1.2.ebuild"], ""],
  ["b: add 1.2", ["a/b/b-1.2.ebuild"], "does not start with `a/b: `"],
  ["a/b: add 1.20", ["a/b/b-1.2.ebuild"], "the new version, 1.2."],
  ["a/b: fix the build", ["a/b/b-1.2-r1.ebuild"], ""],
  ["virtual/b: new package", ["virtual/b/b-0.ebuild"], ""],
  ["a/b: bump", ["a/b/b-1.ebuild", "a/c/c-1.ebuild"], "does not start with `a: `"],
  ["a/*: bump", ["a/b/b-1.ebuild", "a/c/c-1.ebuild"], ""],
  ["bump", ["a/b/b-1.ebuild", "d/c/c-1.ebuild"], ""],
])("BadCommitSummary on %j for %j", (summary, paths, words) =>
  expect(faultsOf("BadCommitSummary", summary, paths)).toEqual(saying(words)),
);

test.each([
  ["", "no message"],
  [`a/b: ${"x".repeat(69)}\n\nNote: see\nthis ${"\n".repeat(2)}${"u".repeat(90)}\n\nBug: ${LONG}`, ""],
  [`a/b: ${"x".repeat(70)}`, "summary is longer"],
  ["a\nbody", "must follow the summary"],
  ["a\n\nbody\nBug: x", "before the tags"],
  [`a\n\n${LONG}`, "line 3 of the message is longer"],
  ["a\n\nBug: x\n\nBug: y", "line 4 of the message is among the tags, but is empty"],
  ["a\n\nBug: x\nBug: y\nprose", "is no tag"],
])("InvalidCommitMessage on %j", (message, words) =>
  expect(faultsOf("InvalidCommitMessage", message)).toEqual(saying(words)),
);

test.each([
  ["Closes: https://example.org/1", ""],
  ["Bug: 123", "URL"],
  ["Gentoo-Bug: 123", "obsolete"],
  ['Fixes: beef ("a/b: add 1")', ""],
  ["Fixes: the build", "needs the id"],
  ["Reverts: dead", "names no commit"],
])("InvalidCommitTag on %j", (tag, words) =>
  expect(faultsOf("InvalidCommitTag", `a\n\n${tag}`)).toEqual(saying(words)),
);

test("MissingSignOff wants both the author's and the committer's", () => {
  const message = `a\n\nSigned-off-by: ${AUTHOR}`;
  expect(faultsOf("MissingSignOff", message)).toBe("");
  expect(faultsOf("MissingSignOff", message, [], "C <c@example.org>")).toBe(
    "Commit 1a2b: it lacks `Signed-off-by: C <c@example.org>`.",
  );
});
