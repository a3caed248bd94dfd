import { keywordEdits } from "../../changes/keywords";
import { qualifiedNameOf } from "../../pms/identity";
import { archOf, compareKeywords } from "../../pms/keywords";
import { evaluatedTermsOf, mayProvide, versionsFor } from "../../query/providers";
import { wordsOf } from "../../repository/line-files";
import { dependenciesOf, listInCode, placeOfVariable, specOf, wholeValue } from "../evaluated/values";
import type { Analysis } from "../../analysis/model";
import type { Fix, Rule } from "../rule";
import { allSiblingsOf } from "./siblings";

const checks = ["VirtualProvidersCheck"];
const reference = "https://devmanual.gentoo.org/general-concepts/virtuals/index.html";

function providersIn(analysis: Analysis) {
  return dependenciesOf(analysis).filter(({ variable }) => variable === "RDEPEND");
}

function virtualWithBuildDependency(code: string, variable: "DEPEND" | "BDEPEND"): Rule {
  return {
    code,
    severity: "warning",
    checks,
    help: `A virtual builds nothing, so its ${variable} has no use. Name its providers in RDEPEND alone.`,
    reference,
    *ebuild(analysis) {
      if (analysis.identity?.category !== "virtual" || specOf(analysis, variable).leaves.length === 0) return;
      yield {
        span: placeOfVariable(analysis, variable),
        message: `A virtual builds nothing, and needs no ${variable}.`,
      };
    },
  };
}

const virtualWithSingleProvider: Rule = {
  code: "VirtualWithSingleProvider",
  severity: "warning",
  checks,
  help: "A virtual with one provider offers no choice. Deprecate it, and let its dependents name the provider.",
  reference,
  *package(context) {
    const { repository, category, name } = context;
    if (category !== "virtual" || repository.deprecatedPackages().has(`${category}/${name}`)) return;
    const ebuilds = allSiblingsOf(context).map(({ analysis }) => analysis);
    const isSingle = (analysis: Analysis) => specOf(analysis, "RDEPEND").isWhole && providersIn(analysis).length <= 1;
    if (!ebuilds.every(isSingle)) return;
    const providers = ebuilds.flatMap(providersIn);
    // Where the condition is off, the system itself is the other provider.
    if (providers.some(({ conditions }) => conditions.some(({ flag }) => /^(elibc|kernel)/.test(flag)))) return;
    const [only, other] = new Set(providers.map(({ atom }) => qualifiedNameOf(atom)));
    if (only && !other) yield { message: `\`${only}\` is the only provider of this virtual.` };
  },
};

const virtualKeywordsUpdate: Rule = {
  code: "VirtualKeywordsUpdate",
  severity: "info",
  checks: ["KeywordsCheck"],
  needs: "evaluation",
  help: "Every provider of the virtual has a keyword that the virtual lacks. A virtual needs no testing of its own, so add it.",
  fixHelp: "Adds the keywords.",
  reference,
  *ebuild(analysis) {
    const { workspace, repository, identity } = analysis;
    const own = identity?.category === "virtual" ? wholeValue(analysis, "KEYWORDS") : undefined;
    if (!repository || !own || !specOf(analysis, "RDEPEND").isWhole) return;
    const [first = [], ...others] = providersIn(analysis).flatMap(({ atom }) => {
      const ebuilds = atom.blocker
        ? []
        : versionsFor(repository, atom).filter((each) => mayProvide(workspace, atom, each));
      return ebuilds.length > 0
        ? [ebuilds.flatMap(({ path }) => wordsOf(evaluatedTermsOf(workspace, path).keywords))]
        : [];
    });
    const present = wordsOf(own.text);
    const shared = first.filter((word) => !word.startsWith("-") && others.every((list) => list.includes(word)));
    const missing = [...new Set(shared)]
      .filter((word) => repository.arches().has(archOf(word)) && !present.includes(word))
      .filter((word) => !word.startsWith("~") || ![...present, ...shared].includes(archOf(word)))
      .sort(compareKeywords);
    if (missing.length === 0) return;
    const fixes = (): Fix[] => {
      const edits = keywordEdits(analysis, new Map(missing.map((word) => [archOf(word), word])));
      return edits ? [{ title: `Add ${listInCode(missing)}`, isSafe: false, edits }] : [];
    };
    yield { span: placeOfVariable(analysis, "KEYWORDS"), message: `Every provider has ${listInCode(missing)}.`, fixes };
  },
};

export const virtualRules: readonly Rule[] = [
  virtualWithBuildDependency("VirtualWithDepend", "DEPEND"),
  virtualWithBuildDependency("VirtualWithBdepend", "BDEPEND"),
  virtualWithSingleProvider,
  virtualKeywordsUpdate,
];
