// The text of a generated ebuild.

import { quoteWord } from "../../shell/quoting";

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `\t${line}`);
}

export function multiline(name: string, lines: readonly string[], ...ifEmpty: string[]): string[] {
  return lines.length > 0 ? [`${name}="`, ...indented(lines), '"'] : ifEmpty;
}

export function listAssignment(name: string, items: readonly string[]): string[] {
  return items.length > 1 ? multiline(name, items) : [`${name}="${items.join("")}"`];
}

/** `value` is text for double quotes. */
export function sourceFolderAssignment(value: string | undefined): string[] {
  return value ? [/^[\w${}/.+-]+$/.test(value) ? `S=${value}` : `S="${value}"`] : [];
}

export function joinParagraphs(paragraphs: readonly (readonly string[])[]): string {
  const texts = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${texts.join("\n\n")}\n`;
}

/** Nothing for an empty body. */
export function phaseText(name: string, body: readonly string[]): string[] {
  return body.length > 0 ? [`${name}() {`, ...indented(body).map((line) => line.trimEnd()), "}"] : [];
}

/** A word that no command takes for an option. */
export function pathWord(path: string): string {
  return quoteWord(path.replace(/^-/, "./-"));
}

/** One command over several lines. */
export function continued(lines: readonly string[]): string[] {
  return lines.map((line, at) => `${at > 0 ? "\t" : ""}${line}${at < lines.length - 1 ? " \\" : ""}`);
}
