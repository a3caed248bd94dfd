import { expect, test } from "vitest";
import { LICENSE_LINE } from "../../../server/src/repository/dialect";
import {
  CLEAN_EBUILD,
  CLEAN_REPOSITORY,
  describeRule,
  reportsIn,
  WIDGET_EBUILD,
  WIDGET_ECLASS,
  workspaceOf,
} from "../../support/findings";

for (const [path, malformed, outdated, otherHolder, otherLicense] of [
  [
    WIDGET_EBUILD,
    "EbuildInvalidCopyright",
    "EbuildOldGentooCopyright",
    "EbuildNonGentooAuthorsCopyright",
    "EbuildInvalidLicenseHeader",
  ],
  [
    WIDGET_ECLASS,
    "EclassInvalidCopyright",
    "EclassOldGentooCopyright",
    "EclassNonGentooAuthorsCopyright",
    "EclassInvalidLicenseHeader",
  ],
] as const) {
  const header = (first: string, second = LICENSE_LINE) => `${first}\n${second}\n\nEAPI=8`;
  const good = header("# Copyright 2020-2024 Gentoo Authors");
  const file = { path, isWhole: true };
  describeRule(malformed, {
    ...file,
    finds: [good],
    fixes: [[header("«# copyright (c) 2020-2024»"), good]],
  });
  describeRule(outdated, {
    ...file,
    finds: [good, header("# Copyright 2018 Gentoo Foundation")],
    safeFixes: [[header("# Copyright 2020-2024 «Gentoo Foundation»"), good]],
  });
  describeRule(otherHolder, {
    ...file,
    finds: [good],
    fixes: [[header("# Copyright 2020-2024 «Example Inc.»"), good]],
  });
  describeRule(otherLicense, {
    ...file,
    finds: [good],
    fixes: [
      [header("# Copyright 2020-2024 Gentoo Authors", "«# Licensed under the GPL»"), good],
      ["«# Copyright 2020-2024 Gentoo Authors»\n\nEAPI=8", good],
    ],
  });
}

test.each([
  ["example", []],
  ["gentoo", ["EbuildNonGentooAuthorsCopyright"]],
])("in ::%s another copyright holder gives %j", async (name, expected) => {
  const text = CLEAN_EBUILD.replace("Gentoo Authors", "Example Inc.");
  const files = { ...CLEAN_REPOSITORY, "profiles/repo_name": `${name}\n`, [WIDGET_EBUILD]: text };
  const codes = (await reportsIn(workspaceOf("", { files }))).map(({ code }) => code);
  expect(codes.filter((code) => code.includes("Copyright"))).toEqual(expected);
});
