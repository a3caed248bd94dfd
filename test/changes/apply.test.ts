import { lstatSync, readFileSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { applyPlan } from "../../server/src/changes/apply";
import type { FileChange } from "../../server/src/changes/plan";
import { undoSteps } from "../../server/src/changes/steps";
import type { FileSystem } from "../../server/src/host/host";
import { nodeFiles } from "../../server/src/host/node-files";
import { temporaryFolder } from "../support/cli";
import { memoryHost } from "../support/memory-host";

const planOf = (...changes: FileChange[]) => ({ title: "", warnings: [], changes });
const BEFORE = { "/r/edited": "old", "/r/removed": "gone" };
const AFTER = { "/r/edited": "new", "/r/a/b/created": "fresh" };
const PLAN = planOf(
  { path: "/r/removed", before: "gone", after: undefined },
  { path: "/r/edited", before: "old", after: "new" },
  { path: "/r/a/b/created", before: undefined, after: "fresh" },
);

function contentsOf(files: FileSystem, folder = "/r"): Record<string, string> {
  const parts = files.list(folder).map(({ name, kind }) => {
    const path = `${folder}/${name}`;
    return kind === "file" ? { [path]: Buffer.from(files.read(path)!).toString() } : contentsOf(files, path);
  });
  return Object.assign({}, ...parts);
}

/** The `nth` of these operations throws. With `isKilled`, so does all that follows, as if the process had died. */
function failing(
  files: FileSystem,
  operations: readonly ("write" | "rename" | "remove")[],
  nth: number,
  isKilled = false,
) {
  let count = 0;
  const wrapped = operations.map((name) => [
    name,
    (path: string, other: never) => {
      if (++count === nth || (isKilled && count > nth)) throw new Error("disk full");
      files[name](path, other);
    },
  ]);
  return { ...files, ...Object.fromEntries(wrapped) };
}

it("creates, changes and removes", () => {
  const { files } = memoryHost(BEFORE);
  applyPlan(files, PLAN);
  expect(contentsOf(files)).toEqual(AFTER);
});

it.each([1, 2, 3, 4])("leaves nothing behind when write or rename %i fails", (nth) => {
  const { files } = memoryHost(BEFORE);
  expect(() => applyPlan(failing(files, ["write", "rename"], nth), PLAN)).toThrow("disk full. Nothing was changed");
  expect(contentsOf(files)).toEqual(BEFORE);
  expect(files.stat("/r/a")).toBeUndefined();
});

it.each([1, 2, 3, 4, 5, 6, 7])("leaves each file old or new when killed at step %i", (nth) => {
  const { files } = memoryHost(BEFORE);
  expect(() => applyPlan(failing(files, ["write", "rename", "remove"], nth, true), PLAN)).toThrow();
  const left = contentsOf(files);
  expect(["old", "new"]).toContain(left["/r/edited"]);
  expect([undefined, "fresh"]).toContain(left["/r/a/b/created"]);
  expect(left["/r/removed"]).toBe("gone");
});

it.each([
  [{ ...BEFORE, "/r/edited": "the user's" }, "has changed"],
  [{ ...BEFORE, "/r/a/b/created": "the user's" }, "already exists"],
])("refuses a plan that is out of date", (disk, reason) => {
  const { files } = memoryHost(disk);
  expect(() => applyPlan(files, PLAN)).toThrow(reason);
  expect(contentsOf(files)).toEqual(disk);
});

it("keeps a file's line ends, mark and link", () => {
  const folder = temporaryFolder({ real: "\uFEFFa\r\n" });
  symlinkSync("real", `${folder}/link`);
  applyPlan(nodeFiles, planOf({ path: `${folder}/link`, before: "a\n", after: "b\n" }));
  expect(readFileSync(`${folder}/real`, "utf8")).toBe("\uFEFFb\r\n");
  expect(lstatSync(`${folder}/link`).isSymbolicLink()).toBe(true);
});

it.each([
  ["a changed line", "a\nb\r\nc\n", "a\nB\nC\n", "a\nB\r\nC\n"],
  ["an added line", "a\r\nb\nc\r\n", "new\na\nb\nnew\nc\n", "new\r\na\r\nb\nnew\nc\r\n"],
  ["a removed line", "a\r\n  b\n  c\r\nd", "\tb\n\tc\nd\n", "\tb\n\tc\r\nd\r\n"],
])("keeps mixed line ends around %s", (_, saved, after, expected) => {
  for (const [mark, charset] of [
    ["", "utf8"],
    ["\uFEFF", "utf8"],
    ["\uFEFF", "utf16le"],
  ] as const) {
    const { files } = memoryHost({ "/r/a": Buffer.from(mark + saved, charset) });
    applyPlan(files, planOf({ path: "/r/a", before: saved.replaceAll("\r", ""), after }));
    expect(Buffer.from(files.read("/r/a")!).toString(charset)).toBe(mark + expected);
  }
});

it("refuses a file whose broken characters it could not keep", () => {
  const { files } = memoryHost({ "/r/a": Buffer.from("\uFEFFa\uD800\n", "utf16le") });
  const plan = planOf({ path: "/r/a", before: "a\uFFFD\n", after: "b\uFFFD\n" });
  expect(() => applyPlan(files, plan)).toThrow("Cannot write /r/a: it has broken characters");
});

it("undoes a rename, a mode and a deletion, but not what was edited since", () => {
  const { files } = memoryHost({ ...BEFORE, "/r/tool": "x" });
  files.setExecutable("/r/tool", true);
  const rename = { kind: "rename", path: "/r/tool", to: "/r/moved" } as const;
  const steps = applyPlan(files, { changes: [...PLAN.changes, rename, { kind: "clearExecutable", path: "/r/tool" }] });
  expect(files.stat("/r/moved")).toMatchObject({ isExecutable: false });
  files.write("/r/edited", Buffer.from("the user's"));
  expect(undoSteps(files, steps)).toEqual(["/r/edited"]);
  expect(contentsOf(files)).toEqual({ ...BEFORE, "/r/edited": "the user's", "/r/tool": "x" });
  expect([files.stat("/r/tool")?.isExecutable, files.stat("/r/a")]).toEqual([true, undefined]);
});

it("changes a file and a link to it once, and refuses two different changes", () => {
  const folder = temporaryFolder({ real: "a" });
  symlinkSync("real", `${folder}/link`);
  const change = (name: string, after: string) => ({ path: `${folder}/${name}`, before: "a", after });
  expect(() => applyPlan(nodeFiles, planOf(change("real", "b"), change("link", "c")))).toThrow("in two ways");
  applyPlan(nodeFiles, planOf(change("real", "b"), change("link", "b")));
  expect(readFileSync(`${folder}/link`, "utf8")).toBe("b");
});

it("removes the folders that it leaves empty, and brings them back on undo", () => {
  const root = temporaryFolder({ "a/b/c/file": "x", "a/kept": "" });
  const steps = applyPlan(nodeFiles, planOf({ path: `${root}/a/b/c/file`, before: "x", after: undefined }), [root]);
  expect(nodeFiles.list(`${root}/a`).map(({ name }) => name)).toEqual(["kept"]);
  expect(undoSteps(nodeFiles, steps)).toEqual([]);
  expect(readFileSync(`${root}/a/b/c/file`, "utf8")).toBe("x");
});
