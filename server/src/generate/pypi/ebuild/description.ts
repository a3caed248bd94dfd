import { plainLine, quoted, wrapWords, type Decision } from "./notes";

const MIN_LENGTH = 10;
const MAX_LENGTH = 80;

export function describe(summary: string | undefined, packageName: string): Decision<string> {
  const whole = plainLine((summary ?? "").replace(/(?![©®™])\p{Extended_Pictographic}|\p{Variation_Selector}/gu, " "));
  const gap = (value: string, message: string): Decision<string> => ({
    value,
    notes: [{ place: "DESCRIPTION", message }],
  });
  if (whole === "") return gap("", "upstream gives no summary; write a description");
  const text = withoutFinalStop(whole);
  if (text.length < MIN_LENGTH || text.toLowerCase() === packageName.toLowerCase()) {
    return gap(text, "upstream's summary says too little; write a description");
  }
  if (text.length <= MAX_LENGTH) return { value: text, notes: [] };

  const firstSentence = withoutFinalStop(text.split(/(?<=[a-z)]{3}[.!])\s+(?=[A-Z])/)[0] ?? "");
  const unharmed = [
    firstSentence,
    firstSentence.replace(/^(?:An?|The) (\p{L})/u, (_, letter: string) => letter.toUpperCase()),
  ];
  const fitting = unharmed.find(({ length }) => length >= 2 * MIN_LENGTH && length <= MAX_LENGTH);
  if (fitting) return { value: fitting, notes: [] };
  const words = [...(wrapWords(text.split(" "), MAX_LENGTH)[0] ?? "")].slice(0, MAX_LENGTH).join("");
  const cut = withoutFinalStop(words.replace(/(?: (?:an?|the|and|or|for|of|to|in|on|with|that|from|by|-))+$/i, ""));
  return gap(cut, `check the description, which was cut to ${MAX_LENGTH} characters from ${quoted(text)}`);
}

function withoutFinalStop(text: string): string {
  if (/\b(?:etc|inc|ltd|co)\.$/i.test(text)) return text;
  let end = text.length;
  while (end > 0 && ".,:; ".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
