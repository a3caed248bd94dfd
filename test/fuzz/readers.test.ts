import fc from "fast-check";
import { expect, it } from "vitest";
import { unlessRefused } from "../../server/src/base/errors";
import { fuzzing } from "../support/fuzzing";
import { COMMON_PIECES, jsonOf, ODD_NAMES, ODD_VALUES, tokensOf, type Reader } from "./reader";
import { READERS } from "./readers";

/** The sample with a few of its tokens dropped or replaced, or with other values in place of its strings. */
function damaged({ sample, pieces = [] }: Reader): fc.Arbitrary<string> {
  const edited = (tokens: readonly string[], filling: fc.Arbitrary<string>, places: readonly number[]) =>
    fc
      .array(fc.tuple(fc.constantFrom(...places), filling), { minLength: 1, maxLength: 4 })
      .map((edits) =>
        edits.reduce(
          (all, [at, text]) =>
            all.with(
              at,
              text.replace("§", () => all[at]!),
            ),
          tokens,
        ),
      )
      .map((all) => all.join(""));
  const tokens = tokensOf(sample);
  const unit = fc.constantFrom("§", "§", ...COMMON_PIECES, ...ODD_NAMES, ...pieces, ...new Set(tokens));
  const inTokens = edited(tokens, fc.string({ unit, maxLength: 4 }), [...tokens.keys()]);
  const parts = sample.split(/("[^"\n]*")/);
  const values = [...parts.keys()].filter((at) => at % 2 === 1 && !parts[at + 1]!.startsWith(":"));
  return values.length > 0 ? fc.oneof(inTokens, edited(parts, fc.constantFrom(...ODD_VALUES), values)) : inTokens;
}

it.each(READERS)("reads $name, and reads it or refuses it clearly when it is damaged", async (reader) => {
  expect(jsonOf(await reader.read(reader.sample))).toContain(reader.finds);
  const attempt = async (text: string) => reader.read(text);
  await fc.assert(
    fc.asyncProperty(damaged(reader), async (text) => void (await unlessRefused(attempt(text)))),
    fuzzing(4),
  );
});
