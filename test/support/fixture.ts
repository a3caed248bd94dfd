import { lineAt } from "../../server/src/base/positions";
import type { Span } from "../../server/src/base/source-file";
import { createWorkspace, type Workspace } from "../../server/src/repository/workspace";
import { memoryHost, type Files } from "./memory-host";

/*
 * A fixture is one string. `//- path` starts a file of the repository at /repo; text before any such line is
 * app-misc/widget/widget-1.0.ebuild. Common leading spaces are dropped, and tabs are kept.
 *
 * `‸` is the cursor, and «these marks» enclose a span, such as a finding of the rule under test. Where a span needs a
 * label, as among the findings of several rules, it is underlined instead:
 *
 *     RDEPEND=">=dev-libs/alpha"
 *              ^^^^^^^^^^^^^^^^ InvalidRdepend: needs a version
 *
 * The text after the colon is optional, and must occur in the message. A tab counts as one column, an empty span takes
 * one caret, and a span of several lines is underlined on its first. `//! Code` labels the whole file, and
 * `//! Code @ path` a folder or a missing file.
 */

export const WIDGET_EBUILD = "app-misc/widget/widget-1.0.ebuild";
export const WIDGET_ECLASS = "eclass/widget.eclass";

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
  // Tests put packages in the other categories.
  "profiles/categories": `${SKELETON["profiles/categories"] as string}# ebuildkit: ignore-file NonexistentCategories\n`,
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

export interface Mark {
  /** As `placeIn` writes it, or a path alone. */
  readonly place: string;
  /** Of a mark that encloses its text. */
  readonly span?: Span;
  readonly code?: string | undefined;
  readonly message?: string | undefined;
}

export function workspaceOf(fixture: string, setup: Setup = {}): Workspace {
  const files = Object.entries({ ...SKELETON, ...setup.files, ...parseFixture(fixture).files });
  const workspace = createWorkspace(
    memoryHost(Object.fromEntries(files.map(([path, text]) => [absolute(path), text]))),
  );
  setup.prepare?.(workspace);
  return workspace;
}

export const absolute = (path: string) => (path.startsWith("/") ? path : `/repo/${path}`);

/** An ebuild is of EAPI 8 unless it says otherwise. */
export const withEapi = (text: string, gap = "\n") => (text.includes("EAPI=") ? text : `EAPI=8${gap}${text}`);

/** One file's text without its marks, and where they stood. */
export function readMarks(marked: string) {
  const spans: Span[] = [];
  let [removed, pos, cursor] = [0, 0, -1];
  const text = marked.replace(/[«»‸]/g, (mark, index: number) => {
    const offset = index - removed++;
    if (mark === "«") pos = offset;
    else if (mark === "»") spans.push({ pos, end: offset });
    else cursor = offset;
    return "";
  });
  return { text, spans, cursor };
}

/** `path:line:column+width`, of the part of the span that is on its first line. */
export function placeIn(path: string, text: string, { pos, end }: Span): string {
  const line = lineAt(text, pos);
  const width = Math.max(Math.min(end, line.end) - pos, 1);
  return `${path}:${text.slice(0, pos).split("\n").length}:${pos - line.pos + 1}+${width}`;
}

export function parseFixture(fixture: string) {
  const lines = fixture.replace(/^\n/, "").replace(/\n *$/, "").split("\n");
  const margin = Math.min(...lines.filter((line) => line.trim() !== "").map((line) => line.search(/[^ ]/)));
  const contents = new Map<string, string[]>();
  const marks: Mark[] = [];
  let path = WIDGET_EBUILD;
  for (const line of fixture.trim() === "" ? [] : lines.map((indented) => indented.slice(margin))) {
    const carets = /^([#\s]*)(\^+) (\w+)(?:: (.*))?$/.exec(line);
    const whole = /^\/\/! (\w+)(?: @ ([^:]+))?(?:: (.*))?$/.exec(line);
    if (line.startsWith("//- ")) contents.set((path = line.slice(4)), []);
    else if (whole) marks.push({ place: absolute(whole[2] ?? path), code: whole[1], message: whole[3] });
    else if (carets) {
      const place = `${absolute(path)}:${contents.get(path)?.length}:${carets[1]!.length + 1}+${carets[2]!.length}`;
      marks.push({ place, code: carets[3], message: carets[4] });
    } else contents.set(path, [...(contents.get(path) ?? []), line]);
  }
  const files: Record<string, string> = {};
  for (const [name, content] of contents) {
    const { text, spans } = readMarks(content.map((line) => `${line}\n`).join(""));
    files[name] = text;
    marks.push(...spans.map((span) => ({ place: placeIn(absolute(name), text, span), span })));
  }
  return { files, marks };
}
