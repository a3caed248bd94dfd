import { describe, expect, it } from "vitest";
import { fetching, FORGE, offeredFor, overlayOf, tags } from "./support";

const COMMIT = "0123456789abcdef0123456789abcdef01234567";

describe("a tag's PV", () => {
  it.for([
    ["1.2", "v${PV}", "v1.2 v1.9 v1.10", "1.10"],
    ["1.2", "v${PV}", "v1.0 v1.2", ""],
    ["1.2-r3", "v${PV}", "v1.2", ""],
    ["3.1.0", "R_${PV//./_}", "R_3_1_0 R_3_2_1 R_2_9_9", "3.2.1"],
    ["0.4", "cli-v${PV}", "cli-v0.4 cli-v0.5 server-v0.9 v2.0", "0.5"],
    ["0.4", "v${PV}", "v0.4 v0.5 cli-v0.9 api/v0.8", "0.5"],
    ["0.4", "cli/v${PV}", "cli/v0.4 cli/v0.5 v0.6 v0.3", "0.5"],
    ["4.16", "v${PV}-414", "v4.16-414 v4.19-414 v4.18-500", "4.19"],
    ["1.0_p1", "v${PV/_p/-}", "v1.0-1 v1.0-2", "1.0_p2"],
    ["2023.09.25", "$(ver_cut 3)-$(ver_cut 2)-$(ver_cut 1)", "25-09-2023 01-02-2024", "2024.02.01"],
    ["1.1.1v", "W_${PV//./_}", "W_1_1_1v W_1_1_1w", "1.1.1w"],
    ["0_pre100", "b${PV#0_pre}", "b100 b104", "0_pre104"],
  ])("after %s with %s among %s is %j", async ([pv, ref, names, newest]) => {
    expect(await offeredFor({ [pv!]: fetching(ref!) }, tags(names!))).toBe(newest);
  });

  it.for([
    ["1.0_p1 1.1_p1", "v${PV%_p*}", "1.2_p1"],
    ["1.0 1.1_p4", "v${PV%_p*}", "1.2"],
    ["1.1_p20240131", "v${PV%_p*}", "1.2"],
    ["1.1.0", "v${PV%.0}", "1.2.0"],
    ["1.1_p1", "v${PV%_p*}", "1.2?"],
    ["1.0_p9 1.1_p4", "v${PV%_p*}", "1.2?"],
    ["1.1_beta", "v${PV%_*}", "1.2_beta?"],
    ["1.1a", "v${PV%a}", "1.2a?"],
    ["1.1.7", "v${PV%.*}", "1.2.0?"],
  ])("after %s, whose tag is %s, is %s", async ([versions, ref, newest]) => {
    const ebuilds = Object.fromEntries(versions!.split(" ").map((pv) => [pv, fetching(ref!)]));
    expect(await offeredFor(ebuilds, tags("v1.0 v1.1 v1.2"))).toBe(newest);
  });

  it("that is in doubt for a patch level is not hidden by a stray tag", async () => {
    expect(await offeredFor({ "1.1_p1": fetching("v${PV%_p*}") }, tags("v1.1 v1.2 v20081014"))).toBe("1.2?");
  });

  it("comes with the tag and its source", async () => {
    const { updates } = await overlayOf({ "3.1-r1": fetching("R_${PV//./_}") }, tags("R_3_1 R_3_2")).check();
    expect(updates).toMatchObject([
      { package: "app-misc/widget", current: "3.1", newest: "3.2", upstreamVersion: "R_3_2", source: `git:${FORGE}` },
    ]);
  });
});

