import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTwoFilesPatch } from "diff";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { applyToTree, patchOptionsOf } from "../../../server/src/maintenance/carry/patches/apply";
import { readPatch } from "../../../server/src/maintenance/carry/patches/read-patch";
import { fuzzing } from "../../support/fuzzing";

const hasGnuPatch = /^GNU patch/.test(spawnSync("patch", ["--version"], { encoding: "utf8" }).stdout ?? "");
const folder = mkdtempSync(join(tmpdir(), "ebuildkit-patch-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** What becomes of the file `f`: its text, undefined if there is none, or false if the patch fails. */
function real(text: string | undefined, input: string, words: string[]) {
  const path = join(folder, "f");
  if (text === undefined) rmSync(path, { force: true });
  else writeFileSync(path, text);
  const args = ["-p1", "-f", "-g0", "--no-backup-if-mismatch", "-r-", ...words];
  if (spawnSync("patch", args, { cwd: folder, input }).status !== 0) return false;
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

function ours(text: string | undefined, patch: string, words: string[]) {
  const tree = { has: (path: string) => path === "f" && text !== undefined, read: () => text };
  const result = applyToTree(tree, readPatch(Buffer.from(patch))!, patchOptionsOf(words, "")!);
  return result.kind === "applied" && result.files.get("f");
}

const HEADER = "--- a/f\n+++ b/f\n";
const HUNK = "@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n";

describe.skipIf(!hasGnuPatch)("a patch has the outcome that GNU patch gives it", () => {
  it.each<[string, string | undefined, string, ...string[]]>([
    ["in a mail", "a\nb\nc\n", `Subject: x\n\n--- a list\n- item\n---\n f | 2 +-\n\n${HEADER}${HUNK}-- \n2.43.0\n`],
    ["with carriage returns of its own", "a\nb\nc\n", (HEADER + HUNK).replaceAll("\n", "\r\n")],
    ["for a file that has carriage returns", "a\r\nb\r\nc\r\n", HEADER + HUNK],
    ["with context that lost its spaces", "\ta\nb\n\n", `${HEADER}@@ -1,3 +1,3 @@\n\ta\n-b\n+B\n`],
    ["against a backup", "a\nb\nc\n", `--- a/f.orig\t2020-01-01\n+++ b/f 2020-01-02 10:00:00\n${HUNK}`],
    ["without a folder", "a\nb\nc\n", `--- f\n+++ f\n${HUNK}`],
    ["without a folder, under -p0", "a\nb\nc\n", `--- f\n+++ f\n${HUNK}`, "-p", "0"],
    ["reversed", "a\nB\nc\n", HEADER + HUNK, "-R"],
    ["of two commits, reversed", "a\nC\nc\n", HEADER + HUNK + HEADER + HUNK.replace("-b\n+B", "-B\n+C"), "-R"],
    ["with other blanks", "a \nb\t\nc\n", HEADER + HUNK, "-l"],
    ["without fuzz", "x\nb\nc\n", HEADER + HUNK, "--fuzz=0"],
    ["for a file that is gone", undefined, HEADER + HUNK],
    ["that creates", undefined, "--- /dev/null\n+++ b/f\n@@ -0,0 +1 @@\n+a\n\\ No newline at end of file\n"],
    ["that creates what exists", "a\n", "--- /dev/null\n+++ b/f\n@@ -0,0 +1 @@\n+a\n"],
    ["that deletes", "a\n", "--- a/f\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n"],
    ["that deletes what has grown", "a\nb\n", "--- a/f\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n"],
    ["that renames", "a\n", "diff --git a/f b/g\nsimilarity index 100%\nrename from f\nrename to g\n"],
  ])("%s", (_title, text, patch, ...words) => {
    expect(ours(text, patch, words)).toBe(real(text, patch, words));
  });

  it("on a file that has changed since", () => {
    const line = fc.constantFrom(..."abcdef").map((letter) => `${letter}\n`);
    const edits = fc.array(fc.tuple(fc.nat(24), fc.nat(1), fc.array(line, { maxLength: 2 })), { maxLength: 3 });
    const edited = (lines: string[], changes: [number, number, string[]][]) =>
      changes.reduce((result, [at, count, added]) => result.toSpliced(at, count, ...added), lines).join("");
    const lines = fc.array(line, { minLength: 4, maxLength: 24, size: "max" });
    fc.assert(
      fc.property(lines, edits, edits, fc.nat(3), (base, fix, drift, context) => {
        const [before, after, text] = [base.join(""), edited(base, fix), edited(base, drift)];
        fc.pre(before !== after);
        const patch = createTwoFilesPatch("a/f", "b/f", before, after, undefined, undefined, { context });
        expect(ours(text, patch, [])).toBe(real(text, patch, []));
      }),
      fuzzing(60),
    );
  });
});
