import { expect, it } from "vitest";
import { kitsAround } from "../../server/src/maintenance/kits";
import { repositoryAt, workspaceOf } from "../repository/support";

const workspace = workspaceOf({
  ...repositoryAt("/overlay", ""),
  ...repositoryAt("/fixups", "core-kit"),
  ...repositoryAt("/fixups/core-kit/curated", "core-kit"),
  ...repositoryAt("/fixups/dev-kit/next", "core-kit"),
  ...repositoryAt("/fixups/net-kit/curated", "core-kit"),
  ...repositoryAt("/fixups/text-kit/curated", "core-kit"),
  "/fixups/net-kit/curated/net-misc/probe/autogen.py": "",
  "/fixups/text-kit/curated/net-misc/other/autogen.py": "",
  "/fixups/generators/simple.py": "",
});

it("puts first the kit that has the package, then the current one, then those with the category", () => {
  expect(kitsAround(workspace, "/fixups/dev-kit/next/autogen.yaml", "net-misc/probe")).toMatchObject([
    { name: "net-kit/curated", root: "/fixups/net-kit/curated", has: "package" },
    { name: "dev-kit/next", isNear: true },
    { name: "text-kit/curated", has: "category" },
    { name: "core-kit/curated", isNear: false, has: undefined },
  ]);
});

it("takes a kit's folder to mean its branches", () => {
  expect(kitsAround(workspace, "/fixups/text-kit")[0]).toMatchObject({ name: "text-kit/curated", isNear: true });
});

it("has no kits in another repository", () => expect(kitsAround(workspace, "/overlay")).toEqual([]));
