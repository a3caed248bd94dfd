import { keywordEdits } from "../../changes/keywords";
import { qualifiedNameOf } from "../../pms/identity";
import { archOf, compareKeywords } from "../../pms/keywords";
import { devmanualLink } from "../../pms/reference-links";
import { evaluatedTermsOf, providersOf } from "../../query/providers";
import { wordsOf } from "../../repository/line-files";
import { dependenciesOf, listInCode, placeOfVariable, specOf, wholeValue } from "../evaluated/values";
import type { Analysis } from "../../analysis/model";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { allSiblingsOf } from "./siblings";

const checks = ["VirtualProvidersCheck"];

function providersIn(analysis: Analysis) {
  return dependenciesOf(analysis).filter(({ variable }) => variable === "RDEPEND");
}

function virtualWithBuildDependency(code: string, variable: "DEPEND" | "BDEPEND"): Rule {
  return {
    code,
    severity: "warning",
    checks,
    help: `A virtual sets ${variable}, which has no use in a package that builds nothing. List its providers only in RDEPEND.`,
    example: {
      path: "virtual/gadget/gadget-0.ebuild",
      wrong: `RDEPEND="|| ( dev-libs/libgadget dev-libs/libgizmo )"\n${variable}="\${RDEPEND}"`,
      right: 'RDEPEND="|| ( dev-libs/libgadget dev-libs/libgizmo )"',
    },
    reference: devmanualLink("general-concepts/virtuals"),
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
  help:
    "The virtual has only one provider, so it offers users no choice. Deprecate it, and let the packages that " +
    "depend on it name the provider directly.",
  example: {
    path: "virtual/gadget/gadget-0.ebuild",
    wrong: 'RDEPEND="dev-libs/libgadget"',
    right: 'RDEPEND="|| ( dev-libs/libgadget dev-libs/libgizmo )"',
  },
  reference: devmanualLink("ebuild-maintenance/removal", "removing-a-virtual-package"),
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
  help:
    "Every provider of the virtual has a keyword that the virtual itself lacks. A virtual installs no files and " +
    "needs no testing of its own, so you can add the keyword right away.",
  fixHelp: "Adds the keywords.",
  example: {
    path: "virtual/cog/cog-0.ebuild",
    given: {
      "dev-libs/cog/cog-1.ebuild": 'KEYWORDS="~amd64 ~x86"',
      "dev-libs/gear/gear-1.ebuild": 'KEYWORDS="~amd64 ~x86"',
    },
    wrong: 'KEYWORDS="~amd64"\nRDEPEND="|| ( dev-libs/cog dev-libs/gear )"',
    right: 'KEYWORDS="~amd64 ~x86"\nRDEPEND="|| ( dev-libs/cog dev-libs/gear )"',
  },
  reference: devmanualLink("general-concepts/virtuals", "keywords-in-virtual-packages"),
  *ebuild(analysis) {
    const { workspace, repository, identity } = analysis;
    const own = identity?.category === "virtual" ? wholeValue(analysis, "KEYWORDS") : undefined;
    if (!repository || !own || !specOf(analysis, "RDEPEND").isWhole) return;
    const [first = [], ...others] = providersIn(analysis).flatMap(({ atom }) => {
      const ebuilds = atom.blocker ? [] : providersOf(workspace, repository, atom);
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
    const added = new Map(missing.map((word) => [archOf(word), word]));
    const fixes = () => offer(`Add ${listInCode(missing)}`, keywordEdits(analysis, added) ?? []);
    yield { span: placeOfVariable(analysis, "KEYWORDS"), message: `Every provider has ${listInCode(missing)}.`, fixes };
  },
};

export const virtualRules: readonly Rule[] = [
  virtualWithBuildDependency("VirtualWithDepend", "DEPEND"),
  virtualWithBuildDependency("VirtualWithBdepend", "BDEPEND"),
  virtualWithSingleProvider,
  virtualKeywordsUpdate,
];
