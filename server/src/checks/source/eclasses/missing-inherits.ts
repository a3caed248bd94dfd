import type * as bash from "unbash";
import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import { uniqueBy } from "../../../base/lists";
import type { Span } from "../../../base/source-file";
import { devmanualLink } from "../../../pms/reference-links";
import { findVariable } from "../../../pms/variables";
import { isLive } from "../../../pms/version";
import type { Eclass } from "../../../repository/eclass";
import { FUNCTION_WORDS, PROGRAMS, SHELL_WORDS } from "../../../shell/common-words";
import { literalOf } from "../../../shell/words";
import { listInCode } from "../../evaluated/values";
import type { Finding, Rule } from "../../rule";
import { callsOfAny, hasFunction, isBuiltinCommand } from "../queries";
import { eclassesOffering, inheritFix, namesOf, requestedEclasses, withInherited, writtenInherits } from "./offerings";

const checks = ["InheritsCheck"];

const COMMON_COMMANDS = new Set([...SHELL_WORDS, ...FUNCTION_WORDS, ...PROGRAMS]);

/** A place where the file needs a function or variable that is neither its own nor built in. */
interface Use {
  readonly name: string;
  readonly span: Span;
  readonly isCall: boolean;
  readonly isConditional: boolean;
  readonly offeredBy: readonly Eclass[];
  /** Those of `offeredBy` that were sourced. */
  readonly sourced: readonly Eclass[];
}

const usesOf = memoize((analysis: Analysis): Use[] => {
  const { syntax, evaluation } = analysis;
  const uses: Use[] = [];
  const byName = evaluation.eclasses.toSorted((left, right) => (left.name < right.name ? -1 : 1));
  const note = (name: string, span: Span, isCall: boolean, isConditional: boolean): void => {
    const isOfKind = ({ docs }: Eclass) => docs.variables.has(name) !== isCall;
    const sourced = byName.filter((eclass) => namesOf(eclass).has(name) && isOfKind(eclass));
    // Most names are settled without reading every eclass of the repository.
    const isSettled =
      COMMON_COMMANDS.has(name) || sourced.some((eclass) => requestedEclasses(analysis).includes(eclass));
    const offeredBy = isSettled ? sourced : eclassesOffering(analysis, name).filter(isOfKind);
    if (offeredBy.length > 0) uses.push({ name, span, isCall, isConditional, offeredBy, sourced });
  };
  for (const { name, nameSpan, args, isConditional } of syntax.commands) {
    const wrapped = name === "nonfatal" ? args[0] : undefined;
    const called = wrapped ? wrapped.text : name;
    if (called && !hasFunction(syntax, called) && !isBuiltinCommand(analysis, called))
      note(called, wrapped ?? nameSpan, true, isConditional);
  }
  for (const { name, nameSpan, node, isConditional } of syntax.references) {
    // Build systems of every kind set BUILD_DIR, and only some document it.
    if (findVariable(name) || name === "BUILD_DIR" || syntax.assignmentsOf(name).length > 0) continue;
    const hasFallback = node.type === "ParameterExpansion" && node.operation?.type === "Default";
    if (!hasFallback) note(name, nameSpan, false, isConditional);
  }
  return uses;
});

function isUserSetting({ name, offeredBy }: Use): boolean {
  return offeredBy.some(({ docs }) => docs.variables.get(name)?.isUserVariable);
}

/** The file's other versions, or other values of its variables, may well have the eclass. */
function mayComeFromElsewhere(analysis: Analysis, { name, span, isCall, isConditional, offeredBy }: Use): boolean {
  const { syntax, evaluation } = analysis;
  const isSetByEclass = () => evaluation.eclasses.some(({ source }) => source.text.includes(name));
  if (isCall ? evaluation.definesFunction(name) : isSetByEclass()) return true;
  if (withInherited(analysis, writtenInherits(analysis)).some((eclass) => offeredBy.includes(eclass))) return true;
  const isFromLiveEclass = offeredBy.some(({ source }) => /^\s*PROPERTIES\+?=.*\blive\b/m.test(source.text));
  const hasComputedInherit = syntax
    .callsOf("inherit")
    .some(({ args }) => args.some((arg) => literalOf(arg) === undefined));
  if ((isConditional || !isCall) && (isFromLiveEclass || hasComputedInherit)) return true;
  const testsForLive = (node: bash.SyntaxNode) =>
    /^(If|AndOr)$/.test(node.type) && /^[^\n]*9999/.test(syntax.text.slice(node.pos, node.end));
  const isRelease = !analysis.identity || !isLive(analysis.identity.version);
  if (isConditional && isRelease && syntax.nodesAt(span.pos).some(testsForLive)) return true;
  return callsOfAny(syntax, ["declare", "type", "command"]).some(({ args }) =>
    args.some(({ value }) => value === name),
  );
}

