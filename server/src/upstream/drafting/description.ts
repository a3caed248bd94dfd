import { wrapWords } from "../../base/text";
import { plainLine, quoted, type Decision } from "./notes";

const MIN_LENGTH = 10;
const MAX_LENGTH = 80;
/** As in "Fast, small and simple library". */
const LEADING_ADJECTIVES = /^[\w-]+(?:(?:,|,? and) [\w-]+)+ (?=(?:Python|library|tool|framework|package|module)\b)/;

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
  if (text.length <= MAX_LENGTH) {
    const shorter = withoutOwnName(text, packageName);
    return { value: capitalized(shorter.length >= 2 * MIN_LENGTH ? shorter : text), notes: [] };
  }

  const firstSentence = withoutFinalStop(text.split(/(?<=[a-z)]{3}[.!])\s+(?=[A-Z])/)[0] ?? "");
  const withoutName = withoutOwnName(firstSentence, packageName);
  const withoutArticle = capitalized(withoutName.replace(/^(?:an?|the) /i, ""));
  const terse = capitalized(
    withoutArticle
      .replace(/ (?:that|which) (?:contains|provides|offers|has) (?=an? )/, " with ")
      .replace(LEADING_ADJECTIVES, "")
      .replaceAll("`", ""),
  );
  const unharmed = [firstSentence, capitalized(withoutName), withoutArticle, terse];
  const fitting = unharmed.find(({ length }) => length >= 2 * MIN_LENGTH && length <= MAX_LENGTH);
  if (fitting) return { value: fitting, notes: [] };
  // The start of a sentence, up to a clause or the next item of a list, is a description still.
  const clauseStarts = [...withoutName.matchAll(/[,;:] | [-–—(] ?| (?:with|that|which|using|based on|by|including) /g)];
  const opening = clauseStarts
    .flatMap(({ index }) => (index >= MAX_LENGTH / 2 && index <= MAX_LENGTH ? withoutName.slice(0, index) : []))
    .findLast((each) => each.split("(").length === each.split(")").length);
  if (opening) return { value: capitalized(opening), notes: [] };
  const line = [...(wrapWords(capitalized(withoutName).split(" "), MAX_LENGTH)[0] ?? "")].slice(0, MAX_LENGTH).join("");
  const cut = withoutFinalStop(line.replace(/(?: (?:an?|the|and|or|for|of|to|in|on|with|that|from|by|-))+$/i, ""));
  return gap(cut, `check the description, which was cut to ${MAX_LENGTH} characters from ${quoted(text)}`);
}

/** Without an opening such as "Widget is" or "Widget:". */
function withoutOwnName(text: string, packageName: string): string {
  const [opening = "", name = ""] = /^([\w.-]+)(?: is|[,:]| -) /.exec(text) ?? [];
  const plain = (each: string) => each.replace(/[-_.]+/g, "-").toLowerCase();
  return plain(name) === plain(packageName) ? text.slice(opening.length) : text;
}

/** A first word that may be a name, such as "pytest" or "iOS", stays as it is. */
function capitalized(text: string): string {
  const isWord = /^[a-z]+ /.test(text) && !/^(?:py(?!thon )|lib[^r]|asyncio|git|tox|numpy|pandas)/.test(text);
  return isWord ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}

function withoutFinalStop(text: string): string {
  if (/\b(?:etc|inc|ltd|co)\.$/i.test(text)) return text;
  let end = text.length;
  while (end > 0 && ".,:; ".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
