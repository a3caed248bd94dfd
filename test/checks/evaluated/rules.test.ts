import { test } from "vitest";
import { expectFindings } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

test.for(["NonexistentDeps", "UnknownLicense", "UnknownUseFlags", "UnstatedIuse", "UnknownKeywords", "UnknownEclass"])(
  "%s is silent while a master is missing",
  (code) =>
    expectFindings(code, 'EAPI=8\nLICENSE=Odd IUSE=odd KEYWORDS=odd DEPEND="x? ( a/b )"', {
      files: { ...files, "metadata/layout.conf": "masters = base absent\n" },
    }),
);
