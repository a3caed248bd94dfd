import { describe, expect, it } from "vitest";
import { COMMANDS, findCommand } from "../../server/src/pms/commands";
import { availabilityIn, detectEapi, findEapi } from "../../server/src/pms/eapi";
import { phaseOfFunction } from "../../server/src/pms/phases";
import { findVariable, scopeIn, VARIABLES } from "../../server/src/pms/variables";

describe("the declared EAPI", () => {
  it.each([
    ["# header\n\n  # more\nEAPI=8\n", "8", "8"],
    ["EAPI=8 # x", "8", "8"],
    ['\tEAPI="8"', "8", "8"],
    ["EAPI=banana", "banana", "banana"],
    ["EAPI=", "0", ""],
    ["EAPI=8#x", "0", undefined],
    ["EAPI='8\"", "0", undefined],
    ["A=1\nEAPI=8", "0", undefined],
    ["", "0", undefined],
  ])("of %j", (text, name, written) => {
    const { span, ...declared } = detectEapi(text);
    expect([declared.name, span && text.slice(span.pos, span.end)]).toEqual([name, written]);
  });
});

describe("built-ins", () => {
  it.each([
    ["edo", "8", "not-yet"],
    ["edo", "9", "available"],
    ["dohtml", "6", "deprecated"],
    ["dohtml", "7", "banned"],
    ["newheader", "4", "not-yet"],
    ["default_src_install", "3", "not-yet"],
    ["assert", "9", "banned"],
  ])("%s in EAPI %s is %s", (name, eapi, availability) => {
    expect(availabilityIn(findEapi(eapi)!, findCommand(name)!.lifetime)).toBe(availability);
  });

  it("are each described once", () => {
    const names = [...COMMANDS, ...VARIABLES].map(({ name }) => name);
    expect(names).toEqual([...new Set(names)]);
  });

  it("know what differs between EAPIs", () => {
    const [seven, eight] = [findEapi("7")!, findEapi("8")!];
    const added = eight.accumulatedVariables.filter((name) => !seven.accumulatedVariables.includes(name));
    expect(added).toEqual(["IDEPEND", "PROPERTIES", "RESTRICT"]);
    expect(scopeIn(seven, findVariable("BROOT")!)).not.toContain("pkg_postinst");
    expect(scopeIn(eight, findVariable("BROOT")!)).toContain("pkg_postinst");
  });

  it("tell a function's phase from its name", () => {
    const names = ["cmake_src_test", "multilib_src_install_all", "post_src_unpack", "mysrc_test"];
    expect(names.map((name) => phaseOfFunction(name)?.name)).toEqual([
      "src_test",
      "src_install",
      "src_unpack",
      undefined,
    ]);
  });
});