function missingInherits(analysis: Analysis): Finding[] {
  const missing = usesOf(analysis).filter(
    (use) => use.sourced.length === 0 && !isUserSetting(use) && !mayComeFromElsewhere(analysis, use),
  );
  // One inherit mends every use, so each eclass is reported once.
  return uniqueBy(missing, ({ offeredBy }) => offeredBy[0]).map(({ name, span, offeredBy }) => {
    const current = offeredBy.filter(({ docs }) => !docs.header?.deprecated);
    const choices = current.length > 0 ? current : offeredBy;
    const names = listInCode(
      choices.map((eclass) => eclass.name),
      "or",
    );
    const fixes = () => choices.flatMap((eclass) => inheritFix(analysis, eclass));
    return { span, message: `\`${name}\` comes from an eclass that is not inherited. Inherit ${names}.`, fixes };
  });
}

function indirectInherits(analysis: Analysis): Finding[] {
  const requested = requestedEclasses(analysis);
  const indirect = usesOf(analysis).filter(
    (use) => !use.offeredBy.some((eclass) => requested.includes(eclass)) && !isUserSetting(use),
  );
  return uniqueBy(indirect, ({ sourced }) => sourced[0]).flatMap(({ name, span, sourced: [eclass] }) => {
    if (!eclass) return [];
    const message = `\`${name}\` is here only because another eclass happens to inherit \`${eclass.name}\`. Inherit it yourself.`;
    return { span, message, fixes: () => inheritFix(analysis, eclass) };
  });
}

function* internalUses(analysis: Analysis): Iterable<Finding> {
  for (const { name, span, isCall, sourced } of usesOf(analysis)) {
    const isInternal = ({ docs }: Eclass) =>
      name.startsWith("_") || (isCall ? docs.functions : docs.variables).get(name)?.isInternal;
    const [eclass] = sourced;
    if (!eclass || !sourced.every(isInternal)) continue;
    yield {
      span,
      message: `\`${name}\` is internal to ${eclass.name}.eclass and may change at any time. Use its public interface.`,
    };
  }
}

export const missingInheritRules: readonly Rule[] = [
  {
    code: "MissingInherits",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild calls a function or reads a variable of an eclass that it does not inherit. During the build, the " +
      "command will not be found or the value will be empty.",
    fixHelp: "Inherits the eclass.",
    example: {
      wrong: 'src_compile() {\n\temake CC="$(tc-getCC)"\n}',
      right: 'inherit toolchain-funcs\n\nsrc_compile() {\n\temake CC="$(tc-getCC)"\n}',
    },
    reference: devmanualLink("ebuild-writing/using-eclasses", "the-inherit-function"),
    ebuild: missingInherits,
  },
  {
    code: "IndirectInherits",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild uses an eclass that it only gets through another eclass, which may stop inheriting it at any " +
      "time. Inherit the eclass directly. You may rely on an indirect inherit only if the other eclass names it in " +
      "its `@PROVIDES` tag.",
    fixHelp: "Inherits the eclass.",
    example: {
      given: { "eclass/gadget.eclass": "inherit toolchain-funcs" },
      wrong: 'inherit gadget\n\nsrc_compile() {\n\temake CC="$(tc-getCC)"\n}',
      right: 'inherit gadget toolchain-funcs\n\nsrc_compile() {\n\temake CC="$(tc-getCC)"\n}',
    },
    reference: devmanualLink("eclass-writing", "basic-eclass-format"),
    ebuild: indirectInherits,
  },
  {
    code: "InternalEclassUsage",
    severity: "warning",
    checks,
    help:
      "The ebuild uses a function or a variable that is private to an eclass, because it is marked `@INTERNAL` or " +
      "its name starts with an underscore. The eclass may change or remove it without notice, so use the documented " +
      "interface.",
    example: {
      given: { "eclass/gadget.eclass": '_gadget_make() { emake "$@"; }\ngadget_build() { _gadget_make gadgets; }' },
      wrong: "inherit gadget\n\nsrc_compile() {\n\t_gadget_make gadgets\n}",
      right: "inherit gadget\n\nsrc_compile() {\n\tgadget_build\n}",
    },
    reference: devmanualLink("eclass-writing", "eclass-functions"),
    ebuild: internalUses,
  },
];