describe("a pre-release", () => {
  it.for([
    ["1.0", "${PV/_/-}", "1.0 1.1 2.0-rc1", "1.1"],
    ["1.0", "${PV}", "1.0 2.0-rc1 2.0b1 2.0.dev3 2.0-nightly 2.0-505_preview", ""],
    ["2.0_rc1", "${PV/_/-}", "2.0-rc1 2.0-rc2", "2.0_rc2?"],
    ["2.0_rc1", "${PV/_/-}", "2.0-rc1 2.0-rc2 2.0", "2.0"],
  ])("after %s with %s among %s leaves %j", async ([pv, ref, names, newest]) => {
    expect(await offeredFor({ [pv!]: fetching(ref!) }, tags(names!))).toBe(newest);
  });

  it("does not hide a release after the last final ebuild, until it is final itself", async () => {
    const ebuilds = { "1.0": fetching("${PV/_/-}"), "2.0_rc1": fetching("${PV/_/-}") };
    expect(await offeredFor(ebuilds, tags("1.0 1.1 2.0-rc1"))).toBe("1.1");
    expect(await offeredFor(ebuilds, tags("1.0 1.1 2.0-rc1 2.0"))).toBe("2.0");
  });
});

describe("a release is in doubt", () => {
  it.for([
    ["a stray date", "v1.2.3 v1.3.0 v20150101", "1.3.0 20150101?"],
    ["a development series", "v1.2.3 v1.2.90", "1.2.90?"],
    ["a new spelling", "v1.2.3 1.3.0", "1.3.0?"],
    ["a letter that may mean beta", "v1.2.3 v1.3.0b", "1.3.0b?"],
  ])("for %s", async ([, names, newest]) => {
    expect(await offeredFor({ "1.2.3": fetching("v${PV}") }, tags(names!))).toBe(newest);
  });
});

describe("an ebuild of a commit", () => {
  it.for([
    ["1.2_p20240131", "v1.1 v1.2", ""],
    ["1.2_p20240131", "v1.2 v1.3 docs-v4.0", "1.3"],
    ["1.5_pre20240131", "v1.4 v1.5", "1.5"],
    ["0_pre20240131", "v1.0", "1.0?"],
    ["20240131", "v1.0", ""],
    ["1.2", "v1.2 v1.3", "1.3"],
    ["1.2", "v7.0", "7.0?"],
  ])("as %s among %s is offered %j", async ([pv, names, newest]) => {
    expect(await offeredFor({ [pv!]: fetching(COMMIT) }, tags(names!))).toBe(newest);
  });
});

describe("each slot", () => {
  const names = tags("v1.4.0 v1.4.3 v1.5.0 v2.0.0 v2.1.0");
  const slotted = (slot: string) => `${fetching("v${PV}")}\nSLOT="${slot}"`;

  it.for([
    ["1", "2/2.0", "1.5.0 2.1.0"],
    ["1.4", "2.0", "1.4.3 2.1.0"],
    ["$(ver_cut 1-2)", "$(ver_cut 1-2)", "1.4.3 2.1.0"],
    ["legacy", "0", "1.5.0 2.1.0"],
    ["0/1", "0/2", "2.1.0"],
  ])("of %s and %s follows its own series", async ([older, newer, newest]) => {
    expect(await offeredFor({ "1.4.0": slotted(older!), "2.0.0": slotted(newer!) }, names)).toBe(newest);
  });

  it("is checked although the host of an older one is gone", async () => {
    const overlay = overlayOf({ "1.4.0": 'SRC_URI="https://gone.example/${P}.zip"', "2.0.0": slotted("2") }, names);
    const { failures } = await overlay.check();
    expect(failures).toMatchObject([{ reason: "For 1.4.0: https://gone.example/ answered 404 Not Found." }]);
    expect((await overlay.check("never")).updates).toMatchObject([{ newest: "2.1.0" }]);
    expect((await overlay.check()).failures).toEqual(failures);
  });
});

it("asks nothing for a live ebuild, or for one that downloads nothing", async () => {
  const overlay = overlayOf({ "9999": `EGIT_REPO_URI=${FORGE}`, "app-misc/meta/meta-1.ebuild": "" }, tags("v1.0"));
  expect([await overlay.check(), overlay.asked]).toEqual([
    { updates: [], failures: [], unrecognised: [], checked: 0 },
    [],
  ]);
});
