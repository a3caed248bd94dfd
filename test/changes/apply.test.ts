import { lstatSync, readFileSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { applyPlan } from "../../server/src/changes/apply";
import type { FileChange } from "../../server/src/changes/plan";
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
