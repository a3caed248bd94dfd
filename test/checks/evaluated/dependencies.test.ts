import { test } from "vitest";
import { expectFixed, expectMarked, type Case, type FixCase } from "./support";

test.for<Case>([
  ["BadDependency", 'DEPEND="a/b:= || ( a/b«:=» a/c:1«=» ) !a/d«:=»"\nPDEPEND="a/e«:=»"'],
  ["BadDependency", 'SLOT=1\nRDEPEND="«!app-misc/widget» !app-misc/widget:0 !<app-misc/widget-1"', "itself"],
  ["MissingPackageRevision", 'DEPEND="«=a/b-1»:0 «!<=a/c-1» =a/d-1* =a/e-1-r0 >=a/f-1 ~a/g-1"'],
  ["MisplacedWeakBlocker", 'DEPEND="«!a/b» !!a/c !a/d"\nRDEPEND="!a/d"\nPDEPEND="«!a/d»"'],
  ["DeprecatedDep", 'DEPEND=">=«dev-libs/rusty»-1 !dev-libs/rusty"', "The reason given: Use dev-libs/alpha."],
  ["DeprecatedDep", 'DEPEND="dev-libs/alpha >=dev-libs/alpha-1 ~«dev-libs/alpha»-1"'],
  ["DeprecatedDep", 'DEPEND="dev-libs/slotted dev-libs/slotted:2 «dev-libs/slotted»:1"'],
  ["MissingUseDepDefault", 'DEPEND="dev-libs/alpha[ssl,«zlib»,doc(-),prefix]"', "`dev-libs/alpha-1` has no flag"],
  ["MissingUseDepDefault", 'DEPEND=">=dev-libs/alpha-2[zlib] dev-libs/alpha:0/2[zlib] dev-libs/slotted:2[doc]"'],
  ["MissingUseDepDefault", 'DEPEND="dev-libs/slotted:1[-«doc»]"', "No matching"],
  ["NonexistentDeps", 'DEPEND=">=«dev-libs/alhpa»-1 !a/b dev-libs/former"', "Did you mean `dev-libs/alpha`?"],
  ["NonexistentDeps", 'DEPEND="«>=dev-libs/alpha-3»[ssl]"', "it has 1 to 2"],
  ["NonexistentDeps", 'DEPEND="dev-libs/slotted:1 «dev-libs/slotted:3» dev-libs/alpha:0/1 «dev-libs/alpha:0/3»"'],
  ["DependencyMoved", 'DEPEND="«dev-libs/former» !dev-libs/former"'],
  ["OptfeatureMalformedAtom", 'inherit optfeature\npkg_postinst() { optfeature "x y" "a/b «=a/c»" ${more}; }'],
  [
    "OptfeatureNonexistentAtom",
    "inherit optfeature\npkg_postinst() { optfeature x «a/b»; optfeature y a/b dev-libs/alpha; }",
  ],
])("%s: %s", ([code, marked, message]) => expectMarked(code, marked, message));

test.for<FixCase>([
  ["BadDependency", 'PDEPEND="a/b:=[ssl]"', 'PDEPEND="a/b[ssl]"'],
  ["MissingPackageRevision", 'DEPEND="=a/b-${PV}"', 'DEPEND="~a/b-${PV}"'],
  ["MissingPackageRevision", 'DEPEND="<=a/b-1:0"', 'DEPEND="<=a/b-1-r9999:0"'],
  ["MisplacedWeakBlocker", 'DEPEND="!a/b"', 'DEPEND="!!a/b"'],
  ["MissingUseDepDefault", 'DEPEND="dev-libs/alpha[zlib?]"', 'DEPEND="dev-libs/alpha[zlib(-)?]"', "off"],
  ["NonexistentDeps", 'DEPEND="app-misc/alpha"', 'DEPEND="dev-libs/alpha"'],
  ["DependencyMoved", 'DEPEND=">=dev-libs/former-1:="', 'DEPEND=">=dev-libs/alpha-1:="'],
])("the fix of %s: %s", ([code, before, after, title]) => expectFixed(code, before, after, title));

test("a package of several slots needs one named", () =>
  expectMarked("MissingSlotDep", 'DEPEND="«dev-libs/own»[ssl] dev-libs/own:="\nRDEPEND="${DEPEND}"', "`1` and `2`", {
    "dev-libs/own/own-1.ebuild": "EAPI=8\nSLOT=1\n",
    "dev-libs/own/own-2.ebuild": 'EAPI=8\nSLOT="$(ver_cut 1)/5"\n',
  }));

test.for([
  ["GoMissingDeps", "go-module", "GO_OPTIONAL", "dev-lang/go"],
  ["RustMissingDeps", "cargo", "CARGO_OPTIONAL", "dev-lang/rust-bin"],
  ["RubyMissingDeps", "ruby-ng", "RUBY_OPTIONAL", "dev-ruby/rake"],
  ["TmpfilesMissingDeps", "tmpfiles", "TMPFILES_OPTIONAL", "virtual/tmpfiles"],
] as const)("%s follows an opt-out", async ([code, eclass, variable, dependency]) => {
  const files = { [`eclass/${eclass}.eclass`]: "" };
  await expectMarked(code, `«${variable}»=1\ninherit ${eclass}`, "adds no dependency", files);
  await expectMarked(code, `${variable}=1\ninherit ${eclass}\nBDEPEND="ssl? ( ${dependency} )"`, "", files);
});

test.for(["NonexistentDeps", "UnknownLicense", "UnknownUseFlags", "UnstatedIuse", "UnknownKeywords", "UnknownEclass"])(
  "%s is silent while a master is missing",
  (code) =>
    expectMarked(code, 'LICENSE=Odd IUSE=odd KEYWORDS=odd DEPEND="x? ( a/b )"', "", {
      "metadata/layout.conf": "masters = base absent\n",
    }),
);
