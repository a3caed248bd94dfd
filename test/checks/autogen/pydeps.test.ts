import { test } from "vitest";
import { expectFindings, expectFix } from "../../support/findings";
import { CODES, entry, SETUP } from "./yaml-samples";

test.each([
  ["pypi-compat-1", "pydeps: {'py:all:build,runtime': [a, x/b < 2, not! c], 'use:ssl': [d]}"],
  ["pypi-compat-1", "pydeps: [a>=1]", "         ^^^^ InvalidPydep: `a >= 1`"],
  ["pypi-compat-1", "pydeps: [a == 1]", "         ^^^^^^ InvalidPydep: has no `==`"],
  ["pypi-compat-1", "pydeps: [a >= 1.0rc1]", "         ^^^^^^^^^^^ InvalidPydep: not a valid atom"],
  ["pypi-compat-1", "pydeps:", "  build: [a]", "  ^^^^^ InvalidPydep: A label"],
  ["pypi-compat-1", "pydeps:", "  py:build:all: [a]", "  ^^^^^^^^^^^^ InvalidPydep: `py:all:build`"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test.each([["InvalidPydep", "pypi-compat-1", ["pydeps: [a>=1]"], ["pydeps: [a >= 1]"]]])(
  "%s is fixed: %s %j",
  (code, generator, before, after) => expectFix(code, entry(generator, ...before), entry(generator, ...after), SETUP),
);
