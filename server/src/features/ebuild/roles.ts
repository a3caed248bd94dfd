import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { isDependencyVariable, isSpecVariable } from "../../pms/dependency-spec";
import { findVariable } from "../../pms/variables";
import { isVariableName } from "../../shell/words";
import { callsIn, flagUseOf, type Call } from "./calls";

/** What a shell word means, going by where it stands. */
export type Role =
  | { readonly kind: "command" | "function-name" | "variable-name" | "eclass" | "phase" | "other" }
  | { readonly kind: "flag"; readonly call: Call }
  /** With `isSingle`, one atom rather than a whole specification. */
  | { readonly kind: "dependencies"; readonly isSingle: boolean }
  | { readonly kind: "value"; readonly variable: string }
  | { readonly kind: "argument"; readonly call: Call; readonly index: number };

export interface PlacedWord {
  readonly word: bash.Word;
  readonly role: Role;
}

const TAKES_DEPENDENCIES = /_gen_(?:cond_|any_)?dep$|^ruby_add_\w*depend$/;
const TAKES_ATOMS = /^(?:\w+_)?(?:has|best)_version$/;
const TAKES_VARIABLE_NAMES = /^(?:unset|local|export|declare|typeset|readonly|read|mapfile|readarray|let|tc-export)$/;
/** A variable that reaches RDEPEND through more others than this is judged by its name alone. */
const MAX_INDIRECTIONS = 3;

/** The innermost word on a path from `Syntax.nodesAt`. */
export function wordOnPath(analysis: Analysis, path: readonly bash.SyntaxNode[], depth = 0): PlacedWord | undefined {
  const index = path.findLastIndex(({ type }) => type === "Word");
  const word = path[index];
  if (word?.type !== "Word") return undefined;
  const parent = path[index - 1];
  const assignment = parent?.type === "ArrayValue" ? path[index - 2] : parent;
  if (assignment?.type === "Assignment" && assignment.index !== word) {
    return { word, role: roleOfValue(analysis, assignment.name, depth) };
  }
  if (parent?.type === "Command") return { word, role: roleInCommand(analysis, parent, word) };
  if (parent?.type === "Function") return { word, role: { kind: "function-name" } };
  return { word, role: { kind: holdsVariableNames(analysis, parent, word) ? "variable-name" : "other" } };
}

/** As in `[[ -v a ]]`, `${list[i]}` and `${text:i:1}`. The keys of an associative array are text. */
function holdsVariableNames({ source }: Analysis, parent: bash.SyntaxNode | undefined, word: bash.Word): boolean {
  if (parent?.type === "TestUnary") return parent.operator === "-v";
  if (parent?.type !== "ParameterExpansion" && parent?.type !== "Assignment") return parent?.type === "Slice";
  const array = parent.type === "Assignment" ? parent.name : parent.parameter;
  return (
    parent.index === word && isVariableName(array) && !new RegExp(`\\s-\\w*A\\w*\\s.*\\b${array}\\b`).test(source.text)
  );
}

function roleInCommand(analysis: Analysis, command: bash.Command, word: bash.Word): Role {
  const call = callsIn(command).findLast(({ nameWord }) => nameWord.pos <= word.pos);
  if (!call || call.nameWord === word) return { kind: "command" };
  const { name = "", args } = call;
  const index = args.indexOf(word);
  const isOption = word.text.startsWith("-");
  if (name === "inherit") return { kind: "eclass" };
  if (name === "EXPORT_FUNCTIONS") return { kind: "phase" };
  if (TAKES_VARIABLE_NAMES.test(name) && !isOption) {
    return { kind: args.some(({ text }) => /^-\w*[fF]/.test(text)) ? "function-name" : "variable-name" };
  }
  if (name === "printf" && index === 1 && args[0]?.text === "-v") return { kind: "variable-name" };
  if (index === 0 && TAKES_DEPENDENCIES.test(name)) return { kind: "dependencies", isSingle: false };
  const isAtom =
    (TAKES_ATOMS.test(name) && !isOption) || (index > 0 && /^(?:optfeature|distutils_enable_sphinx)$/.test(name));
  if (isAtom) return { kind: "dependencies", isSingle: true };
  return index === 0 && flagUseOf(analysis, name) ? { kind: "flag", call } : { kind: "argument", call, index };
}

/** A variable of the ebuild's own, such as COMMON_DEPEND, means what the variable that it goes into means. */
function roleOfValue(analysis: Analysis, variable: string, depth: number): Role {
  if (isDependencyVariable(variable)) return { kind: "dependencies", isSingle: false };
  const syntax = analysis.syntax.recovered;
  const uses =
    findVariable(variable) || depth >= MAX_INDIRECTIONS
      ? []
      : syntax.references.filter(({ name }) => name === variable);
  for (const { node } of uses.filter(({ node }) => standsAlone(syntax.text, node)).slice(0, MAX_INDIRECTIONS)) {
    const role = wordOnPath(analysis, syntax.nodesAt(node.pos + 1), depth + 1)?.role;
    if (role?.kind === "dependencies") return role;
    if (role?.kind === "value" && (role.variable === "IUSE" || isSpecVariable(role.variable))) return role;
  }
  const isNamedSo = /^[A-Z_]*(?:DEPEND|DEPS)(?:_[A-Z0-9_]+)?$/.test(variable) && !variable.includes("USE");
  return isNamedSo && uses.length === 0 ? { kind: "dependencies", isSingle: false } : { kind: "value", variable };
}

/** Whole words come from `${A}` and `${A[@]}`, but not from `foo-${A}` or `${A/a/b}`. */
function standsAlone(text: string, node: bash.SyntaxNode): boolean {
  if (node.type === "ParameterExpansion" && node.operation) return false;
  return /[\s"=(]/.test(text[node.pos - 1] ?? "") && /^[\s")]?$/.test(text[node.end] ?? "");
}
