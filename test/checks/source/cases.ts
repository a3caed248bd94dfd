import { describe, expect, test } from "vitest";
import { metadataOf } from "../../../server/src/analysis/metadata";
import type { Workspace } from "../../../server/src/repository/workspace";
import { expectFindings, expectFix, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import type { Files } from "../../support/memory-host";

/** In each text, «these marks» enclose the findings. `EAPI=8` is put before an ebuild that names none. */
interface Cases {
  readonly path?: string;
  readonly files?: Files;
  /** The text is the whole file, with nothing put before it. */
  readonly isWhole?: boolean;
  /** With marks, or without where the rule must be silent. A second string must occur in the message. */
  readonly finds?: readonly (string | readonly [text: string, message: string])[];
  /** The first fix of the first finding. */
  readonly fixes?: readonly (readonly [before: string, after: string])[];
  /** The same, and fix-all applies it: it brings no finding of any rule, and changes no metadata but `changes`. */
  readonly safeFixes?: readonly (readonly [before: string, after: string])[];
  readonly changes?: readonly string[];
  /** Found, with no fix on offer. */
  readonly unfixed?: readonly string[];
}

export const ECLASS = "eclass/widget.eclass";

export function describeRule(code: string, cases: Cases): void {
  const { path = WIDGET_EBUILD, files = {}, finds = [], fixes = [], safeFixes = [], unfixed = [] } = cases;
  const whole = (text: string) =>
    cases.isWhole || !path.endsWith(".ebuild") || /^«?EAPI=/.test(text) ? text : `EAPI=8\n\n${text}`;
  const fixtureOf = (text: string) => `//- ${path}\n${withCarets(whole(text), code, "")}\n`;
  const plain = (text: string) => fixtureOf(text.replace(/[«»]/g, ""));

  async function findsMarks(text: string, message = "") {
    await expectFindings(code, `//- ${path}\n${withCarets(whole(text), code, message)}\n`, { files });
  }

  async function stateOf(workspace: Workspace) {
    const metadata = Object.entries(metadataOf(workspace, `/repo/${path}`)?.values ?? {});
    const codes = (await reportsIn(workspace)).map((report) => report.code);
    return { codes, metadata: metadata.filter(([key]) => !cases.changes?.includes(key)) };
  }

  describe(code, () => {
    for (const [text, message] of finds.map((one) => (typeof one === "string" ? [one] : one))) {
      test(`${text.includes("«") ? "finds" : "accepts"} ${JSON.stringify(text)}`, () => findsMarks(text, message));
    }
    for (const [before, after] of fixes) {
      test(`offers to fix ${JSON.stringify(before)}`, async () => {
        await findsMarks(before);
        await expectFix(code, plain(before), plain(after), { files, isSafe: false });
      });
    }
    for (const [before, after] of safeFixes) {
      test(`safely fixes ${JSON.stringify(before)}`, async () => {
        await findsMarks(before);
        const old = await stateOf(workspaceOf(plain(before), { files }));
        const fixed = await stateOf(await expectFix(code, plain(before), plain(after), { files, isSafe: true }));
        expect(old.codes).toEqual(expect.arrayContaining(fixed.codes));
        expect(fixed.metadata).toEqual(old.metadata);
      });
    }
    for (const text of unfixed) {
      test(`has no fix for ${JSON.stringify(text)}`, async () => {
        await findsMarks(text);
        const reports = await reportsIn(workspaceOf(plain(text), { files }), [code]);
        expect(reports[0]?.fixes()).toEqual([]);
      });
    }
  });
}

function withCarets(text: string, code: string, message: string): string {
  const lines = text.split("\n").flatMap((line) => {
    const carets = [...line.matchAll(/«([^»]*)»/g)].map(({ 1: marked = "", index }, earlier) => {
      return `${" ".repeat(index - 2 * earlier)}${"^".repeat(marked.length || 1)} ${code}: ${message}`;
    });
    return [line.replace(/[«»]/g, ""), ...carets];
  });
  return lines.join("\n");
}

/** A documented eclass. `tags` go into its first block. */
export function eclass(name: string, body: string, ...tags: string[]): Files {
  const header = [`@ECLASS: ${name}.eclass`, "@MAINTAINER:", "maintainer@example.org", "@BLURB: For tests", ...tags];
  return { [`eclass/${name}.eclass`]: `${header.map((line) => `# ${line}\n`).join("")}\n${body}\n` };
}

/** A documentation block, followed for a function by its definition. */
export function documented(name: string, ...tags: string[]): string {
  const isVariable = name === name.toUpperCase();
  const lines = [`@${isVariable ? "ECLASS_VARIABLE" : "FUNCTION"}: ${name}`, ...tags, "@DESCRIPTION:", "For tests."];
  return `${lines.map((line) => `# ${line}\n`).join("")}${isVariable ? "" : `${name}() { :; }\n`}\n`;
}

export function inPhase(phase: string, ...lines: string[]): string {
  return `${phase}() {\n${lines.map((line) => `\t${line}\n`).join("")}}`;
}

export const installing = (...lines: string[]) => inPhase("src_install", ...lines);
