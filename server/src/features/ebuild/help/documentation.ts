import type { Analysis } from "../../../analysis/model";
import { uriOf } from "../../../base/positions";
import { availabilityIn, type Lifetime } from "../../../pms/eapi";
import type { FunctionDoc, VariableDoc } from "../../../repository/eclass-docs";
import { codeBlock, escapeMarkdown, inlineCode, markdownLink } from "../../markdown";
import type { EclassItem } from "../eclass-items";

/** Markdown, a paragraph each. */
export type Paragraphs = readonly (string | false | undefined)[];

export function ebuildCode(text: string): string {
  return codeBlock(text, "ebuild");
}

/** An eclass's comment as Markdown: its code samples, headings, lists and `code` are kept, and the rest is plain text. */
export function eclassText(text: string): string {
  return text
    .split(/^@CODE[ \t]*$/m)
    .flatMap((section, index) => (index % 2 === 1 ? [ebuildCode(section.replace(/^\n|\n$/g, ""))] : proseOf(section)))
    .join("\n\n");
}

function proseOf(section: string): string[] {
  const paragraphs = section
    .replace(/^@ROFF.*$/gm, "")
    .replace(/^@SUBSECTION.*$/gm, "\n$&\n")
    .split(/\n[ \t]*\n/);
  return paragraphs
    .filter((paragraph) => paragraph.trim() !== "")
    .map((paragraph) => {
      const heading = /^\s*@SUBSECTION (.+)/.exec(paragraph)?.[1];
      if (heading) return `**${escapeMarkdown(heading)}**`;
      const [lead = "", ...items] = paragraph.split(/(?:^|\n)[ \t]*[-*] +/);
      return [inlineText(lead), ...items.map((item) => `- ${inlineText(item)}`)].filter(Boolean).join("\n");
    });
}

function inlineText(text: string): string {
  return text
    .split(/(`[^`\n]+`|https?:\/\/[^\s<>`"')]*[\w/])/)
    .map((piece, index) => {
      if (index % 2 === 1) return piece.startsWith("`") ? inlineCode(piece.slice(1, -1)) : markdownLink(piece, piece);
      return piece.replace(/\S(?:.*\S)?/s, escapeMarkdown).replace(/\s+/g, " ");
    })
    .join("")
    .trim();
}

export function deprecationNote({ deprecated }: Pick<FunctionDoc, "deprecated">): string | undefined {
  return deprecated && `**Deprecated.**${deprecated.replacement ? ` Use ${inlineCode(deprecated.replacement)}.` : ""}`;
}

/** Where an eclass's function or variable comes from, and the traits that `notes` name. */
export function originNote(
  { eclass, doc, isInScope }: EclassItem<FunctionDoc | VariableDoc>,
  notes: Paragraphs = [],
): string {
  const origin = markdownLink(`${eclass.name}.eclass`, uriOf(eclass.path)) + (isInScope ? "" : " (**not inherited**)");
  return [origin, doc.isInternal && "internal", ...notes].filter(Boolean).join(" · ");
}

/** Says so if a built-in is not fit for the file's EAPI. */
export function availabilityNote(
  { eapi }: Analysis,
  builtin: { lifetime: Lifetime; replacement?: string | undefined },
): string | undefined {
  const { lifetime, replacement } = builtin;
  const advice = replacement ? ` Use ${replacement}.` : "";
  switch (eapi && availabilityIn(eapi, lifetime)) {
    case "not-yet":
      return `**Needs EAPI ${lifetime.since} or later.**`;
    case "banned":
      return `**Banned since EAPI ${lifetime.bannedIn}.**${advice}`;
    case "deprecated":
      return `**Deprecated.**${advice}`;
    default:
      return undefined;
  }
}

export function referenceLink(url: string): string {
  return markdownLink(url.includes("devmanual") ? "Development guide" : "Package Manager Specification", url);
}
