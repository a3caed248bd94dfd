import { spend } from "./limits";

interface WrapOptions {
  readonly width: number;
  readonly breaksLongWords: boolean;
  readonly breaksOnHyphens: boolean;
}

/** After a hyphen that has two letters on either side. */
const HYPHEN_BREAK = /(?<=\p{L}-?\p{L}-)(?=\p{L}-?\p{L})/u;

/** Breaks one line where Python's `textwrap` would. An empty line stays one. */
export function wrapLine(text: string, { width, breaksLongWords, breaksOnHyphens }: WrapOptions): string[] {
  const words = text.match(/\s+|\S+/g) ?? [];
  const pending = words
    .flatMap((word) => (breaksOnHyphens ? word.split(HYPHEN_BREAK) : word))
    .map((chunk) => [...chunk])
    .reverse();
  const isBlank = (chunk: readonly string[] | undefined) => chunk?.every((character) => /\s/.test(character));
  const lines: string[] = [];
  while (pending.length > 0) {
    spend(1);
    if (lines.length > 0 && isBlank(pending.at(-1))) pending.pop();
    const line: string[][] = [];
    let room = width;
    for (let next = pending.at(-1); next && next.length <= room; next = pending.at(-1)) {
      line.push(next);
      pending.pop();
      room -= next.length;
    }
    const long = pending.at(-1);
    if (long && long.length > width && breaksLongWords) {
      spend(long.length / 64);
      const hyphen = breaksOnHyphens ? long.slice(0, room).lastIndexOf("-") : -1;
      line.push(long.splice(0, hyphen > 0 ? hyphen + 1 : room));
    } else if (long && long.length > width && line.length === 0) line.push(pending.pop() ?? []);
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.flat().join(""));
  }
  return lines.length > 0 ? lines : [""];
}
