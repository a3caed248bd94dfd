import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasBash, interpret, runInBash } from "./run-script";

/** A script a line, with ⏎ for a newline, under headings that follow bash's manual. */
const TOPICS = readFileSync(new URL("manual-cases.txt", import.meta.url), "utf8")
  .split(/^# /m)
  .slice(1)
  .map((section) => {
    const [topic, ...lines] = section.trimEnd().split("\n");
    return { topic, scripts: lines.map((line) => line.replaceAll("⏎", "\n")) };
  });

describe.skipIf(!hasBash)("scripts print what real bash prints", () => {
  it.each(TOPICS)("$topic", ({ scripts }) => {
    const expected = runInBash(scripts).map((output, index) => ({ script: scripts[index], output }));
    expect(scripts.map((script) => ({ script, output: interpret(script) }))).toEqual(expected);
  });
});

describe("what is not modelled is unknown", () => {
  it.each([
    "set -o posix; echo a",
    "set +B; echo {a,b}",
    "set -n; echo a",
    "alias echo=:; echo a",
    "enable -n echo; echo a",
    "trap 'a=2' DEBUG; a=1; echo $a",
    "select a in b; do :; done; echo $a",
    "f() { :; }; readonly -f f; f() { echo a; }; f",
    "[[ -e f ]] && shopt -s nocasematch; [[ a == A ]]; echo $?",
    "[[ -e f ]] && set -e; false; echo a",
    "a=1; declare -n r=$(uname); r=2; echo $a",
    "f() { local -n a=a; a=2; }; a=1; f; echo $a",
    "a=1; (( a = 2, 1 + )); echo $a",
    "[[ a == [[.a.]] ]]; echo $?",
    "[[ é == [[:alpha:]] ]]; echo $?",
    "[[ É == [[:upper:]] ]]; echo $?",
    "shopt -s nocasematch; [[ é =~ [[:upper:]] ]]; echo $?",
    "echo $'\\xff'",
    "echo $(cd /none 2>&1)",
    "echo $(shift x 2>&1)",
    "RANDOM=1; echo $RANDOM",
    "echo $OSTYPE",
    "echo ~",
    "printf '%(%Y)T' -1",
    "printf %.1f 0.25",
    "uname | true; echo $PIPESTATUS",
    "set -u; echo $none",
  ])("%s", (script) => expect(interpret(script)).toMatch(/^¿+\n?$/));
});
