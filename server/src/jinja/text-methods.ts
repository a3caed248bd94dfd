import { fail } from "./errors";
import { formatWithBraces, pad } from "./formatting";
import { joinWithinLimit } from "./limits";
import { integerArgument, textArgument } from "./operators";
import { builtin, table, variadic, type Builtin } from "./signatures";
import { is, isTrue, iterate, tuple, type Value } from "./values";

export function strip(text: string, characters: Value, sides: "left" | "right" | "both"): string {
  const isStripped = (character: string | undefined) =>
    character !== undefined &&
    (characters === null ? /\s/.test(character) : textArgument(characters).includes(character));
  let [start, end] = [0, text.length];
  while (sides !== "right" && isStripped(text[start])) start++;
  while (sides !== "left" && end > start && isStripped(text[end - 1])) end--;
  return text.slice(start, end);
}

export function replace(text: string, old: string, replacement: string, count: number): string {
  const parts = old === "" ? ["", ...text, ""] : text.split(old);
  if (count < 0 || count >= parts.length - 1) return joinWithinLimit(parts, replacement);
  return joinWithinLimit([...parts.slice(0, count), parts.slice(count).join(old)], replacement);
}

export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/(\r\n|[\r\n])$/, "").split(/\r\n|[\r\n]/);
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
}

export function center(text: string, width: number, fill: string): string {
  // Python puts the odd blank on the left when the width is odd.
  const isLeftHeavy = width % 2 === 1 && width > [...text].length && [...text].length % 2 === 0;
  return pad(isLeftHeavy ? fill + text : text, width, "^", fill);
}

const reversed = (text: string) => [...text].reverse().join("");

function split(text: string, separator: Value, most: number): string[] {
  if (separator === "") fail("Cannot split at an empty separator.");
  if (separator !== null) {
    const parts = text.split(textArgument(separator));
    if (most < 0 || most >= parts.length) return parts;
    return [...parts.slice(0, most), parts.slice(most).join(textArgument(separator))];
  }
  const words = [...text.matchAll(/\S+/g)];
  const rest = most < 0 ? undefined : words[most];
  const parts = words.map((word) => word[0]);
  return rest ? [...parts.slice(0, most), text.slice(rest.index)] : parts;
}

function partition(text: string, separator: string, index: number): Value | undefined {
  return index < 0 ? undefined : tuple(text.slice(0, index), separator, text.slice(index + separator.length));
}

const plain = (run: (text: string) => Value) => builtin<string>({}, run);
const matching = (pattern: RegExp) => plain((text) => pattern.test(text));
const stripping = (sides: "left" | "right" | "both") =>
  builtin({ chars: null }, (text: string, { chars }) => strip(text, chars, sides));
const withText = (run: (text: string, other: string) => Value) =>
  builtin({ text: undefined }, (text: string, args) => run(text, textArgument(args.text)));
/** For a method that looks for `part` between optional bounds. `skipped` is the length before them. */
const searching = (run: (stretch: string, part: Value, skipped: number) => Value) =>
  builtin({ part: undefined, start: null, end: null }, (text: string, { part, start, end }) => {
    const characters = [...text];
    const [from, to] = [integerArgument(start ?? 0), integerArgument(end ?? characters.length)];
    return run(characters.slice(from, to).join(""), part, characters.slice(0, from).length);
  });
const affixTest = (has: (text: string, affix: string) => boolean) =>
  searching((text, affix) => (is(affix, "tuple") ? affix.items : [affix]).some((one) => has(text, textArgument(one))));
const finding = (search: "indexOf" | "lastIndexOf", ifMissing: () => Value) =>
  searching((text, part, skipped) => {
    const index = text[search](textArgument(part));
    return index < 0 ? ifMissing() : skipped + [...text.slice(0, index)].length;
  });
const padding = (run: (text: string, width: number, fill: string) => string) =>
  builtin({ width: undefined, fill: " " }, (text: string, { width, fill }) =>
    run(text, integerArgument(width), textArgument(fill)),
  );
const notFound = () => fail("The text was not found.");

export const TEXT_METHODS: ReadonlyMap<string, Builtin<string>> = table({
  capitalize: plain(capitalize),
  center: padding(center),
  count: searching((text, part) => (part === "" ? [...text].length + 1 : text.split(textArgument(part)).length - 1)),
  endswith: affixTest((text, affix) => text.endsWith(affix)),
  find: finding("indexOf", () => -1),
  format: variadic(formatWithBraces),
  index: finding("indexOf", notFound),
  isalnum: matching(/^[\p{L}\p{N}]+$/u),
  isalpha: matching(/^\p{L}+$/u),
  isascii: matching(/^\p{ASCII}*$/u),
  isidentifier: matching(/^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  isprintable: matching(/^(?: |[^\p{C}\p{Z}])*$/u),
  isdecimal: matching(/^\p{Nd}+$/u),
  isdigit: matching(/^\p{Nd}+$/u),
  islower: plain((text) => text === text.toLowerCase() && text !== text.toUpperCase()),
  isnumeric: matching(/^\p{N}+$/u),
  isspace: matching(/^\s+$/),
  isupper: plain((text) => text === text.toUpperCase() && text !== text.toLowerCase()),
  join: builtin({ items: undefined }, (text: string, { items }) =>
    joinWithinLimit(iterate(items).map(textArgument), text),
  ),
  ljust: padding((text, width, fill) => pad(text, width, "<", fill)),
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripping("left"),
  partition: withText((text, part) => partition(text, part, text.indexOf(part)) ?? tuple(text, "", "")),
  removeprefix: withText((text, part) => (text.startsWith(part) ? text.slice(part.length) : text)),
  removesuffix: withText((text, part) => (text.endsWith(part) ? text.slice(0, text.length - part.length) : text)),
  replace: builtin({ old: undefined, new: undefined, count: -1 }, (text: string, args) =>
    replace(text, textArgument(args.old), textArgument(args.new), integerArgument(args.count)),
  ),
  rfind: finding("lastIndexOf", () => -1),
  rindex: finding("lastIndexOf", notFound),
  rjust: padding((text, width, fill) => pad(text, width, ">", fill)),
  rpartition: withText((text, part) => partition(text, part, text.lastIndexOf(part)) ?? tuple("", "", text)),
  rsplit: builtin({ sep: null, maxsplit: -1 }, (text: string, { sep, maxsplit }) =>
    split(reversed(text), typeof sep === "string" ? reversed(sep) : sep, integerArgument(maxsplit))
      .map(reversed)
      .reverse(),
  ),
  rstrip: stripping("right"),
  split: builtin({ sep: null, maxsplit: -1 }, (text: string, { sep, maxsplit }) =>
    split(text, sep, integerArgument(maxsplit)),
  ),
  splitlines: builtin({ keepends: false }, (text: string, { keepends }) =>
    isTrue(keepends) ? [...(text.match(/[^\n]*\n|[^\n]+/g) ?? [])] : splitLines(text),
  ),
  startswith: affixTest((text, affix) => text.startsWith(affix)),
  strip: stripping("both"),
  swapcase: plain((text) =>
    text.replace(/\p{L}/gu, (letter) =>
      letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase(),
    ),
  ),
  title: plain((text) => text.replace(/\p{L}+/gu, capitalize)),
  upper: plain((text) => text.toUpperCase()),
  zfill: padding((text, width) => text.replace(/^[-+]?/, (sign) => sign + pad("", width - [...text].length, "<", "0"))),
});
