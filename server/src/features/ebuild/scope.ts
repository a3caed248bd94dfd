import type { Analysis, Computed } from "../../analysis/model";
import { touches } from "../../base/source-file";
import type { PhaseName } from "../../pms/eapi";
import { ALL_PHASES, phaseOfFunction, SRC_PHASES, type Scope } from "../../pms/phases";
import type { FunctionDefinition, Syntax, VariableAssignment } from "../../shell/syntax-model";

/** Where the code of a function runs; without one, the global scope. A helper may be called from anywhere. */
export function scopeOf(functionName: string | undefined): Scope {
  if (functionName === undefined) return ["global"];
  const phase = phaseOfFunction(functionName)?.name ?? phaseOfCallback(functionName);
  return phase ? [phase] : ["global", ...ALL_PHASES];
}

/** For names such as `python_install_all` and `each_ruby_test`. */
function phaseOfCallback(name: string): PhaseName | undefined {
  const step = /^(?:python|lua|(?:each|all)_ruby)_([a-z]+)(?:_all)?$/.exec(name)?.[1];
  return SRC_PHASES.find((phase): phase is PhaseName => phase === `src_${step}`);
}

/** What makes `name` local to `inFunction` or to a function around it. */
export function localDeclaration(
  syntax: Syntax,
  name: string,
  inFunction: FunctionDefinition | undefined,
): VariableAssignment | undefined {
  if (!inFunction) return undefined;
  const own = syntax
    .assignmentsOf(name)
    .find((assignment) => assignment.inFunction === inFunction && isLocal(syntax, assignment));
  return own ?? localDeclaration(syntax, name, inFunction.inFunction);
}

function isLocal(syntax: Syntax, { kind, nameSpan }: VariableAssignment): boolean {
  if (kind !== "declare") return kind === "local";
  const command = syntax.nodesAt(nameSpan.pos).findLast((node) => node.type === "Command");
  return !command?.args.some((arg) => /^-\w*g/.test(arg.text));
}

/**
 * The arguments that shell text at `offset` expands to. None if it reads a variable whose value there may not be the
 * final global one: a local, a loop variable, or one that a function or a later statement sets.
 */
export function expandAt(
  { syntax, source, evaluation }: Analysis,
  shellText: string,
  offset: number,
): readonly Computed[] {
  const { recovered } = syntax;
  const isInFunction = recovered.functions.some(({ node }) => touches(node, offset));
  function isUnsettled(name: string): boolean {
    const assignments = recovered.assignmentsOf(name);
    if (
      assignments.some(({ kind, inFunction }) => kind === "loop" || (isInFunction && inFunction && kind !== "prefix"))
    )
      return true;
    const last = evaluation.variable(name)?.assignedAt;
    return !isInFunction && last?.path === source.path && last.span.end > offset;
  }
  const names = Array.from(shellText.matchAll(/\$\{?[#!]?(\w+)/g), ([, name = ""]) => name);
  return names.some((name) => /^\d/.test(name) || isUnsettled(name)) ? [] : evaluation.expand(shellText);
}
