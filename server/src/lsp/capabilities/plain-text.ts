import type { MarkupContent } from "vscode-languageserver";
import type { Client } from "./client";

const FENCED = /^(?<fence>`{3,})[^`\n]*\n(?<block>[^]*?)\n\k<fence>$/;
const CODE = /(?<ticks>`+)(?!`)(?<code>.*?[^`])\k<ticks>(?!`)/;
const ESCAPED = /\\(?<escaped>[!-/:-@[-`{-~])/;
const LINK = /\[(?<label>(?:\\.|[^\\\]\n])*)\]\((?<target>[^\s)]*)(?: "[^"\n]*")?\)/;
const EMPHASIS = /(?<![\w*])(?<stars>\*{1,2}|_)(?![\s*])(?<stressed>(?:\\.|[^\\\n])+?)(?<!\s)\k<stars>(?![\w*])/;
const HEADING_OR_TABLE_RULE = /^#{1,6} |^\|(?: *:?-+:? *\|)+\n/;
const MARKUP = new RegExp(
  [FENCED, CODE, ESCAPED, LINK, EMPHASIS, HEADING_OR_TABLE_RULE].map(({ source }) => source).join("|"),
  "gm",
);

function replaceMarkup(
  markdown: string,
  replace: (parts: Partial<Record<string, string>>, whole: string) => string,
): string {
  return markdown.replace(MARKUP, (whole, ...rest: unknown[]) => replace(rest.at(-1) as Record<string, string>, whole));
}

/** Reads the part of Markdown that `features/markdown.ts` and our help texts write. Lists and tables read well as they are. */
export function plainTextOf(markdown: string): string {
  return replaceMarkup(markdown, ({ block, code, escaped, label, target, stressed }) => {
    if (code !== undefined) return code.includes("`") || code === "  " ? code.slice(1, -1) : code;
    if (label === undefined) return block ?? escaped ?? plainTextOf(stressed ?? "");
    const text = plainTextOf(label);
    return target?.startsWith("http") && target !== text ? `${text} (${target})` : text;
  });
}

/** `formats` are those that the client takes in this place, the one it prefers first. */
export function adaptMarkup(
  client: Client,
  content: string | MarkupContent,
  formats: readonly string[] | undefined,
): string | MarkupContent {
  if (typeof content === "string") return content;
  if (content.kind === "markdown" && formats?.includes("markdown")) {
    return { ...content, value: withoutDeadLinks(client, content.value) };
  }
  const value = content.kind === "markdown" ? plainTextOf(content.value) : content.value;
  return formats ? { kind: "plaintext", value } : value;
}

function withoutDeadLinks(client: Client, markdown: string): string {
  if (!markdown.includes("](command:")) return markdown;
  return replaceMarkup(markdown, ({ label, target }, whole) =>
    label !== undefined && !client.canFollow(target ?? "") ? label : whole,
  );
}
