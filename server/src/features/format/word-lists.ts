import type * as bash from "unbash";
import { isSpecVariable } from "../../pms/dependency-spec";
import type { Syntax, VariableReference } from "../../shell/syntax-model";

/** Stands for the arguments of a command, where a variable's name is expected. */
const ARGUMENTS = "@";
const OTHER_LISTS = ["IUSE", "KEYWORDS", "CRATES"];

const isKnownList = (name: string): boolean => isSpecVariable(name) || OTHER_LISTS.includes(name);

/** The strings that are only ever split into words: metadata, and variables that go nowhere but into it. */
export function findWordLists(syntax: Syntax): Set<bash.Word> {
  const targets = new Map(syntax.references.map((reference) => [reference, targetOf(syntax, reference)]));
  const names = new Set(syntax.assignments.map(({ name }) => name).filter(isKnownList));
  // A set's iterator also visits what is added on the way.
  for (const name of names) for (const [reference, target] of targets) if (target === name) names.add(reference.name);
  for (const { name, kind } of syntax.assignments) if (kind === "export" || kind === "prefix") names.delete(name);
  const leaks = ([{ name }, target]: [VariableReference, string | undefined]) =>
    names.has(name) && (target === undefined || !(names.has(target) || target === ARGUMENTS));
  for (let leak = [...targets].find(leaks); leak; leak = [...targets].find(leaks)) names.delete(leak[0].name);

  return new Set(
    syntax.assignments.flatMap(({ name, kind, node }) =>
      kind === "plain" && names.has(name) && node?.value.type === "Word" && /^["']/.test(node.value.text)
        ? node.value
        : [],
    ),
  );
}

/** The variable that takes the value as it is; `ARGUMENTS` if bash splits it into words; undefined for any other use. */
function targetOf(syntax: Syntax, { node, isQuoted }: VariableReference): string | undefined {
  if (node.type === "ArithmeticWord") return undefined;
  if (node.type === "ParameterExpansion" && (node.prefix || !ignoresBlanks(node.operation))) return undefined;
  let owner = syntax.parentOf(node);
  while (owner?.type === "DoubleQuoted" || owner?.type === "Word") owner = syntax.parentOf(owner);
  if (owner?.type === "Assignment") return owner.name;
  return !isQuoted && (owner?.type === "Command" || owner?.type === "For") ? ARGUMENTS : undefined;
}

/** True of `${LIB_DEPEND//\[static-libs(+)]}`, whose pattern is plain text within one word. */
function ignoresBlanks(operation: bash.ParameterOperation | undefined): boolean {
  if (!operation) return true;
  if (operation.type !== "Replace" || !["/", "//"].includes(operation.operator)) return false;
  return !/[\s*?$`[]|[+@!]\(/.test(operation.pattern.text.replace(/\\\S/g, "_"));
}
