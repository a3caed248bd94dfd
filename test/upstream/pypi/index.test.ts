import { describe, expect, it } from "vitest";
import { planBump } from "../../../server/src/maintenance/bump";
import type { Loopback } from "../../support/loopback";
import { config, job, remoteId, setUp } from "./support";

const PACKAGED = {
  "/o/dev-python/widget/widget-1.0.ebuild": "EAPI=8",
  "/o/dev-python/widget/metadata.xml": remoteId("widget"),
};

function mark({ routes }: Loopback, project: string, status: string, reason?: string): void {
  const path = `/simple/${project}/`;
  routes[path] = { json: { ...JSON.parse(routes[path] as string), "project-status": { status, reason } } };
}

describe("a project's status", () => {
  it.each(["archived", "deprecated"])("is a warning when it is %s", async (status) => {
    const { server, generate } = await setUp({});
    mark(server, "widget", status, "Use\ngizmo");
    const { ebuilds, warnings } = await generate();
    expect(ebuilds).toEqual(["widget-1.0"]);
    expect(warnings).toEqual([expect.stringMatching(`^widget is ${status} on .*: "Use gizmo".$`)]);
  });

  it.each(["active", "unheard-of"])("is not mentioned when it is %s", async (status) => {
    const { server, generate } = await setUp({});
    mark(server, "widget", status);
    expect((await generate()).warnings).toEqual([]);
  });

  it.each([
    '<meta name="pypi:project-status" content="quarantined"><meta name="pypi:project-status-reason" content="Malware">',
    '{"files": [], "project-status": {"status": "quarantined", "reason": "Malware"}}',
    '{"files": [], "meta": {"project-status": "quarantined", "project-status-reason": "Malware"}}',
  ])("is the reason for a refusal in %s", async (page) => {
    const { server, generate } = await setUp({});
    server.routes["/simple/widget/"] = page;
    await expect(generate()).rejects.toThrow(/widget is quarantined on .*"Malware"/);
  });

  it("keeps a quarantined dependency out, though a mirror lists its files", async () => {
    const { server, generate } = await setUp([{ requires: ["cog"] }, { name: "cog" }]);
    mark(server, "cog", "quarantined");
    const { ebuilds, ebuild, warnings } = await generate();
    expect([ebuilds, warnings]).toEqual([["widget-1.0"], [expect.stringContaining("cog is quarantined on the index")]]);
    expect(ebuild).not.toContain(server.url);
  });

  it("is told by a sync that has nothing to write", async () => {
    const { server, sync } = await setUp({}, { ...PACKAGED, ...config({ packages: ["widget"] }) });
    mark(server, "widget", "archived");
    expect(await sync()).toMatchObject({ changes: [], warnings: [expect.stringContaining("widget is archived")] });
  });

  it("is told by a bump, and by one that finds nothing newer", async () => {
    const bump = async (...versions: string[]) => {
      const { server, workspace } = await setUp(
        versions.map((version) => ({ version })),
        PACKAGED,
      );
      mark(server, "widget", "archived");
      return planBump(workspace, { path: "/o/dev-python/widget", target: "newest", manifest: {} }, job);
    };
    expect((await bump("1.0", "2")).plan.warnings).toEqual([expect.stringContaining("widget is archived")]);
    await expect(bump("1.0")).rejects.toThrow("no newer final release. widget is archived");
  });
});

describe("an index at /whl that answers 403 for the paths it lacks", () => {
  async function staticIndex() {
    const { server, generate } = await setUp({ requires: ["cog"] });
    Object.assign(server.routes, { "/whl/widget/": server.routes["/simple/widget/"], "*": { status: 403 } });
    return (name: string) => generate({ name, indexUrl: `${server.url}/whl` });
  }

  it("is probed until a path answers, and a dependency that it lacks is a gap", async () => {
    const { ebuilds, warnings } = await (await staticIndex())("widget");
    expect([ebuilds, warnings]).toEqual([["widget-1.0"], [expect.stringContaining("cog is not packaged")]]);
  });

  it("has its refusal named when no path answers", async () => {
    await expect((await staticIndex())("gizmo")).rejects.toThrow(
      "no project named gizmo, or forbids access to it (403)",
    );
  });
});
