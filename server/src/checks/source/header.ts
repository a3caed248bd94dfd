import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { devmanualLink, glepLink } from "../../pms/reference-links";
import { LICENSE_LINE } from "../../repository/dialect";
import { insertAt, replace } from "../../changes/edits";
import type { Finding, Rule } from "../rule";
import { offer } from "./fixes";

const HOLDER = "Gentoo Authors";
const FORMER_HOLDER = "Gentoo Foundation";

/** Files last changed before this year predate the copyright policy, GLEP 76. */
const FIRST_POLICY_YEAR = 2019;

export function readCopyright(text: string): { readonly lastYear: number; readonly holder: string } | undefined {
  const [, year, holder] =
    /^# Copyright (?:\d{4}-)?(\d{4}) (.+)$/.exec(text.slice(0, lineAt(text, 0).end).trim()) ?? [];
  return holder === undefined ? undefined : { lastYear: Number(year), holder };
}

function* malformedCopyright({ source: { text } }: Analysis): Iterable<Finding> {
  if (text === "" || readCopyright(text)) return;
  const span = lineAt(text, 0);
  const written = text.slice(0, span.end);
  const line = `# Copyright ${/\d{4}(-\d{4})?/.exec(written)?.[0] ?? new Date().getFullYear()} ${HOLDER}`;
  const addition = written === LICENSE_LINE ? `${line}\n` : `${line}\n${LICENSE_LINE}\n\n`;
  const edit = /^#.*copyright/i.test(written) ? replace(span, line) : insertAt(0, addition);
  const fixes = () => offer("Write the copyright line", [edit]);
  yield { span, message: `The first line is not a copyright notice. Write \`${line}\`.`, fixes };
}

function* wrongHolder({ source: { text } }: Analysis, wantsFormer: boolean): Iterable<Finding> {
  const { lastYear = 0, holder = HOLDER } = readCopyright(text) ?? {};
  if (lastYear < FIRST_POLICY_YEAR || holder === HOLDER || (holder === FORMER_HOLDER) !== wantsFormer) return;
  const pos = text.lastIndexOf(holder, lineAt(text, 0).end - holder.length);
  const span = { pos, end: pos + holder.length };
  const fixes = () => offer(`Name \`${HOLDER}\` as the holder`, [replace(span, HOLDER)], wantsFormer);
  yield { span, message: `The copyright names \`${holder}\`. In ::gentoo, write \`${HOLDER}\`.`, fixes };
}

function* wrongLicenseLine({ source: { text } }: Analysis): Iterable<Finding> {
  const first = lineAt(text, 0);
  const second = lineAt(text, Math.min(first.end + 1, text.length));
  const written = second.pos > 0 ? text.slice(second.pos, second.end) : "";
  if (text === "" || written === LICENSE_LINE) return;
  const isNotice = /^#.*(licen[cs]e|distributed)/i.test(written);
  const addition = readCopyright(text) ? [insertAt(first.end, `\n${LICENSE_LINE}`)] : [];
  yield {
    span: written === "" ? first : second,
    message: `The second line is not the licence notice. Write \`${LICENSE_LINE}\`.`,
    fixes: () => offer("Write the licence line", isNotice ? [replace(second, LICENSE_LINE)] : addition),
  };
}

const FAULTS = [
  {
    name: "InvalidCopyright",
    severity: "error",
    help:
      `The first line of the file is not a valid copyright notice. It must read \`# Copyright YEARS ${HOLDER}\`, ` +
      "with one year or a range such as `1999-2024`.",
    fixHelp: "Writes the correct line.",
    example: {
      wrong: `# (c) 2026 Gentoo Authors\n${LICENSE_LINE}`,
      right: `# Copyright 2026 Gentoo Authors\n${LICENSE_LINE}`,
    },
    reference: devmanualLink("ebuild-writing/file-format", "ebuild-header"),
    find: malformedCopyright,
  },
  {
    name: "OldGentooCopyright",
    severity: "warning",
    help:
      `The copyright notice names the ${FORMER_HOLDER}, although the file was changed in ${FIRST_POLICY_YEAR} or ` +
      `later. Since GLEP 76, the notice must name \`${HOLDER}\`.`,
    fixHelp: `Names \`${HOLDER}\`.`,
    example: {
      wrong: `# Copyright 1999-2026 Gentoo Foundation\n${LICENSE_LINE}`,
      right: `# Copyright 1999-2026 Gentoo Authors\n${LICENSE_LINE}`,
    },
    reference: glepLink(76),
    find: (analysis: Analysis) => wrongHolder(analysis, true),
  },
  {
    name: "NonGentooAuthorsCopyright",
    severity: "error",
    help:
      `The copyright notice names someone other than \`${HOLDER}\`. Files in the ::gentoo repository always use ` +
      "that name, and the people and companies behind it are listed in `metadata/AUTHORS`.",
    fixHelp: `Names \`${HOLDER}\`.`,
    example: {
      wrong: `# Copyright 2026 Example Inc.\n${LICENSE_LINE}`,
      right: `# Copyright 2026 Gentoo Authors\n${LICENSE_LINE}`,
    },
    reference: devmanualLink("general-concepts/copyright-policy"),
    find: (analysis: Analysis) => wrongHolder(analysis, false),
  },
  {
    name: "InvalidLicenseHeader",
    severity: "error",
    help: `The second line of the file is not the licence notice. It must read \`${LICENSE_LINE}\`.`,
    fixHelp: "Writes the correct line.",
    example: {
      wrong: "# Copyright 2026 Gentoo Authors\n# Licensed under the GPL",
      right: `# Copyright 2026 Gentoo Authors\n${LICENSE_LINE}`,
    },
    reference: devmanualLink("ebuild-writing/file-format", "ebuild-header"),
    find: wrongLicenseLine,
  },
] as const;

export const headerRules: readonly Rule[] = FAULTS.flatMap(({ name, find, ...description }): Rule[] => {
  const shared = { ...description, isGentooOnly: true, needs: "text" } as const;
  const inEclass = { ...description.example, path: "eclass/gadget.eclass" };
  return [
    { ...shared, code: `Ebuild${name}`, checks: ["EbuildHeaderCheck"], ebuild: find },
    { ...shared, code: `Eclass${name}`, checks: ["EclassHeaderCheck"], example: inEclass, eclass: find },
  ];
});
