import { expandPrefixOf } from "../../analysis/dry-run/flags";
import type { Analysis } from "../../analysis/model";
import type { Span } from "../../base/source-file";
import { FLAG_COMMANDS } from "../../pms/commands";
import { SPEC_VARIABLES } from "../../pms/dependency-spec";
import { ownFlagsOf } from "../../pms/dependency-tree";
import { isUseFlagName } from "../../pms/names";
import { devmanualLink } from "../../pms/reference-links";
import { literalOf } from "../../shell/words";
import type { Finding, Fix, Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { isReachable } from "./reachability";
import { findContradiction } from "../../pms/required-use";
import { addition, completeRepository, declaredFlagsOf, findingOn, listInCode, specOf } from "./values";

/** Whether the package manager certainly does not know `flag` for this ebuild. */
function isUndeclared(analysis: Analysis, flag: string): boolean {
  if (declaredFlagsOf(analysis)?.has(flag) !== false) return false;
  const repository = completeRepository(analysis);
  if (!repository) return false;
  const { flags } = repository.implicitUse();
  // A repository without profiles is used with someone else's, which may supply any flag.
  if (flags.size === 0 || flags.has(flag)) return false;
  const isExpanded = expandPrefixOf(analysis, flag) !== undefined;
  return analysis.eapi?.iuseInjection === true || !(isExpanded || flag === "build" || flag === "bootstrap");
}

function adviceOn(analysis: Analysis, flag: string): { sentence: string; fixesAt(span: Span | undefined): Fix[] } {
  const meant = closestName(flag, declaredFlagsOf(analysis) ?? []);
  return {
    sentence: didYouMean(meant) || " Add it there.",
    fixesAt: (span) => [...changeTo(span, meant), ...addition(analysis, "IUSE", flag, false)],
  };
}

const unstatedIuse: Rule = {
  code: "UnstatedIuse",
  severity: "error",
  checks: ["Dependency", "License", "LocalUse", "Properties", "RequiredUse", "Restrict", "SrcUri"].map(
    (name) => `${name}Check`,
  ),
  needs: "evaluation",
  help:
    "The ebuild's metadata refers to a USE flag that is not in IUSE, so the package manager masks the ebuild as " +
    "invalid. This applies to conditions such as `flag? ( ... )`, to dependencies such as `[flag?]`, and to " +
    "REQUIRED_USE. Only the flags that the profiles supply, such as architectures, need not be listed.",
  fixHelp: "Adds the flag to IUSE, or uses the most similar flag that is there.",
  example: {
    wrong: 'RDEPEND="ssl? ( dev-libs/openssl:= )"',
    right: 'IUSE="ssl"\nRDEPEND="ssl? ( dev-libs/openssl:= )"',
  },
  reference: devmanualLink("ebuild-writing/variables", "iuse"),
  *ebuild(analysis) {
    for (const variable of SPEC_VARIABLES) {
      const { value, nodes } = specOf(analysis, variable);
      for (const { flag, flagSpan } of ownFlagsOf(nodes)) {
        if (!isUndeclared(analysis, flag)) continue;
        const { sentence, fixesAt } = adviceOn(analysis, flag);
        const { span, isVerbatim } = value.originOf(flagSpan);
        const finding = findingOn(value, flagSpan, `The flag \`${flag}\` is not in IUSE.${sentence}`);
        yield { ...finding, fixes: () => fixesAt(isVerbatim ? span : undefined) };
      }
    }
  },
};

function takesFlag({ evaluation }: Analysis, name: string): boolean {
  if (FLAG_COMMANDS.includes(name)) return name !== "in_iuse" && !evaluation.definesFunction(name);
  if (!/(^|_)(use[xv]?|feature)(_|$)/.test(name)) return false;
  return evaluation.eclasses.some(({ docs }) => /^<(USE )?flag>/i.test(docs.functions.get(name)?.usage ?? ""));
}

const useFlagNotInIuse: Rule = {
  code: "UseFlagNotInIuse",
  severity: "error",
  needs: "evaluation",
  help:
    "The ebuild tests a USE flag that is not in IUSE. `use`, `usex`, `use_enable`, `meson_use` and similar " +
    "functions stop the build when that happens. A call is not reported if it depends on a condition other than a " +
    "flag, such as `in_iuse` or the version.",
  fixHelp: "Adds the flag to IUSE, or uses the most similar flag that is there.",
  example: {
    wrong: "src_configure() {\n\teconf $(use_enable ssl)\n}",
    right: 'IUSE="ssl"\n\nsrc_configure() {\n\teconf $(use_enable ssl)\n}',
  },
  reference: devmanualLink("appendices/common-problems", "qa-notice-use-flag-foo-not-in-iuse"),
  *ebuild(analysis): Iterable<Finding> {
    for (const { name, args, node, inFunction } of analysis.syntax.commands) {
      const [word] = args;
      const flag = word && inFunction && name && takesFlag(analysis, name) && literalOf(word)?.replace(/^!/, "");
      // Each architecture's profile supplies the flag of its own ABI.
      if (!flag || !isUseFlagName(flag) || flag.startsWith("abi_") || !isUndeclared(analysis, flag)) continue;
      if (!isReachable(analysis, node)) continue;
      const offset = word.text.lastIndexOf(flag);
      const span = offset < 0 ? undefined : { pos: word.pos + offset, end: word.pos + offset + flag.length };
      const { sentence, fixesAt } = adviceOn(analysis, flag);
      yield {
        span: span ?? word,
        message: `\`${name}\` asks for the flag \`${flag}\`, which is not in IUSE.${sentence}`,
        severity: analysis.eapi?.iuseInjection ? "error" : "warning",
        fixes: () => fixesAt(span),
      };
    }
  },
};

const unsatisfiableRequiredUse: Rule = {
  code: "UnsatisfiableRequiredUse",
  severity: "error",
  help:
    "No combination of USE flags satisfies REQUIRED_USE, so nobody can install the package. The message names the " +
    "constraints that contradict each other. Loosen or remove one of them.",
  example: {
    wrong: 'IUSE="+gtk qt6"\nREQUIRED_USE="gtk qt6 ?? ( gtk qt6 )"',
    right: 'IUSE="+gtk qt6"\nREQUIRED_USE="^^ ( gtk qt6 )"',
  },
  reference: devmanualLink("ebuild-writing/variables", "required_use"),
  *ebuild(analysis) {
    const { value, nodes, isWhole } = specOf(analysis, "REQUIRED_USE");
    const clashing = isWhole ? findContradiction(nodes) : [];
    const culprit = clashing.findLast((node) => !value.originOf(node).eclass) ?? clashing.at(-1);
    if (!culprit) return;
    const texts = clashing.map(({ pos, end }) => value.text.slice(pos, end).replace(/\s+/g, " "));
    yield findingOn(
      value,
      culprit,
      `No choice of flags meets ${listInCode(texts)}${texts.length > 1 ? " together" : ""}.`,
    );
  },
};

export const flagUseRules: readonly Rule[] = [unstatedIuse, useFlagNotInIuse, unsatisfiableRequiredUse];
