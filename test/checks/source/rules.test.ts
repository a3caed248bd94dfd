import { expect, test } from "vitest";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import { inPhase } from "../../support/samples/bash";

test("has none of a generic shell linter's complaints", async () => {
  const phase = inPhase("src_configure", "local args=( $(use_with zlib) )", 'econf "${args[@]}" --srcdir="${WORKDIR}"');
  const text = `${CLEAN_EBUILD}IUSE="zlib"\n\n${phase}\n`;
  const files = { ...CLEAN_REPOSITORY, "profiles/use.desc": "zlib - Compression\n", [WIDGET_EBUILD]: text };
  expect(await reportsIn(workspaceOf("", { files }))).toEqual([]);
});
