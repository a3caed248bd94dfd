import { describe, expect, it } from "vitest";
import { metadataOf } from "../../server/src/analysis/metadata";
import { applyPlan } from "../../server/src/changes/apply";
import { BUILD_SYSTEMS, type BuildSystemName } from "../../server/src/maintenance/build-systems";
import { planNewEclass } from "../../server/src/maintenance/new-eclass";
import { planNewOverlay } from "../../server/src/maintenance/new-overlay";
import { planNewPackage, type NewPackage } from "../../server/src/maintenance/new-package";
import { planManifest } from "../../server/src/distfiles/update-manifest";
import type { Plan } from "../../server/src/changes/plan";
import { changeDisk, quietJob, repositoryAt, workspaceOf } from "../repository/support";
import { reportsIn } from "../support/findings";

const EBUILD = "/repo/app-misc/widget/widget-1.0.ebuild";
const WIDGET: NewPackage = {
  overlay: "/repo",
  category: "app-misc",
  name: "widget",
  version: "1.0",
  buildSystem: "cmake",
};

const documented = (name: string, ...functions: string[]) =>
  [
    `# @ECLASS: ${name}.eclass\n# @MAINTAINER:\n# base@example.org\n# @BLURB: A stand-in`,
    ...functions.map((each) => `# @FUNCTION: ${each}\n# @DESCRIPTION:\n# Works.\n${each}() { :; }`),
    ...(functions.includes(`${name}_src_configure`) ? ["EXPORT_FUNCTIONS src_configure"] : []),
  ].join("\n\n");

const MASTER = {
  "profiles/categories": "app-misc\n",
  "profiles/arch.list": "amd64\n",
  "licenses/MIT": "",
  "eclass/python-utils-r1.eclass": "_PYTHON_ALL_IMPLS=( python3_14t python3_{13..14} )",
  "eclass/autotools.eclass": documented("autotools", "eautoreconf"),
  "eclass/toolchain-funcs.eclass": documented("toolchain-funcs", "tc-getCC"),
  "eclass/go-module.eclass": documented("go-module", "ego", "go-module_src_configure"),
  ...Object.fromEntries(
    ["cmake", "meson", "distutils-r1", "cargo"].map((name) => [
      `eclass/${name}.eclass`,
      documented(name, `${name}_src_configure`),
    ]),
  ),
};

/** A new overlay at /repo. */
function setUp(dialect: "gentoo" | "funtoo" = "gentoo") {
  const masters = { ...repositoryAt("/gentoo", "", MASTER), ...repositoryAt("/core-kit", "", MASTER) };
  const workspace = workspaceOf(masters, { maintainer: { name: "Ampersand & Co", email: "maintainer@example.org" } });
  const apply = (plan: Plan) => {
    applyPlan(workspace.host.files, plan);
    workspace.filesChanged(plan.changes.map(({ path }) => path));
    return plan;
  };
  apply(planNewOverlay(workspace, { directory: "/repo", dialect }));
  const text = (path: string) => workspace.readSource(path)?.text ?? "";
  const findings = async () => (await reportsIn(workspace)).map(({ code, message }) => `${code}: ${message}`);
  const create = (wanted: Partial<NewPackage> = {}) => apply(planNewPackage(workspace, { ...WIDGET, ...wanted }));
  return { workspace, apply, text, findings, create };
}

