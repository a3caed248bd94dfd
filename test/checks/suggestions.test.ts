import { expect, it } from "vitest";
import { closestName } from "../../server/src/checks/suggestions";

it.each([
  ["dobni", ["dobin"], "dobin"],
  ["emesonarg", ["MESONARGS", "emesonargs"], "emesonargs"],
  ["ebeep", ["beeps"], undefined],
])("takes %s, among %j, for %s", (name, candidates, meant) => expect(closestName(name, candidates)).toBe(meant));
