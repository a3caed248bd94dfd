import { test } from "vitest";
import { expectFindings, expectFix } from "../../support/findings";
import { CODES, entry, SETUP, TAGS } from "./yaml-samples";

const LISTING = "dir: {url: 'https://example.org/', order: asc}";

test.each([
  ["github-1", TAGS, "tarball: x", "^^^^^^^ IneffectiveGeneratorKey"],
  ["github-1", "github: {query: releases, tarball: a}", "assets: [b]", "^^^^^^ ConflictingGeneratorKeys"],
  ["github-1", "github: {query: tags, select: a}", "select: b", "^^^^^^ ConflictingGeneratorKeys"],
  ["dirlisting-1", LISTING],
  ["dirlisting-1", "dir: {url: 'https://example.org/'}", "^^^ DirectoryListingTrap: lowest"],
  ["dirlisting-1", LISTING, "version: '1'", "         ^^^ IneffectiveGeneratorKey"],
  ["dirlisting-1", LISTING, "additional_artifacts: {}", "^^^^^^^^^^^^^^^^^^^^ ConflictingGeneratorKeys"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test.each([
  ["DirectoryListingTrap", "dirlisting-1", ["dir:", "  url: a/"], ["dir:", "  order: asc", "  url: a/"]],
  ["DirectoryListingTrap", "dirlisting-1", ["dir: {url: 'a', order: asc}"], ["dir: {url: 'a/', order: asc}"]],
])("%s is fixed: %s %j", (code, generator, before, after) =>
  expectFix(code, entry(generator, ...before), entry(generator, ...after), SETUP),
);
