import { describe, expect, test, vi } from "vitest";
import { metadataOf } from "../../server/src/analysis/metadata";
import { readSource } from "../../server/src/base/source-file";
import { applyFixesOnDisk } from "../../server/src/checks/fix-files";
import type { Report } from "../../server/src/checks/report";
import { findUnits, reportsOfUnit } from "../../server/src/checks/units";
import type { Workspace } from "../../server/src/repository/workspace";
import { absolute, parseFixture, placeIn, WIDGET_EBUILD, withEapi, workspaceOf, type Setup } from "./fixture";
import type { Files } from "./memory-host";

export { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD, WIDGET_ECLASS, workspaceOf, type Setup } from "./fixture";

/** The findings of `codes` in the whole repository are exactly those that the fixture marks. Returns them. */
export async function expectFindings(codes: string | readonly string[], fixture: string, setup: Setup = {}) {
  const selected = [codes].flat();
  const marks = parseFixture(fixture).marks.map((mark) => ({
    ...mark,
    label: `${mark.place} ${mark.code ?? selected.join(" or ")}`,
  }));
  const reports = await reportsIn(workspaceOf(fixture, setup), selected);
  expect(reports.map(labelOf).sort()).toEqual(marks.map(({ label }) => label).sort());
  for (const { label, span, message } of marks) {
    const found = reports.filter((report) => labelOf(report) === label);
    if (span) expect(found.map((report) => report.span?.end)).toContain(span.end);
    if (message) expect(messagesOf(found)).toContain(message);
  }
  return reports;
}

/**
 * A fix of the first finding of `code` turns the files of `before` into those of `after`, which lists only the files
 * that matter. A safe fix must also leave fewer findings. Returns the workspace, for what text cannot show.
 */
export async function expectFix(
  code: string,
  before: string,
  after: string,
  setup: Setup & { readonly title?: string; readonly isSafe?: boolean } = {},
) {
  const workspace = workspaceOf(before, setup);
  const reports = await reportsIn(workspace, [code]);
  const fix = reports[0]?.fixes().find(({ title }) => title.includes(setup.title ?? ""));
  if (!fix) throw new Error(`${reports.length} findings of ${code}, and the first has no such fix`);
  applyFixesOnDisk(workspace, [fix]);
  for (const [path, text] of Object.entries(parseFixture(after).files)) {
    expect(readSource(workspace.host.files, absolute(path))?.text).toBe(text);
  }
  if (setup.isSafe !== undefined) expect(fix.isSafe).toBe(setup.isSafe);
  if (fix.isSafe) expect((await reportsIn(workspace, [code])).length).toBeLessThan(reports.length);
  return workspace;
}

/** Without `codes`, of the rules that the repository selects. A rule that throws fails the test. */
export async function reportsIn(workspace: Workspace, codes?: readonly string[]): Promise<Report[]> {
  const log = vi.spyOn(console, "error").mockImplementation(() => undefined);
  try {
    const reports = [];
    for (const unit of findUnits(workspace, "/repo"))
      reports.push(...(await reportsOfUnit(workspace, unit, { only: codes })));
    for (const report of reports) report.fixes();
    expect(log.mock.calls).toEqual([]);
    return reports;
  } finally {
    log.mockRestore();
  }
}

type FixCase = readonly [before: string, after: string, title?: string];

/** Each text is a fixture that starts in the file at `path`. */
interface Cases {
  readonly path?: string;
  readonly files?: Files;
  /** The text is the whole file, with no `EAPI=8` put before it. */
  readonly isWhole?: boolean;
  /** With marks, or without where the rule must be silent. A second string must occur in a message. */
  readonly finds?: readonly (string | readonly [text: string, message: string])[];
  /** The first fix of the first finding, or the one whose title holds the third string. */
  readonly fixes?: readonly FixCase[];
  /** The same, and fix-all applies it: it brings no finding of any rule, and changes no metadata but `changes`. */
  readonly safeFixes?: readonly FixCase[];
  readonly changes?: readonly string[];
  /** Found, with no fix on offer. */
  readonly unfixed?: readonly string[];
}

/** Declares a test for each case of one rule. */
export function describeRule(code: string, cases: Cases): void {
  const { path = WIDGET_EBUILD, files = {}, finds = [], fixes = [], safeFixes = [], unfixed = [] } = cases;
  const needsEapi = !cases.isWhole && path.endsWith(".ebuild");
  const fixtureOf = (text: string) => `//- ${path}\n${needsEapi ? withEapi(text, "\n\n") : text}\n`;
  const findsMarks = (text: string) => expectFindings(code, fixtureOf(text), { files });

  async function fixed([before, after, title]: FixCase, isSafe: boolean) {
    await findsMarks(before);
    return expectFix(code, fixtureOf(before), fixtureOf(after), { files, isSafe, title });
  }

  async function stateOf(workspace: Workspace) {
    const metadata = Object.entries(metadataOf(workspace, `/repo/${path}`)?.values ?? {});
    const codes = (await reportsIn(workspace)).map((report) => report.code);
    return { codes, metadata: metadata.filter(([key]) => !cases.changes?.includes(key)) };
  }

  describe(code, () => {
    for (const [text, message] of finds.map((one) => (typeof one === "string" ? [one] : one))) {
      test(`${text.includes("«") ? "finds" : "accepts"} ${JSON.stringify(text)}`, async () => {
        const reports = await findsMarks(text);
        if (message) expect(messagesOf(reports)).toContain(message);
      });
    }
    for (const fix of fixes) test(`offers to fix ${JSON.stringify(fix[0])}`, () => fixed(fix, false));
    for (const fix of safeFixes) {
      test(`safely fixes ${JSON.stringify(fix[0])}`, async () => {
        const before = await stateOf(workspaceOf(fixtureOf(fix[0]), { files }));
        const after = await stateOf(await fixed(fix, true));
        expect(before.codes).toEqual(expect.arrayContaining(after.codes));
        expect(after.metadata).toEqual(before.metadata);
      });
    }
    for (const text of unfixed) {
      test(`has no fix for ${JSON.stringify(text)}`, async () =>
        expect((await findsMarks(text))[0]?.fixes()).toEqual([]));
    }
  });
}

const messagesOf = (reports: readonly Report[]) => reports.map(({ message }) => message).join("\n");

const labelOf = ({ path, source, span, code }: Report) =>
  `${source && span ? placeIn(path, source.text, span) : path} ${code}`;
