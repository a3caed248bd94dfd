import { expect, test } from "vitest";
import { ebuild, saidOf, widget } from "../../support/comparison";

test.each([
  ["amd64 ~x86", "~amd64", "Without 1, no version of this package has `amd64`.", "`~x86`."],
  ["~amd64 -x86 retired", "amd64", "", ""],
  ["amd64", "$(keywords)", "", ""],
  ["amd64 ~x86", undefined, "", ""],
])("dropping %j and keeping %j", (dropped, kept, stable, testing) => {
  const files = {
    [widget("1")]: ebuild(`KEYWORDS="${dropped}"`),
    ...(kept && { [widget("2")]: ebuild(`KEYWORDS="${kept}"`) }),
  };
  const said = (code: string) => saidOf(code, files, { [widget("1")]: undefined });
  expect(said("DroppedStableKeywords")).toBe(stable);
  expect(said("DroppedUnstableKeywords").split(" ").at(-1)).toBe(testing);
});
