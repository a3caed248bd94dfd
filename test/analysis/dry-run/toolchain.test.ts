import { expect, it } from "vitest";
import { stepsOf } from "./support";

const files = {
  "eclass/toolchain-funcs.eclass": `tc-is-lto() { probe; }
tc-add() { CFLAGS+=" $(cc "$@")"; }
tc-add-lto() { tc-add -flto; }`,
};

it.each([
  [":", "off"],
  ['CFLAGS+=" -flto=8"', "on"],
  ['CFLAGS+=" -flto -fno-lto"', "off"],
  ["tc-add -Wall", "cc -Wall; off"],
  ["tc-add-lto", "cc -flto; probe; ?on; ?off"],
  ['CFLAGS+=" $(a && echo -flto)"', "a; probe; ?on; ?off"],
  ["CFLAGS=$(a)", "a; probe; ?on; ?off"],
])("tc-is-lto after %s", (body, steps) =>
  expect(stepsOf(`${body}; if tc-is-lto; then on; else off; fi`, { head: "inherit toolchain-funcs", files })).toBe(
    steps,
  ),
);
