import { describeRule } from "../../support/findings";

const path = "profiles/updates/4Q-2025";
const files = { "a/new/new-1.ebuild": "EAPI=8\n" };
const later = "\n//- profiles/updates/1Q-2026\n";

describeRule("BadPackageUpdate", {
  path,
  files,
  finds: [
    "move a/old a/new\nslotmove <a/new-2 0 1",
    "«rename» a/b a/c\n«move a/b»\nmove «=a/b-1» a/c\nslotmove «a/b:1» 1 2\nslotmove a/b 1 «*»\n«# Why.»",
    "//- profiles/updates/any\nmove a/old a/new\n//! BadPackageUpdate",
    "//- profiles/updates/any\nmove a/old a/new\n//- profiles/eapi\n8",
  ],
  safeFixes: [["move a/old a/new« »", "move a/old a/new"]],
});

describeRule("MovedPackageUpdate", {
  path,
  files,
  finds: [
    `move a/old a/new${later}«move a/old a/b»\n«slotmove a/old 0 1»`,
    "move a/new a/b\nmove a/b a/new\nslotmove a/new 0 1",
  ],
});

describeRule("MultiMovePackageUpdate", {
  path,
  files,
  finds: [`move a/mid a/new${later}move a/old a/mid`, "slotmove a/old 0 1\nmove a/old a/new"],
  fixes: [
    [`«move a/old a/mid»${later}move a/mid a/late\nmove a/late a/new`, "move a/old a/new"],
    ["«move a/new a/b»\nmove a/b a/new", "move a/b a/new"],
  ],
});

describeRule("OldMultiMovePackageUpdate", {
  path,
  files,
  finds: [
    ["«move a/old a/mid»\nmove a/mid a/gone", "`a/old` → `a/mid` → `a/gone`"],
    "move a/old a/mid\nmove a/mid a/new",
  ],
});

describeRule("OldPackageUpdate", {
  path,
  files,
  finds: [
    "«move a/old a/gone»\n«slotmove a/lost 0 1»\nmove a/b a/c\nmove a/c a/d\nslotmove a/e 0 1\nmove a/e a/new",
    "move a/old a/gone\n//- metadata/layout.conf\nmasters = absent",
  ],
});

describeRule("RedundantPackageUpdate", {
  path,
  files,
  finds: ["«move a/new a/new»\n«slotmove a/new 1 1»\nslotmove a/new 1 2"],
});
