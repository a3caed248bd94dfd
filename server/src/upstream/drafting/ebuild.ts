// What every generated ebuild has, and in which order.

import { headerLines } from "../../repository/dialect";
import { escapeDoubleQuoted } from "../../shell/quoting";
import { describe } from "./description";
import { joinParagraphs, listAssignment } from "./layout";
import { gapComments, notesOf, plainLine, type Decision, type Note } from "./notes";
import type { DraftContext } from "./package-files";
import type { Overrides } from "./request";

/** As plain text. */
export interface Fields {
  readonly description: string;
  readonly homepages: readonly string[];
  readonly license: string;
  readonly keywords: string;
  readonly notes: readonly Note[];
}

/** What the user has said, about which there is no doubt, or else what upstream says. */
export function fieldsOf(
  { repository }: DraftContext,
  request: Overrides,
  packageName: string,
  upstream: { summary: string | undefined; homepages: readonly string[]; license(): Decision<string> },
): Fields {
  const given = (text: string | undefined) => (text === undefined ? undefined : { value: plainLine(text), notes: [] });
  const description = given(request.description) ?? describe(upstream.summary, packageName);
  const homepages = given(request.homepage)?.value.split(" ") ?? upstream.homepages;
  const license = given(request.license) ?? upstream.license();
  const homepageNotes = notesOf([homepages.length === 0 && "upstream names no home page"], "HOMEPAGE");
  return {
    description: description.value,
    homepages,
    license: license.value,
    keywords: (request.keywords ?? repository.dialect.newKeywords).join(" "),
    notes: [...description.notes, ...homepageNotes, ...license.notes],
  };
}

type Lines = readonly string[];

/** A generator's own part of the ebuild, from top to bottom. */
interface Parts {
  readonly eapi?: string;
  readonly beforeInherit: readonly Lines[];
  readonly eclasses: readonly string[];
  readonly afterInherit: Lines | undefined;
  /** Makes it a live ebuild, which has no `source`. */
  readonly gitUrl?: string | undefined;
  /** SRC_URI and S. */
  readonly source: Lines | undefined;
  readonly afterLicense?: Lines | undefined;
  readonly afterKeywords?: Lines;
  readonly body: readonly Lines[];
}

export function ebuildText(context: DraftContext, fields: Fields, notes: readonly Note[], parts: Parts): string {
  const { dialect } = context.repository;
  const { description, homepages, license, keywords } = fields;
  const { gitUrl, source = [] } = parts;
  return joinParagraphs([
    headerLines(dialect, context.workspace.host.now().getUTCFullYear()),
    [`EAPI=${parts.eapi ?? dialect.newEapi}`],
    ...parts.beforeInherit,
    [`inherit ${parts.eclasses.join(" ")}${gitUrl ? " git-r3" : ""}`],
    parts.afterInherit ?? [],
    [
      ...gapComments(notes, "DESCRIPTION"),
      `DESCRIPTION="${escapeDoubleQuoted(description)}"`,
      ...gapComments(notes, "HOMEPAGE"),
      ...listAssignment("HOMEPAGE", homepages.map(escapeDoubleQuoted)),
      ...(gitUrl ? [`EGIT_REPO_URI="${escapeDoubleQuoted(gitUrl)}"`] : [...gapComments(notes, "SRC_URI"), ...source]),
    ],
    [
      ...gapComments(notes, "LICENSE"),
      `LICENSE="${escapeDoubleQuoted(license)}"`,
      ...(parts.afterLicense ?? []),
      'SLOT="0"',
      ...(keywords && !gitUrl ? [`KEYWORDS="${keywords}"`] : []),
      ...(parts.afterKeywords ?? []),
    ],
    ...parts.body,
  ]);
}
