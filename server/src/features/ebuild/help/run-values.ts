import type { Analysis } from "../../../analysis/model";
import { UNKNOWN_MARK } from "../../../shell/unknown-mark";
import { describeChosenUse, valuesAt } from "../../dry-run/runs";
import { shortText } from "../../dry-run/words";
import { codeBlock, escapeMarkdown, inlineCode } from "../../markdown";
import { shorten } from "../computed-text";
import type { MentionOf } from "../mentions";

const MAX_INLINE_LENGTH = 80;
const MAX_VALUE_LENGTH = 2000;

/** What a variable gives at this place in the phases. Undefined when that is unknown, or the global scope tells it. */
export function describeValueInRun(
  analysis: Analysis,
  { syntax, span, inFunction }: MentionOf<"variable">,
  isLocal: boolean,
): string | undefined {
  const reference = inFunction && syntax.references.find(({ nameSpan }) => nameSpan.pos === span.pos);
  if (!reference) return undefined;
  const { name, node } = reference;
  const written = analysis.source.text.slice(node.pos, node.end);
  const found = valuesAt(analysis, node.pos);
  if (found.every((value) => value.includes(UNKNOWN_MARK) && value.replaceAll(UNKNOWN_MARK, "").trim() === "")) {
    return undefined;
  }
  const global = isLocal ? [] : analysis.evaluation.expand(`"${written}"`);
  const globalText = global.length > 0 ? global.map(({ text }) => text).join(" ") : undefined;
  const values = found.map((value) => {
    const short = shortText(analysis, value);
    // `${D}` would only be explained by itself.
    return short.replace(/\/$/, "") === `\${${name}}` ? value.replaceAll(UNKNOWN_MARK, "…") : short;
  });
  if (values.every((value) => value === globalText)) return undefined;
  const lead = `Here, ${escapeMarkdown(describeChosenUse(analysis))}, ${inlineCode(written)} is`;
  const inTurn = values.length > 1 ? " in turn" : "";
  if (values.join("").length > MAX_INLINE_LENGTH) {
    const lines = values.map((value) => shorten(value, MAX_VALUE_LENGTH).replace(/ (?=-)/g, "\n"));
    return `${lead}${inTurn}:\n\n${lines.map((text) => codeBlock(text)).join("\n\n")}`;
  }
  return `${lead}${inTurn} ${values.map((value) => (value === "" ? "empty" : inlineCode(value))).join(", ")}.`;
}
