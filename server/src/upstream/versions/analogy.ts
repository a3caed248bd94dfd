import { parseVersion, type Version } from "../../pms/version";
import { shapeOf } from "./spelling";

/** Takes a number of the PV from the numbers of a name. */
type Pick = (numbers: readonly string[]) => string;

/**
 * Given that `example` is packaged as `version`, reads text of the same shape in the same way: if `25-09-2023` is
 * 2023.09.25, then `01-02-2024` is 2024.02.01.
 */
export function byAnalogy(example: string, version: Version): (text: string) => Version | undefined {
  const pickFor = pickerIn(numbersIn(example));
  const numbers = version.numbers.map((digits) => pickFor(digits) ?? (Number(digits) === 0 ? () => digits : undefined));
  // A number that the name lacks, such as a snapshot's date, is not carried over.
  const suffixes = version.suffixes.flatMap(({ kind, number }) => {
    const pick = number === "" ? () => "" : pickFor(number);
    return pick ? { kind, pick } : [];
  });
  return (text) => {
    if (numbers.includes(undefined) || shapeOf(text) !== shapeOf(example)) return undefined;
    const given = numbersIn(text);
    const ending = suffixes.map(({ kind, pick }) => `_${kind}${pick(given)}`).join("");
    return parseVersion(numbers.map((pick) => pick?.(given)).join(".") + version.letter + ending);
  };
}

function numbersIn(text: string): string[] {
  return text.match(/\d+/g) ?? [];
}

/** Finds digits as a whole number, as several joined, or as the next part of one. Each digit is used once. */
function pickerIn(numbers: readonly string[]): (digits: string) => Pick | undefined {
  const unused = [...numbers];
  return (digits) => {
    for (let start = 0; start < numbers.length; start++) {
      for (let end = start + 1; end <= numbers.length; end++) {
        if (unused.slice(start, end).join("") !== digits || numbers.slice(start, end).join("") !== digits) continue;
        unused.fill("", start, end);
        return (given) => given.slice(start, end).join("");
      }
    }
    const index = unused.findIndex((rest) => rest.startsWith(digits));
    const [whole, rest] = [numbers[index], unused[index]];
    if (whole === undefined || rest === undefined) return undefined;
    unused[index] = rest.slice(digits.length);
    const from = whole.length - rest.length;
    return (given) => given[index]?.slice(from, rest === digits ? undefined : from + digits.length) ?? "";
  };
}
