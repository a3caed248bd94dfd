import { isOlderEapi } from "../../pms/eapi";
import { placeOfVariable } from "../evaluated/values";
import type { Rule } from "../rule";
import { allSiblingsOf, siblingsOf } from "./siblings";

const staleLiveEapi: Rule = {
  code: "StaleLiveEAPI",
  severity: "warning",
  checks: ["StaleLiveCheck"],
  help: "A live ebuild has an older EAPI than a release in its slot. The next release will be copied from it, so bring it up to date.",
  *package(context) {
    const siblings = siblingsOf(context);
    for (const { analysis, path, slot } of siblings.filter(({ isLive }) => isLive)) {
      const { eapi } = analysis;
      const release = siblings.findLast(
        (other) =>
          !other.isLive && other.slot === slot && eapi && other.analysis.eapi && isOlderEapi(eapi, other.analysis.eapi),
      );
      const message = `The release ${release?.version.text} has the newer EAPI ${release?.analysis.eapi?.name}.`;
      if (release) yield { path, span: placeOfVariable(analysis, "EAPI"), message };
    }
  },
};

const liveOnlyPackage: Rule = {
  code: "LiveOnlyPackage",
  severity: "warning",
  checks: ["LiveOnlyCheck"],
  isGentooOnly: true,
  help: "Every ebuild of the package builds from version control, so none can be keyworded. Add a release or a snapshot.",
  *package(context) {
    const siblings = allSiblingsOf(context);
    if (siblings.length === 0 || !siblings.every(({ isLive }) => isLive)) return;
    yield { message: "The package has only live ebuilds. Add a release or a snapshot." };
  },
};

export const liveEbuildRules: readonly Rule[] = [staleLiveEapi, liveOnlyPackage];
