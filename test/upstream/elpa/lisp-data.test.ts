import { expect, test } from "vitest";
import { readArchiveContents } from "../../../server/src/upstream/elpa/archive/contents";
import { describedByHeaders } from "../../../server/src/upstream/elpa/emacs/description";
import { readLisp } from "../../../server/src/upstream/elpa/emacs/lisp-data";

test.for([
  ['"a\\"b\\\\c\\nd\\\ne\\u00e9\\101"', 'a"b\\c\ndeéA'],
  ['#("text" 0 4 (face bold))', "text"],
  ["(a . (1 . -2))", { list: [{ symbol: "a" }, 1], tail: -2 }],
  ["; note\n[nil \\2048 1+ a.b]", { vector: [{ list: [] }, { symbol: "2048" }, { symbol: "1+" }, { symbol: "a.b" }] }],
  ['(#1="x" #1#)', { list: ["x", "x"] }],
] as const)("reads %s", ([text, value]) => {
  expect(readLisp(text, "It")).toEqual(value);
});

test.for([
  ["(1\n(a . [", "is not Lisp data: it ends too early on line 2."],
  ['(1 "a', "a string does not end"],
  ["(1 (a . b c))", ") is missing"],
  ["(".repeat(100_000), "it nests deeper than the limit of 100"],
  ["(1 #1=(#1#))", "#1# is not defined"],
  ["<!DOCTYPE html>", "is not the index of an Emacs package archive"],
  ["(2)", "has format 2"],
] as const)("refuses the index %#", ([text, message]) => {
  expect(() => readArchiveContents(text, "URL")).toThrow(message);
});

test("reads entries of the old form, puts the newest first, and survives a bad one", () => {
  const contents = readArchiveContents(
    '(1 (a . [(1) nil "A" single]) (b . [(x) nil "B" tar]) (a . [(2 -1) ((b nil)) "A" tar nil]))',
    "URL",
  );
  expect(contents.get("a")).toMatchObject([
    { version: [2, -1], requirements: [{ name: "b", least: [] }] },
    { version: [1], kind: "single" },
  ]);
  expect(contents.get("b")).toEqual([]);
});

test("reads headers that go on over lines", () => {
  const text =
    ';;; a.el --- Title -*- x: t -*-\r\n;; Version: 1\r\n;; Package-Version: 2\r\n;; Package-Requires: ((b "1.2")\r\n;;    c)\r\n;; Homepage: <https://a.example>\r\n';
  expect(describedByHeaders(text, "a.el")).toEqual({
    name: "a",
    version: [2],
    kind: "single",
    summary: "Title",
    requirements: [
      { name: "b", least: [1, 2] },
      { name: "c", least: [0] },
    ],
    url: "https://a.example",
  });
});
