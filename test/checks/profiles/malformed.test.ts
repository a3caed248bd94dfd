import { expect, it } from "vitest";
import { findUnits, reportsOfUnit } from "../../../server/src/checks/units";
import { describeRule, expectFindings, workspaceOf } from "../../support/findings";

const files = { "profiles/base/eapi": "5\n", "profiles/arch.list": "amd64\n" };

describeRule("ProfileError", {
  path: "profiles/base/package.mask",
  files,
  finds: [
    "# Why.\n>=dev-libs/alpha-1:2 # more\n-dev-libs/beta",
    ["-«dev-libs/alpha-1»", "needs an operator"],
    "«dev-libs/alpha dev-libs/beta»\n«!dev-libs/alpha»\n«-»\n«*»/*\n«dev-libs/alpha::other»",
    ["//- profiles/old/package.mask/one\ndev-libs/alpha«:2»", "EAPI 1"],
    "//- profiles/base/package.use\n«dev-libs/alpha»\ndev-libs/alpha «CARDS»: a\ndev-libs/alpha -* -«a,b»",
    "//- profiles/base/packages\n-*\n*dev-libs/alpha\n-*dev-libs/beta\n«dev-libs/gamma»",
    "//- profiles/base/package.provided\ndev-libs/alpha-1\n«dev-libs/beta»",
    "//- profiles/base/parent\n«../gone»\n«../loop»\n«other:base»\n//- profiles/loop/parent\n«../base»",
    "//- profiles/a/parent\n:base\nexample:base\nother:base\n//- metadata/layout.conf\nmasters =\nprofile-formats = portage-2",
    "//- profiles/a/deprecated\n«gone»\nSee the news.\n//- profiles/b/deprecated\nbase",
    "//- profiles/a/eapi\n«five»\n«5»",
    "//- profiles/profiles.desc\n«amd64 base»\namd64 base stable",
    "//- profiles/use.desc\nssl - Encrypt\n«zlib Compress»",
    '//- profiles/base/make.defaults\n# It\'s fine.\nA="a\n\tb\'s" # c\nB="a\nC="b"\nD="c «d"»',
    '//- profiles/base/make.defaults\n«USE="a»\nb',
  ],
});

it("checks only the form of a user's files", async () => {
  const lines = ["*/* CARDS: -* a", "@kde x", "=*/*-*9999* x", "no/such::any x", "=a/b-1-2 x", "a/b-1 x"];
  const files = { "/etc/portage/package.use/mine": lines.join("\n"), "/etc/portage/env/packages": "A B" };
  const workspace = workspaceOf("", { files });
  const units = findUnits(workspace, "/etc/portage");
  expect(units).toHaveLength(1);
  const reports = await reportsOfUnit(workspace, units[0]!, {});
  expect(reports.map(({ code, source, span }) => [code, source?.text.slice(span?.pos)])).toEqual([
    ["ProfileError", "a/b-1 x"],
  ]);
});

it("warns of what tools skip", () =>
  expectFindings(
    "ProfileWarning",
    `
    //- profiles/repo_name
    gentoo
    //- profiles/profiles.desc
    «amd46» base «stabel»
    amd64 base dev
    //- profiles/arches.desc
    amd64 «dev»
    //- profiles/base/use.stable.mask
    ssl
    //- profiles/base/use.stable
    «ssl»
    `,
    { files },
  ));