describe.each(["gentoo", "funtoo"] as const)("in a new %s overlay, no rule finds fault with", (dialect) => {
  it.each(Object.keys(BUILD_SYSTEMS) as BuildSystemName[])("a %s package once it is filled in", async (buildSystem) => {
    const { workspace, apply, text, findings, create } = setUp(dialect);
    create({ buildSystem });
    const filled = text(EBUILD)
      .replace(/(?<=^LICENSE\+?=" ?)TODO/gm, "MIT")
      .replace('"TODO"', '"A maker of widgets"')
      .replaceAll("TODO", "widget");
    const distfiles = ["widget-1.0.tar.gz", "widget-1.0-deps.tar.xz"].map((name) => [
      `/var/cache/distfiles/${name}`,
      name,
    ]);
    changeDisk(workspace, { [EBUILD]: filled, ...Object.fromEntries(distfiles) });
    apply(await planManifest(workspace, "/repo/app-misc/widget", {}, quietJob));
    expect(await findings()).toEqual([]);
  });

  it("an eclass", async () => {
    const { workspace, apply, findings } = setUp(dialect);
    apply(planNewEclass(workspace, { overlay: "/repo", name: "my-tool", description: "Builds with\nthe tool" }));
    expect(workspace.repositoryOf("/repo")?.eclass("my-tool")?.docs.header?.blurb).toBe("Builds with the tool");
    expect(await findings()).toEqual(
      dialect === "gentoo" ? [expect.stringContaining("No ebuild uses the eclass")] : [],
    );
  });
});

describe("a new package", () => {
  it.each([
    [
      "https://github.com/team/widget",
      "/team/widget/archive/refs/tags/v1.0.tar.gz -> widget-1.0.tar.gz",
      "github",
      undefined,
    ],
    [
      "https://github.com/team/Widget.js.git",
      "/team/Widget.js/archive/refs/tags/v1.0.tar.gz",
      "github",
      "Widget.js-${PV}",
    ],
    ["https://gitlab.com/team/widget/", "/team/widget/-/archive/v1.0/widget-v1.0.tar.bz2", "gitlab", "${PN}-v${PV}"],
    ["https://codeberg.org/team/widget", "/team/widget/archive/v1.0.tar.gz -> widget-1.0.tar.gz", "codeberg", "${PN}"],
  ])("takes its source from %s", (homepage, address, forge, folder) => {
    const { workspace, text, create } = setUp();
    create({ homepage });
    expect(metadataOf(workspace, EBUILD)?.values.SRC_URI).toContain(address);
    expect(/^S="\$\{WORKDIR\}\/(.*)"/m.exec(text(EBUILD))?.[1]).toBe(folder);
    expect(text("/repo/app-misc/widget/metadata.xml")).toContain(`<remote-id type="${forge}">team/`);
  });

  it("keeps what the user typed as text", () => {
    const { workspace, text, create } = setUp();
    const description = 'Costs $5 "$(die)" `x` \\';
    create({ description });
    expect(metadataOf(workspace, EBUILD)?.values.DESCRIPTION).toBe(description);
    expect(text("/repo/app-misc/widget/metadata.xml")).toContain("Ampersand &amp; Co");
  });

  it("supports the Pythons that the master does", () => {
    const { text, create } = setUp();
    create({ buildSystem: "python" });
    expect(text(EBUILD)).toContain("PYTHON_COMPAT=( python3_13 python3_14 )");
  });

  it("declares its category if no repository does", () => {
    const { text, create } = setUp();
    for (const category of ["z-z", "app-misc", "a-a"]) create({ category });
    expect(text("/repo/profiles/categories")).toBe("a-a\nz-z\n");
  });

  it.each<[Partial<NewPackage>, string]>([
    [{ version: "2" }, "app-misc/widget exists already"],
    [{ category: ".." }, "not a category name"],
    [{ category: "profiles" }, "not a category name"],
    [{ name: "tool-2" }, "not a package name"],
    [{ version: "v2" }, "not a version"],
    [{ homepage: "example.org" }, "not an http or https URL"],
    [{ overlay: "/elsewhere" }, "not in an ebuild repository"],
  ])("refuses %j", (wanted, message) => {
    const { create } = setUp();
    create();
    expect(() => create(wanted)).toThrow(message);
  });
});

it("refuses an overlay or an eclass that exists, or has a bad name", () => {
  const { workspace, apply } = setUp();
  const overlay = (directory: string) => () => planNewOverlay(workspace, { directory, dialect: "gentoo" });
  const eclass = (name: string) => () => apply(planNewEclass(workspace, { overlay: "/repo", name }));
  expect(overlay("/repo")).toThrow("is a repository already");
  expect(overlay("/my overlay")).toThrow("not a repository name");
  expect(overlay("/x/gentoo")).toThrow("the name of its master");
  expect(eclass("../x")).toThrow("not an eclass name");
  expect(eclass("cmake")().warnings).toEqual([expect.stringContaining("hides the eclass of that name in ::gentoo")]);
  expect(eclass("cmake")).toThrow("exists already");
});
