import { expect, test } from "vitest";
import { readMarks } from "../../support/fixture";
import { scopesOf } from "../../support/tokenizer";

test.each([
  ["EAPI={{ ‸eapi }}", "variable.other.jinja"],
  ['A="x {{ a | ‸join }}"', "support.function.filter.jinja"],
  ["A='{{ ‸a }}'", "variable.other.jinja"],
  ["# note {{ ‸a }}", "variable.other.jinja"],
  ["mv a-{{ ‸a }}-* b", "variable.other.jinja"],
  ["inherit {{ ‸a }}", "variable.other.jinja"],
  ['RDEPEND=">=dev-libs/a-{{ ‸a }}"', "variable.other.jinja"],
  ["f() {\n\t{%- ‸if a %}\n}", "keyword.control.jinja"],
  ['A="{{ "‸b" }}"', "string.quoted.jinja"],
  ["{# ‸a #}", "comment.block.jinja"],
  ['A="{{ "\'" }}"\n{% if a %}\n‸inherit forge', "keyword.control.import.ebuild"],
  ['RDEPEND="{{ a }} dev-libs/‸alpha"', "entity.name.type.package.ebuild"],
  ["{% raw %}{{ ‸a }}{% endraw %}", "meta.raw.jinja"],
])("%j", async (marked, scope) => {
  const { text, cursor } = readMarks(marked);
  const scopes = await scopesOf("source.ebuild-template", text);
  expect(scopes[cursor]?.at(-1)).toBe(scope);
});
