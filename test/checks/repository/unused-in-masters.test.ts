import { it } from "vitest";
import { expectFindings } from "../../support/findings";
import { RESOURCES, USER } from "./support";

it("finds what an overlay uses of its master, and the master does not", async () => {
  const master = {
    ...RESOURCES,
    "profiles/use.desc": "ssl - TLS\n",
    "profiles/repo_name": "main\n",
    "metadata/layout.conf": "masters =\n",
  };
  const files = {
    ...Object.fromEntries(Object.entries(master).map(([path, text]) => [`/main/${path}`, text])),
    "metadata/layout.conf": "masters = main\n",
  };
  const codes = [
    "UnusedInMastersEclasses",
    "UnusedInMastersGlobalUse",
    "UnusedInMastersLicenses",
    "UnusedInMastersMirrors",
  ];
  await expectFindings(codes, [USER, ...codes.map((code) => `//! ${code}`)].join("\n"), { files });
  await expectFindings(codes, USER, { files: { ...files, "/main/dev-libs/a/a-1.ebuild": USER } });
});
