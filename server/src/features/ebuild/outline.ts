import { SymbolKind, type DocumentSymbol } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { rangeOf } from "../../base/positions";
import type { Span } from "../../base/source-file";
import { phaseOfFunction } from "../../pms/phases";
import type { FunctionDefinition } from "../../shell/syntax-model";

/** Inherits, global variables at their first assignment, and functions. It needs no evaluation. */
export function outline({ source, syntax: { recovered } }: Analysis): DocumentSymbol[] {
  const symbol = (name: string, kind: SymbolKind, whole: Span, nameSpan: Span): DocumentSymbol => {
    const range = rangeOf(source, { pos: Math.min(whole.pos, nameSpan.pos), end: Math.max(whole.end, nameSpan.end) });
    return { name, kind, range, selectionRange: rangeOf(source, nameSpan) };
  };
  const functionsByParent = groupBy(recovered.functions, ({ inFunction }) => inFunction);
  const functionsIn = (parent: FunctionDefinition | undefined): DocumentSymbol[] =>
    (functionsByParent.get(parent) ?? [])
      .filter(({ name }) => name.trim() !== "")
      .map((definition) => {
        const { name, node, nameSpan } = definition;
        const kind = phaseOfFunction(name) ? SymbolKind.Method : SymbolKind.Function;
        return { ...symbol(name, kind, node, nameSpan), children: functionsIn(definition) };
      });
  const inherits = recovered
    .callsOf("inherit")
    .flatMap(({ args, inFunction }) => (inFunction ? [] : args))
    .map((word) => symbol(word.text, SymbolKind.Module, word, word));
  const globals = recovered.assignments.filter(
    ({ inFunction, kind }) => !inFunction && kind !== "prefix" && kind !== "loop",
  );
  const variables = [...groupBy(globals, ({ name }) => name).values()].flatMap(([first]) => {
    const kind = first?.node?.value.type === "ArrayValue" ? SymbolKind.Array : SymbolKind.Variable;
    return first ? [symbol(first.name, kind, first.node ?? first.nameSpan, first.nameSpan)] : [];
  });
  return [...inherits, ...variables, ...functionsIn(undefined)].sort(
    ({ range: left }, { range: right }) =>
      left.start.line - right.start.line || left.start.character - right.start.character,
  );
}
