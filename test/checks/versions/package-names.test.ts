import { it } from "vitest";
import { expectFindings } from "../../support/findings";
import { keyworded } from "../../support/samples/profiles";

it("finds a package under a name that has moved", async () => {
  const files = {
    "profiles/updates/1Q-2026": "move app-misc/widget app-misc/gadget\n",
    "app-misc/gadget/gadget-1.ebuild": "",
  };
  await expectFindings("OldPackageName", "EAPI=8\n//! OldPackageName @ app-misc/widget: app-misc/gadget", { files });
});

it("finds a package that shadows a master's, unless that is masked", async () => {
  const files = {
    "metadata/layout.conf": "masters = main\n",
    "/main/profiles/repo_name": "main\n",
    "/main/metadata/layout.conf": "masters =\n",
    "/main/app-misc/widget/widget-2.ebuild": keyworded(""),
  };
  const code = "MasterPackageClobbered";
  await expectFindings(code, `EAPI=8\n//! ${code} @ app-misc/widget: of ::main`, { files });
  await expectFindings(code, "EAPI=8", { files: { ...files, "/main/profiles/package.mask": "app-misc/widget\n" } });
});
