import { test } from "vitest";
import { expectFindings } from "../../support/findings";
import { CODES, entry, file, SETUP, TAGS } from "./yaml-samples";

test.each([
  ["simple", "version: '1'", "gen_path: x", "^^^^^^^^ UnusedAutogenKey: sets `gen_path` itself"],
  ["github-1", TAGS, "extra: 1", "anything: else"],
  ["github-1", "github: {user: a}", "^^^^^^ MissingGeneratorKey: `query`"],
  ["github-1", "github: {qeury: tags}", "         ^^^^^ UnusedAutogenKey: Did you mean `query`"],
  ["github-1", "github: {query: release}", "                ^^^^^^^ InvalidGeneratorValue: Did you mean `releases`"],
  ["github-1", "github: tags", "^^^^^^ InvalidGeneratorValue: needs a map"],
  ["github-1", "github: {query: tags, filter: x}", "                      ^^^^^^ UnusedAutogenKey"],
  ["github-1", "github: {query: tags, version: '1'}", "                      ^^^^^^^ UnusedAutogenKey: belongs beside"],
  ["github-1", TAGS, "repo: x", "^^^^ UnusedAutogenKey: belongs under `github`"],
  ["github-1", TAGS, "hompage: x", "^^^^^^^ UnusedAutogenKey: Did you mean `homepage`"],
  ["github-1", "version: '1'", "github: {query: snapshot}", "                ^^^^^^^^ MissingGeneratorKey: its commit"],
  ["pypi-1", "pydeps: [a]", "^^^^^^ UnusedAutogenKey: does not expand"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test.each([
  [["rule:", "  generator: simple", "  packages: [widget]", "             ^^^^^^ MissingGeneratorKey: `version`"]],
])("%j", (lines) => expectFindings(CODES, file(...lines), SETUP));

test("a generator of one's own is not held to a shared one's keys", () =>
  expectFindings(CODES, entry("github-1", "github: {mine: 1}"), {
    files: { "app-misc/widget/generators/github-1.py": "" },
  }));
