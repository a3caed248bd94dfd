import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { identityFromPath, identityVariables } from "../../server/src/pms/identity";
import { compareVersions, isLive, MAX_VERSION_LENGTH, parseVersion } from "../../server/src/pms/version";
import { verCut, verRs, verTest } from "../../server/src/pms/version-commands";

const compare = (left: string, right: string) => compareVersions(parseVersion(left)!, parseVersion(right)!);

describe("versions", () => {
  it("are ordered by number, letter, suffix and revision", () => {
    const ascending = `0.9 1 1.0_alpha 1.0_alpha2 1.0_beta_pre 1.0_beta 1.0_beta_p 1.0_pre 1.0_rc9 1.0_rc10 1.0 1.0-r2
      1.0-r10 1.0_p 1.0a 1.0.0 1.001 1.01 1.1 1.2 1.10 9007199254740992 9007199254740993`.split(/\s+/);
    for (const [left, older] of ascending.entries()) {
      for (const [right, newer] of ascending.entries()) {
        expect(compare(older, newer), `${older} and ${newer}`).toBe(Math.sign(left - right));
      }
    }
  });

  it.each(["1.0 1.00", "01 1", "1.010 1.01", "2 2-r0", "2_p 2_p0", "2-r01 2-r1"])("%s are equal", (pair) => {
    expect(compare(...(pair.split(" ") as [string, string]))).toBe(0);
  });

  it.each(["", "v1", "1.", "1..2", "1ab", "1A", "1_gamma", "1-r", "1-r1.1", "1-2", "1\n"])("%j is none", (text) => {
    expect(parseVersion(text)).toBeUndefined();
  });

  it("stop at the length limit", () => {
    expect(parseVersion("1".repeat(MAX_VERSION_LENGTH))).toBeDefined();
    expect(parseVersion("1".repeat(MAX_VERSION_LENGTH + 1))).toBeUndefined();
  });

  it("have a consistent order", () => {
    const version = fc.stringMatching(/^[012]{1,2}(\.[012]{1,3}){0,2}a?(_(rc|p)[01]?){0,2}(-r[01])?$/);
    const property = fc.property(version, version, version, (a, b, c) => {
      expect(compare(a, b) + compare(b, a)).toBe(0);
      if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("version commands", () => {
  it.each([
    ["1", "4"],
    ["2-", "5.6b_rc7"],
    ["3-4", "6b"],
    ["9", ""],
    ["0-1 .2.3", ".2"],
    ["1 .2.3", "2"],
    ["2-9 1.2.", "2."],
    ["0 1.2", ""],
  ])("ver_cut %s", (args, value) => expect(verCut(args.split(" "), "4.5.6b_rc7")).toEqual({ value }));

  it.each([
    ["1 -", "4-5.6b_rc7"],
    ["1- _", "4_5_6_b_rc_7"],
    ["3 . 4 -", "4.5.6.b-rc7"],
    ["0 v 1.2", "1.2"],
    ["0 v .1.2", "v1.2"],
    ["2 - 1.2", "1.2"],
  ])("ver_rs %s", (args, value) => expect(verRs(args.split(" "), "4.5.6b_rc7")).toEqual({ value }));

  it("ver_test compares with PVR unless given both sides", () => {
    expect(verTest(["-gt", "2"], "2-r1")).toEqual({ value: true });
    expect(verTest(["1", "-ge", "2"], "2-r1")).toEqual({ value: false });
  });

  it("says why a command would die", () => {
    expect(verCut(["3-1"], "1").error).toContain("ends before it starts");
    expect(verRs(["x", "-"], "1").error).toContain("not a range");
    expect(verTest(["<", "2"], "1").error).toContain("-lt");
    expect(verTest(["-lt", "two"], "1").error).toContain("'two'");
  });
});

describe("identity", () => {
  it("gives the variables of a file name", () => {
    expect(identityVariables(identityFromPath("/my répo/media-fonts/font-100dpi/font-100dpi-1.2-r3.ebuild")!)).toEqual({
      CATEGORY: "media-fonts",
      P: "font-100dpi-1.2",
      PN: "font-100dpi",
      PV: "1.2",
      PR: "r3",
      PVR: "1.2-r3",
      PF: "font-100dpi-1.2-r3",
    });
  });

  it.each(["a.ebuild", "a-r1.ebuild", "a-1-2.ebuild", "-1.ebuild", "a-1.eclass"])("%s has none", (name) => {
    expect(identityFromPath(`/r/c/a/${name}`)).toBeUndefined();
  });
});

it("takes a version for live when one of its numbers ends in 9999", () => {
  const live = ["9999", "9999-r1", "99999999", "1.2.9999", "1.9999.0", "2_pre9999", "1.9999_p1"];
  const released = ["1.999", "1-r9999", "999999786498", "1.99990"];
  expect([...live, ...released].filter((text) => isLive(parseVersion(text)!))).toEqual(live);
});
