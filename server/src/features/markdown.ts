import type { Hover, MarkupContent } from "vscode-languageserver-types";
import { rangeOf } from "../base/positions";
import type { SourceFile, Span } from "../base/source-file";

/** Outside text as Markdown that shows exactly that text, on one line. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[\\`*_[\]<>|~&#!$]|^[-+=]|(?<=^\d+)[.)]/g, "\\$&");
}

export function inlineCode(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = text === "" || text.includes("`") ? " " : "";
  return fence + padding + text.replace(/\s/g, " ") + padding + fence;
}

export function codeBlock(text: string, language = ""): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** `label` is plain text. */
export function markdownLink(label: string, url: string): string {
  const target = url.replace(/[\s()<>\\]/g, (found) =>
    found === "(" ? "%28" : found === ")" ? "%29" : encodeURI(found),
  );
  return `[${escapeMarkdown(label)}](${target})`;
}

export type Paragraphs = readonly (string | false | undefined)[];

/** Joins the paragraphs that are there. They must be Markdown already. */
export function markdown(...paragraphs: Paragraphs): MarkupContent {
  return { kind: "markdown", value: paragraphs.filter(Boolean).join("\n\n") };
}

/** None when there is nothing to say. */
export function hoverAt(source: SourceFile, span: Span, paragraphs: Paragraphs): Hover | undefined {
  return paragraphs.some(Boolean) ? { contents: markdown(...paragraphs), range: rangeOf(source, span) } : undefined;
}

/** The first row is the heading. The cells must be Markdown already. */
export function markdownTable([head = [], ...rows]: readonly (readonly string[])[]): string {
  return [head, head.map(() => ":--"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}
