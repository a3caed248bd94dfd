import { orUndefined } from "./errors";

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Such as "a, b and 3 more". */
export function firstFew(names: readonly string[], shown: number): string {
  return names.slice(0, shown).join(", ") + (names.length > shown ? ` and ${names.length - shown} more` : "");
}

/** Undefined unless it is JSON. */
export function parseJson(content: string | Uint8Array | undefined): unknown {
  return orUndefined((): unknown =>
    JSON.parse(typeof content === "string" ? content : new TextDecoder().decode(content)),
  );
}

export function wrapWords(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\.*+?^${}()|[\]]/g, "\\$&");
}

export function asSentence(message: string): string {
  return /[.?!]$/.test(message) ? message : `${message}.`;
}

/** The words of a table such as `a=b c=d e`, each split at its equals sign. */
export function wordPairs(table: string): [key: string, value?: string][] {
  return (table.match(/\S+/g) ?? []).map((word) => word.split("=") as [string, string?]);
}
