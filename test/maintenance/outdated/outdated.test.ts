import { describe, expect, it } from "vitest";
import { newestVersion } from "../../../server/src/maintenance/releases";
import { gitTags, listing } from "../../support/upstreams";
import { fetching, JOB, offered, offeredFor, overlayOf, preferring, tags } from "./support";

const WIDGET = { "1.0": fetching("v${PV/_/-}") };
const PATH = "app-misc/widget/widget-1.0.ebuild";

describe(".ebuildkit.jsonc", () => {
  const pages = {
    ...tags("v1.0 v1.0.1 v1.1 v2.0-rc1 v2.0 v3.0-rc1"),
    ...gitTags("other.example/w.git", ["v1.0", "v1.7"]),
    ...listing("files.example/", ["widget-1.0.tar.gz", "widget-1.8.tar.gz"]),
    "/hackage.haskell.org/package/gadget/preferred": { "normal-version": ["1.9"] },
  };

  it.for([
    [{}, "2.0"],
    [{ pin: "1.0" }, "1.0.1"],
    [{ pin: "1" }, "1.1"],
    [{ pin: "<2.0", preReleases: true }, "1.1"],
    [{ pin: "<=1.1" }, "1.1"],
    [{ ignore: ["2.0"] }, "1.1"],
    [{ preReleases: true }, "3.0_rc1"],
    [{ source: "git:https://other.example/w.git" }, "1.7"],
    [{ source: "listing:https://files.example" }, "1.8"],
    [{ source: "hackage:gadget" }, "1.9"],
  ] as const)("with %j leads to %s, for a bump too", async ([preferences, newest]) => {
    const { check, workspace } = overlayOf({ ...WIDGET, ...preferring(preferences) }, pages);
    expect(offered(await check())).toBe(newest);
    expect(await newestVersion(workspace, `/repo/${PATH}`, JOB)).toBe(newest);
  });

  it("spares the request for a package that it ignores", async () => {
    const { check, asked } = overlayOf({ ...WIDGET, ...preferring({ ignore: true }) }, pages);
    expect([offered(await check()), asked]).toEqual(["", []]);
  });

  it("needs no such section, and a fault in another does not matter", async () => {
    const config = '// From before upstreams\n{"pypi": {"packages": ["cog"]}, "rules": 3,}';
    expect(await offeredFor({ ...WIDGET, ".ebuildkit.jsonc": config }, pages)).toBe("2.0");
  });

  it.for([
    ['{"app-misc/widget": {"pin": ">2"}}', ":2: `pin` is not valid. Write a series"],
    ['{"widget": {"ignore": true}}', ":2: The key `widget` is not valid. Write category/name"],
  ])("is refused with %s", async ([section, message]) => {
    const files = { ...WIDGET, ".ebuildkit.jsonc": `{"upstreams":\n${section}}` };
    await expect(offeredFor(files, pages)).rejects.toThrow(message);
  });

  it.for([
    ["svn:widget", /must start with one of pypi:/],
    ["git:widget", /widget is not an http or https URL/],
    ["listing:ftp://files.example/", /files.example\/ is not an http or https URL/],
  ] as const)("explains the source %s", async ([source, reason]) => {
    expect(await offeredFor({ ...WIDGET, ...preferring({ source }) }, pages)).toMatch(reason);
  });
});

it("bumps to no release that is in doubt", async () => {
  const { workspace } = overlayOf(WIDGET, tags("v1.0 v20150101"));
  await expect(newestVersion(workspace, `/repo/${PATH}`, JOB)).rejects.toThrow("20150101 may be newer; name it");
});

describe("the cache", () => {
  async function checkedOnce() {
    const pages = tags("v1.0 v1.1");
    const overlay = overlayOf(WIDGET, pages);
    expect([offered(await overlay.check("never")), overlay.asked]).toEqual(["", []]);
    await overlay.check();
    Object.assign(pages, tags("v1.0 v1.1 v1.2"));
    return overlay;
  }

  it.for([
    ["ifStale", 59, "1.1"],
    ["ifStale", 61, "1.2"],
    ["always", 0, "1.2"],
    ["never", 9999, "1.1"],
  ] as const)("asking %s after %i minutes gives %s", async ([asking, minutes, newest]) => {
    const { check, clock } = await checkedOnce();
    clock.minutes = minutes;
    expect(offered(await check(asking))).toBe(newest);
  });

  it("offers nothing after the bump, and is then stale", async () => {
    const { check, write } = await checkedOnce();
    write("app-misc/widget/widget-1.1.ebuild", `EAPI=8\nSLOT=0\n${fetching("v${PV}")}`);
    expect([offered(await check("never")), offered(await check())]).toEqual(["", "1.2"]);
  });

  it("does not answer for another source", async () => {
    const { check, write } = await checkedOnce();
    write(".ebuildkit.jsonc", preferring({ source: "pypi:widget" })[".ebuildkit.jsonc"]);
    expect(offered(await check("never"))).toBe("");
  });

  it("may be damaged", async () => {
    const { check, write, workspace } = await checkedOnce();
    const folder = `${workspace.host.cacheDirectory}/outdated`;
    for (const { name } of workspace.host.files.list(folder)) write(`${folder}/${name}`, '{"askedAt":');
    expect(offered(await check())).toBe("1.2");
  });
});
