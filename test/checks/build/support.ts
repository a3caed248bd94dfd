import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { applyEdits } from "../../../server/src/base/source-file";
import { buildRules } from "../../../server/src/checks/build/rules";
import { PROFILE_FILES } from "../../analysis/dry-run/support";
import { reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import type { Files } from "../../support/memory-host";

const ECLASSES = "test/support/example-master/eclass";

const FILES: Files = {
  ...PROFILE_FILES,
  ...Object.fromEntries(
    readdirSync(ECLASSES).map((name) => [`eclass/${name}`, readFileSync(`${ECLASSES}/${name}`, "utf8")]),
  ),
};

/** With the rules that may see the same fault, so that a second finding on it fails the test. */
const CODES = [
  ...buildRules.map(({ code }) => code),
  ...[
    "BannedEapiCommand",
    "DoublePrefixInPath",
    "MissingFilesdirFile",
    "MissingInherits",
    "MisspelledCommand",
    "UseFlagNotInIuse",
  ],
];

const whole = (text: string) => `${text.startsWith("EAPI=") ? "" : "EAPI=8\n"}${text}\n`;

export function reportsOn(text: string, files: Files = {}) {
  return reportsIn(workspaceOf("", { files: { ...FILES, ...files, [WIDGET_EBUILD]: whole(text) } }), CODES);
}

/** `marked` is an ebuild whose one finding is between « and ». Without the marks, it has none. */
export async function expectOnly(code: string, marked: string, message = "", files: Files = {}) {
  const text = marked.replace(/[«»]/g, "");
  const reports = await reportsOn(text, files);
  const shown = reports.map(({ code, span }) => [
    code,
    applyEdits(whole(text), [{ ...span!, text: `«${whole(text).slice(span!.pos, span!.end)}»` }]),
  ]);
  expect(shown).toEqual(text === marked ? [] : [[code, whole(marked)]]);
  expect(reports[0]?.message ?? "").toContain(message);
}

/** The first fix gives `after`, in which nothing is found. */
export async function expectFixed(before: string, after: string, files: Files = {}) {
  const [report] = await reportsOn(before, files);
  expect(applyEdits(whole(before), report?.fixes()[0]?.edits ?? [])).toBe(whole(after));
  expect(await reportsOn(after, files)).toEqual([]);
}

export type Case = [marked: string, message?: string];
