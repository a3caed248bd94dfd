import { expect, test } from "vitest";
import { addInherit, removeInherit } from "../../../server/src/checks/edits/inherit";
import { applyEdits } from "../../../server/src/base/source-file";
import { parseSyntax } from "../../../server/src/shell/syntax";

test.each([
  ["EAPI=8\n\nSLOT=0\n", "EAPI=8\n\ninherit edo\n\nSLOT=0\n"],
  ["# Header\n\nSLOT=0\n", "# Header\n\ninherit edo\n\nSLOT=0\n"],
  ["EAPI=8\ninherit cmake xdg\n", "EAPI=8\ninherit cmake edo xdg\n"],
  ["EAPI=8\ninherit xdg cmake # note\n", "EAPI=8\ninherit xdg cmake edo # note\n"],
  ["EAPI=8\ninherit edo\n", "EAPI=8\ninherit edo\n"],
  ["EAPI=8\nif live; then inherit vcs; fi\n", "EAPI=8\n\ninherit edo\nif live; then inherit vcs; fi\n"],
  ["EAPI=8\ninherit xdg\nEARLY=(\n\ta\n)\n", "EAPI=8\ninherit xdg\nEARLY=(\n\ta\n)\n\ninherit edo\n"],
  ["EAPI=8\nif x; then\n\tEARLY=1\nfi\n", "EAPI=8\nif x; then\n\tEARLY=1\nfi\n\ninherit edo\n"],
])("adds an inherit to %j", (before, after) => {
  expect(applyEdits(before, addInherit(parseSyntax(before), "edo", ["EARLY"]))).toBe(after);
});

test.each([
  ["EAPI=8\n\ninherit edo\n\nSLOT=0\n", "EAPI=8\n\nSLOT=0\n"],
  ["inherit edo xdg\n", "inherit xdg\n"],
  ["inherit cmake 'edo'\n", "inherit cmake\n"],
  ["inherit cmake \\\n\tedo\nSLOT=0\n", "inherit cmake\nSLOT=0\n"],
  ["inherit cmake \\\n\tedo xdg\n", "inherit cmake \\\n\txdg\n"],
  ["if x; then\n\tinherit edo\n\tA=1\nfi\n", "if x; then\n\tA=1\nfi\n"],
  ["if x; then\n\tinherit edo\nfi\n", "if x; then\n\tinherit edo\nfi\n"],
  ["x &&\n\tinherit edo\nA=1\n", "x &&\n\tinherit edo\nA=1\n"],
])("removes an inherit from %j", (before, after) => {
  const pos = before.indexOf("edo");
  expect(applyEdits(before, removeInherit(parseSyntax(before), { pos, end: pos + 3 }))).toBe(after);
});
