import type { Analysis, DefinedFunction } from "../../analysis/model";
import { groupBy, memoize } from "../../base/lazy";
import { lineAt } from "../../base/positions";
import { encloses } from "../../base/source-file";
import type { Syntax } from "../../shell/syntax-model";
import { insertAt } from "../edits";
import type { Fix, Rule } from "../rule";

const APPLIES_PATCHES = /^(default|default_src_prepare|eapply_user)$/;

/** A command whose name is computed, or that runs text, may be anything. */
const RUNS_ANYTHING = /^(eval|source|\.)$/;

/** Those of a nested function count for the outermost one, since a definition within a function is there to be run. */
const callsByFunction = memoize((syntax: Syntax) =>
  groupBy(syntax.commands, ({ inFunction }) => inFunction?.inFunction ?? inFunction),
);

/** A function named as an argument counts as called, for the sake of `multilib_foreach_abi` and its like. */
function mayApplyPatches(analysis: Analysis, start: DefinedFunction): boolean {
  const { functions, eclasses } = analysis.evaluation;
  const pending = new Set([start]);
  for (const { path, span, eclass } of pending) {
    const syntax = eclass === undefined ? analysis.syntax : eclasses.find((each) => each.path === path)?.syntax;
    const definition = syntax?.functions.find(({ node }) => encloses(node, span));
    if (!syntax || !definition) return true;
    for (const { name, args, node } of callsByFunction(syntax).get(definition) ?? []) {
      if (name === undefined ? /^"?\$\{?\w+\}?"?$|src_prepare/.test(node.name?.text ?? "") : RUNS_ANYTHING.test(name))
        return true;
      for (const word of [name ?? "", ...args.map(({ text }) => text)]) {
        if (APPLIES_PATCHES.test(word)) return true;
        const called = functions().get(word);
        if (called) pending.add(called);
      }
    }
  }
  return false;
}

export const missingUserPatches: Rule = {
  code: "MissingEapplyUser",
  severity: "error",
  needs: "evaluation",
  help:
    "From EAPI 6 on, the build stops if `src_prepare` does not apply the user's patches. Call `default`, the " +
    "`src_prepare` of the eclass, or `eapply_user`.",
  fixHelp: "Adds the call at the start of the function.",
  *ebuild(analysis) {
    const { eapi, evaluation, syntax } = analysis;
    if (!eapi?.userPatches || !syntax.functions.some(({ name }) => name === "src_prepare")) return;
    const phase = evaluation.functions().get("src_prepare");
    const own = phase?.eclass
      ? undefined
      : syntax.functions.findLast(({ node }) => phase && encloses(node, phase.span));
    const parts = ["", "pre_", "post_"].flatMap((prefix) => evaluation.functions().get(`${prefix}src_prepare`) ?? []);
    if (own?.name !== "src_prepare" || parts.some((part) => mayApplyPatches(analysis, part))) return;
    const inherited = evaluation.functions().get(evaluation.exportedPhases.get("src_prepare") ?? "");
    const call = inherited && mayApplyPatches(analysis, inherited) ? inherited.name : "default";
    const fixes = (): Fix[] => {
      const { pos } = own.node.body;
      const { end } = lineAt(syntax.text, pos);
      const isOpening = /^\{\s*(#.*)?$/.test(syntax.text.slice(pos, end));
      return isOpening ? [{ title: `Call \`${call}\``, isSafe: false, edits: [insertAt(end, `\n\t${call}`)] }] : [];
    };
    const message = `\`src_prepare\` never applies the user's patches, which stops the build. Call \`${call}\`.`;
    yield { span: own.nameSpan, message, fixes };
  },
};
