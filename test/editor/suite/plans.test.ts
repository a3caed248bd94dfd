import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { describeEffects, summaryRows } from "../../../client/src/plans/summary-view";
import { applyPlanOf, createFolder, eventually, extension, openFile, readText, replaceText, run } from "../support";

function propose(root: string, changes: Record<string, [string | undefined, string | undefined]>, open?: string) {
  return extension().previewAndApply({
    title: "Change some files",
    warnings: ["A warning"],
    changes: Object.entries(changes).map(([name, [before, after]]) => ({ path: join(root, name), before, after })),
    open: open && join(root, open),
  });
}

describe("a plan", () => {
  it("creates, replaces and deletes files, saves them, and is undone in one step", async () => {
    const root = createFolder({ edited: "a\nb\nc\n", deleted: "gone\n" });
    await applyPlanOf(
      propose(
        root,
        { "new/created": [undefined, "né\n"], edited: ["a\nb\nc\n", "a\nB\nc\n"], deleted: ["gone\n", undefined] },
        "new/created",
      ),
    );
    assert.deepEqual([readText(root, "new/created"), readText(root, "edited")], ["né\n", "a\nB\nc\n"]);
    assert(!existsSync(join(root, "deleted")));
    await eventually(() => vscode.window.activeTextEditor?.document.uri.fsPath === join(root, "new/created"));

    const { document } = await openFile(root, "edited");
    await run("undo");
    await eventually(() => document.getText() === "a\nb\nc\n");
    await eventually(() => !existsSync(join(root, "new/created")) && readText(root, "deleted") === "gone\n");
  });

  it("gives exactly the planned text, whatever ends the file", async () => {
    const pairs = [
      ["a", "a\nb"],
      ["a\n", "a"],
      ["", "a\n"],
      ["a\na\n", "a\n"],
      ["a\nb", "b"],
      ["a\n", ""],
    ];
    const root = createFolder(Object.fromEntries(pairs.map(([before], index) => [index, before])));
    await applyPlanOf(propose(root, Object.fromEntries(pairs.entries())));
    assert.deepEqual(
      pairs.map((_, index) => readText(root, `${index}`)),
      pairs.map(([, after]) => after),
    );
  });

  it("keeps a file's line ends", async () => {
    const root = createFolder({ file: "a\r\nb\r\n" });
    await applyPlanOf(propose(root, { file: ["a\nb\n", "a\nx\nb\n"] }));
    assert.equal(readText(root, "file"), "a\r\nx\r\nb\r\n");
  });

  for (const command of ["ebuild.discardPlan", "workbench.action.closeAllEditors"]) {
    it(`changes nothing after ${command}`, async () => {
      const root = createFolder({ file: "old\n" });
      const outcome = propose(root, { file: ["old\n", "new\n"] });
      await eventually(() => extension().pendingPlan());
      await run(command);
      assert.equal(await outcome, false);
      assert.equal(readText(root, "file"), "old\n");
    });
  }

  it("is refused whole when a file appeared or was edited meanwhile", async () => {
    const root = createFolder({ appeared: "mine\n", edited: "old\n" });
    await replaceText((await openFile(root, "edited")).document, "old", "mine");
    for (const stale of [{ appeared: [undefined, "x"] }, { edited: ["old\n", "x"] }]) {
      await assert.rejects(applyPlanOf(propose(root, { other: [undefined, "x"], ...stale })), /has changed since/);
    }
    assert.equal(readText(root, "appeared"), "mine\n");
    assert(!existsSync(join(root, "other")));
  });

  it("is refused when the editor would mangle a file's encoding", async () => {
    const root = createFolder({});
    writeFileSync(join(root, "file"), "café\n", "latin1");
    await assert.rejects(applyPlanOf(propose(root, { file: ["café\n", "café\nx\n"] })), /encoding/);
  });
});

describe("the summary of a plan", () => {
  it("has one row for a file that moves", () => {
    const plan = {
      title: "Move",
      warnings: [],
      changes: [
        { path: "/o/new/a", before: undefined, after: "a", origin: { path: "/o/old/a", text: "a" } },
        { path: "/o/old/a", before: "a", after: undefined },
        { path: "/o/old/c", before: undefined, after: "b", origin: { path: "/o/old/b", text: "b" } },
        { path: "/o/old/b", before: "b", after: "B" },
      ],
    };
    assert.equal(describeEffects(plan), "change 1 file, move 1 file, create 1 file");
    assert.deepEqual(
      summaryRows(plan).map(({ description }) => description),
      ["is changed", "moved, from /o/old/a", "new, from b"],
    );
  });

  it("continues a long warning in rows below it", () => {
    const long = `Cannot get https://example.org/${"v1.0/".repeat(20)}a.tar.gz.`;
    const rows = summaryRows({ title: "", changes: [], warnings: ["One. Two.", `One. Two. ${long} Make it.`] });
    assert.deepEqual(
      rows.map(({ label, children = [] }) => [label, ...children.map((child) => child.label)]),
      [["One. Two."], ["One. Two.", long, "Make it."]],
    );
  });
});
