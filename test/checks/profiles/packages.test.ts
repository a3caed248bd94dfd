import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { reportsOfUnit } from "../../../server/src/checks/units";
import { createNodeHost } from "../../../server/src/host/node-host";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { temporaryFolder } from "../../support/cli";
import { describeRule } from "../../support/findings";

const files = {
  "dev-libs/alpha/alpha-1.ebuild": 'EAPI=8\nSLOT="1"\nIUSE="+zlib"\n',
  "dev-libs/alpha/alpha-2.ebuild": 'EAPI=8\nSLOT="2"\nIUSE="ssl"\n',
  "dev-libs/vague/vague-1.ebuild": 'EAPI=8\nSLOT="0"\nIUSE="$(unknown)"\n',
  "profiles/arch.list": "amd64\n",
  "profiles/updates/1Q-2026": "move dev-libs/old dev-libs/alpha\n",
};

describeRule("UnknownProfilePackage", {
  path: "profiles/package.mask",
  files,
  finds: [
    "dev-libs/alpha:2\n«dev-libs/alpha:3»\n«>dev-libs/alpha-2»\n-«no/such»",
    "no/such\n//- metadata/layout.conf\nmasters = absent",
  ],
  fixes: [
    ["«<dev-libs/old-2»", "<dev-libs/alpha-2"],
    ["«dev-libs/alpah»", "dev-libs/alpha"],
    ["«no/such»\ndev-libs/alpha", "dev-libs/alpha"],
  ],
});

describeRule("UnmatchedProfilePackageUnmask", {
  path: "profiles/child/package.mask",
  files: {
    ...files,
    "profiles/package.mask": "dev-libs/vague\n",
    "profiles/base/package.mask": "=dev-libs/alpha-1\n",
    "profiles/child/parent": "../base\n",
  },
  finds: [
    "-=dev-libs/alpha-1\n-dev-libs/vague\n«-dev-libs/alpha»",
    "//- profiles/unlisted/package.mask\n-dev-libs/alpha",
    "//- profiles/mix/package.mask\n-=dev-libs/alpha-1\n//- profiles/all/parent\n../base\n../mix\n//- profiles/profiles.desc\namd64 all dev",
  ],
});

describeRule("UnknownProfilePackageUse", {
  path: "profiles/package.use.mask",
  files,
  finds: ["dev-libs/alpha zlib -ssl amd64 -*\ndev-libs/alpha:2 -«zlib»\ndev-libs/vague any\nno/such any"],
  fixes: [
    ["dev-libs/alpha «sls»", "dev-libs/alpha ssl"],
    ["dev-libs/alpha -«gone» ssl", "dev-libs/alpha ssl"],
  ],
});

describeRule("UnknownProfilePackageKeywords", {
  path: "profiles/base/package.accept_keywords",
  files,
  finds: ["dev-libs/alpha amd64 -~amd64 ** ~* -* -«arm»"],
  fixes: [["dev-libs/alpha «~amd46»", "dev-libs/alpha ~amd64"]],
});

it("tells from git's history which entries are outdated", async () => {
  const root = temporaryFolder({
    ...Object.fromEntries(["a/b/b-1", "a/b/b-2", "a/b/b-3", "a/gone/gone-1"].map((name) => [`${name}.ebuild`, ""])),
    "metadata/layout.conf": "masters =\n",
    "profiles/package.mask": "=a/b-1\n=a/b-2\n=a/b-4\na/gone\n",
  });
  const git = (args: string, date = new Date().toISOString()) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args.split(" ")], {
      cwd: root,
      env: { ...process.env, GIT_COMMITTER_DATE: date },
    });
  for (const args of ["init -q", "add .", "commit -qm add", "rm -q a/b/b-1.ebuild"]) git(args, "2020-01-01T12:00:00Z");
  git("commit -qm drop", "2020-02-03T12:00:00Z");
  for (const args of ["rm -q a/b/b-2.ebuild a/gone/gone-1.ebuild", "commit -qm drop"]) git(args);

  const unit = { kind: "file", path: join(root, "profiles/package.mask") } as const;
  const check = (readsHistory: boolean) => reportsOfUnit(createWorkspace(createNodeHost()), unit, { readsHistory });
  const reports = await check(true);
  const [outdated, unknown] = ["OutdatedProfilePackage", "UnknownProfilePackage"];
  expect(reports.map(({ code }) => code)).toEqual([outdated, unknown, unknown, outdated]);
  expect(reports[0]?.message).toContain("2020-02-03");
  expect((await check(false)).map(({ code }) => code)).toEqual([unknown, unknown, unknown, unknown]);
});
