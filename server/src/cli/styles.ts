import { inspect } from "node:util";

export type Style = "bold" | "red" | "yellow" | "cyan" | "gray";

// `util.styleText` is newer than the Node of the oldest supported VS Code.
export function paint(style: Style, text: string): string {
  const codes = process.stdout.isTTY && process.stdout.hasColors() ? inspect.colors[style] : undefined;
  return codes ? `\x1b[${codes[0]}m${text}\x1b[${codes[1]}m` : text;
}

/** A file must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/\p{Cc}/gu, "\uFFFD");
}
