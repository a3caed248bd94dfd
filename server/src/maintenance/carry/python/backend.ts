import { replace } from "../../../changes/edits";
import type { Draft } from "../../../upstream/pypi/ebuild/draft";
import type { Carrying } from "../carrier";
import { pythonReleasesOf } from "./releases";

const VARIABLE = "DISTUTILS_USE_PEP517";

export async function carryBackend(bump: Carrying): Promise<void> {
  const { before, after } = (await pythonReleasesOf(bump)) ?? {};
  if (!after) return;
  const { evaluation, syntax } = bump.fresh.ebuild;
  if (before?.build.isCompiled === false && after.build.isCompiled && !evaluation.variable("DISTUTILS_EXT")) {
    bump.ask("Upstream now builds an extension module, which calls for DISTUTILS_EXT=1.", VARIABLE);
  }
  const written = evaluation.variable(VARIABLE)?.text ?? "";
  const isSpellingOf = ({ backend, build }: Draft) => written === backend || build.backend?.spellings.includes(written);
  const isDeclared = after.build.declared !== undefined || after.build.backend !== undefined;
  if (!before || !isDeclared || before.backend === after.backend || written === "no" || isSpellingOf(after)) return;
  // Any other value is the maintainer's own choice, which comes with a patch.
  const values = isSpellingOf(before) ? syntax.assignmentsOf(VARIABLE).flatMap(({ node }) => node?.value ?? []) : [];
  bump.edit(
    values.map((value) => replace(value, after.backend)),
    {
      cause: `Upstream changed the build backend from ${before.backend} to ${after.backend}.`,
      effect: `${VARIABLE} follows it.`,
      at: VARIABLE,
    },
  );
}
