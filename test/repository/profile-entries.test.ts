import { expect, test } from "vitest";
import { identityFromFileName } from "../../server/src/pms/identity";
import { createFileCache } from "../../server/src/repository/file-cache";
import { readLines } from "../../server/src/repository/line-files";
import { indexLines } from "../../server/src/repository/profile-entries";
import { memoryHost } from "../support/memory-host";

const LINES = `=dev-libs/gtk+-extra-2*
dev-libs/g*
-dev-libs/gtk+-extra
*/*
gtk+-extra
dev-libs/gtk+-*
dev-*/glib
dev-libs/gtk+
dev-libs/gtk+-extra-2 is no atom`;

test.each([
  [
    "gtk+-extra-2.1",
    ["dev-libs/g*", "*/*", "gtk+-extra", "dev-libs/gtk+-*", "dev-libs/gtk+-extra", "=dev-libs/gtk+-extra-2*"],
  ],
  ["gtk+-3", ["dev-libs/g*", "*/*", "dev-libs/gtk+"]],
  ["glib-2", ["dev-libs/g*", "*/*", "dev-*/glib"]],
  ["other-1", ["*/*"]],
])("the lines that match %s are found, the narrowest last", (name, atoms) => {
  const view = createFileCache(memoryHost({ "/package.mask": LINES }).files);
  const entries = indexLines(readLines(view, "/package.mask"))(identityFromFileName("dev-libs", `${name}.ebuild`)!);
  expect(entries.map(({ atom }) => atom.text)).toEqual(atoms);
});
