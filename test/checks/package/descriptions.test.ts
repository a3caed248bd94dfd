import { describe, it } from "vitest";
import { check } from "./xml/samples";

describe("style", () => {
  it.each([
    ["Short.", "short enough"],
    ["A maker of widget", "repeats"],
  ])("finds the long description %s redundant", (text, reason) =>
    check(
      "RedundantLongDescription",
      `<longdescription>${text}</longdescription>\n ^^^^^^^^^^^^^^^ RedundantLongDescription: ${reason}`,
    ),
  );
});

describe("references", () => {
  it("restrict only this package", () =>
    check(
      "InvalidMetadataRestrict",
      `
      <stabilize-allarches restrict="=app-misc/other-1"/>
                                     ^^^^^^^^^^^^^^^^^ InvalidMetadataRestrict: only this package
      <straight-to-stable restrict="=app-misc/widget-1[a]"/>
                                    ^^^^^^^^^^^^^^^^^^^^^ InvalidMetadataRestrict: Remove the rest`,
    ));
});
