import { expect, vi } from "vitest";
import { applyFixesOnDisk } from "../../server/src/checks/fix-files";
import { resultOf, type Report } from "../../server/src/checks/report";
import { findUnits, reportsOfUnit } from "../../server/src/checks/units";
import { lineAt } from "../../server/src/base/positions";
import { readSource } from "../../server/src/base/source-file";
import { createWorkspace, type Workspace } from "../../server/src/repository/workspace";
import { memoryHost, type Files } from "./memory-host";

/*
 * A fixture is one string. `//- path` starts a file of the repository at /repo; text before any such line is
 * app-misc/widget/widget-1.0.ebuild. Common leading spaces are dropped, and tabs are kept. Below a line,
 *
 *     RDEPEND=">=dev-libs/alpha"
 *              ^^^^^^^^^^^^^^^^ InvalidRdepend: needs a version
 *
 * expects a finding there. The text after the colon is optional, and must occur in the message. A tab counts as one
 * column, an empty span takes one caret, and a span of several lines is marked on its first. `//! Code` expects a
 * finding on the whole file, and `//! Code @ path` one on a folder or a missing file.
 */

export const WIDGET_EBUILD = "app-misc/widget/widget-1.0.ebuild";

const SKELETON: Files = {
  "metadata/layout.conf": "masters =\nthin-manifests = true\n",
  "profiles/repo_name": "example\n",
  "profiles/categories": "app-misc\ndev-libs\ndev-python\nvirtual\n",
};

export const CLEAN_EBUILD = `# Copyright 2026 Gentoo Authors
# Distributed under the terms of the GNU General Public License v2

EAPI=8

DESCRIPTION="A maker of widgets"
HOMEPAGE="https://example.org/widget"

LICENSE="MIT"
SLOT="0"
KEYWORDS="~amd64"
`;

/** A repository in which no rule finds anything. */
export const CLEAN_REPOSITORY: Files = {
  ...SKELETON,
  "profiles/arch.list": "amd64\narm64\nx86\n",
  "licenses/MIT": "The text of the licence.\n",
  [WIDGET_EBUILD]: CLEAN_EBUILD,
  "app-misc/widget/metadata.xml": `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE pkgmetadata SYSTEM "https://www.gentoo.org/dtd/metadata.dtd">
<pkgmetadata>
\t<maintainer type="person">
\t\t<email>maintainer@example.org</email>
\t</maintainer>
</pkgmetadata>
`,
};

export interface Setup {
  /** More files, by path in the repository or by absolute path. The fixture's own win. */
  readonly files?: Files;
  /** Changes the workspace before the check, such as to set an executable bit. */
  prepare?(workspace: Workspace): void;
}

interface Expectation {
  readonly place: string;
  readonly fragment: string;
}

/** The findings of `codes` in the whole repository are exactly those that the fixture marks. */
export async function expectFindings(codes: string | readonly string[], fixture: string, setup: Setup = {}) {
  const { expectations } = parseFixture(fixture);
  const reports = await reportsIn(workspaceOf(fixture, setup), [codes].flat());
  expect(reports.map(placeOf).sort()).toEqual(expectations.map(({ place }) => place).sort());
  for (const { place, fragment } of expectations) {
    const messages = reports.filter((report) => placeOf(report) === place).map(({ message }) => message);
    expect(messages.join("\n")).toContain(fragment);
  }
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

export function workspaceOf(fixture: string, setup: Setup = {}): Workspace {
  const files = Object.entries({ ...SKELETON, ...setup.files, ...parseFixture(fixture).files });
  const workspace = createWorkspace(
    memoryHost(Object.fromEntries(files.map(([path, text]) => [absolute(path), text]))),
  );
  setup.prepare?.(workspace);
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

function absolute(path: string): string {
  return path.startsWith("/") ? path : `/repo/${path}`;
}

function placeOf(report: Report): string {
  const { path, source, span, code } = report;
  if (!source || !span) return `${path} ${code}`;
  const { line, column } = resultOf(report);
  const width = Math.min(span.end, lineAt(source.text, span.pos).end) - span.pos;
  return `${path}:${line}:${column}+${Math.max(width, 1)} ${code}`;
}

function parseFixture(fixture: string) {
  const lines = fixture.replace(/^\n/, "").replace(/\n *$/, "").split("\n");
  const margin = Math.min(...lines.filter((line) => line.trim() !== "").map((line) => line.search(/[^ ]/)));
  const contents = new Map<string, string[]>();
  const expectations: Expectation[] = [];
  let path = WIDGET_EBUILD;
  for (const line of fixture.trim() === "" ? [] : lines.map((indented) => indented.slice(margin))) {
    const carets = /^([#\s]*)(\^+) (\w+)(?:: (.*))?$/.exec(line);
    const whole = /^\/\/! (\w+)(?: @ ([^:]+))?(?:: (.*))?$/.exec(line);
    if (line.startsWith("//- ")) contents.set((path = line.slice(4)), []);
    else if (whole) expectations.push({ place: `${absolute(whole[2] ?? path)} ${whole[1]}`, fragment: whole[3] ?? "" });
    else if (carets) {
      const place = `${absolute(path)}:${contents.get(path)?.length}:${carets[1]!.length + 1}+${carets[2]!.length}`;
      expectations.push({ place: `${place} ${carets[3]}`, fragment: carets[4] ?? "" });
    } else contents.set(path, [...(contents.get(path) ?? []), line]);
  }
  const texts = [...contents].map(([name, content]) => [name, content.map((line) => `${line}\n`).join("")] as const);
  return { files: Object.fromEntries(texts), expectations };
}
