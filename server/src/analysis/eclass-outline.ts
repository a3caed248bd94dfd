import { forEachChild, type Command, type Function as FunctionNode, type SyntaxNode } from "unbash";
import { memoize } from "../base/lazy";
import type { Span } from "../base/source-file";
import type { Eclass } from "../repository/eclass";
import type { Workspace } from "../repository/workspace";
import { omissibleBodyOf, omissibleCommentsBetween, type Omission } from "../shell/interpreter/pieces";
import { literalOf } from "../shell/words";
import { savedResult } from "./saved-results";

/** What every ebuild needs of an eclass. With it, most of the eclass is neither parsed again nor kept in memory. */
export interface EclassOutline {
  readonly hasErrors: boolean;
  /** In the order of the file, and none within another. */
  readonly omissions: readonly Omission[];
  /** Each with the place of its body. */
  readonly functions: readonly (Span & { readonly name: string })[];
  /** The names on every `inherit`, whether it runs or not. */
  readonly inherits: readonly string[];
  readonly exportsPhases: boolean;
}

const knownOutlines = memoize<Eclass, { outline?: EclassOutline }>(() => ({}));

export function outlineOf(workspace: Workspace, eclass: Eclass): EclassOutline {
  return (knownOutlines(eclass).outline ??= savedResult(workspace, eclass.source, {
    folder: "outlines",
    compute: () => readOutline(eclass),
    sourcesOf: () => [],
  }));
}

function readOutline({ syntax: { script, text } }: Eclass): EclassOutline {
  const omissions: Omission[] = [];
  const calls: Command[] = [];
  const functions: FunctionNode[] = [];
  // Nothing is left out of a function that stays, as `declare -f` prints all of it.
  let functionEnd = 0;
  function omit(omission: Omission | undefined): void {
    if (omission && omission.pos >= functionEnd) omissions.push(omission);
  }
  // Words are parsed only when they are looked into, so the walk stays out of them.
  function visit(node: SyntaxNode): void {
    if (node.type === "Command") calls.push(node);
    if (node.type === "Function") {
      functions.push(node);
      omit(omissibleBodyOf(text, node));
      functionEnd = Math.max(functionEnd, node.end);
    }
    if (node.type === "Command" || node.type === "TestCommand" || node.type === "Word") return;
    let previous: SyntaxNode | undefined;
    forEachChild(node, (child) => {
      if (previous?.type === "Statement" && child.type === "Statement") {
        omit(omissibleCommentsBetween(text, previous, child));
      }
      visit((previous = child));
    });
  }
  visit(script);
  const inherited = calls.flatMap(({ name, args }) => (name?.text === "inherit" ? args : []));
  return {
    hasErrors: script.errors !== undefined,
    omissions,
    functions: functions.map(({ name, body: { pos, end } }) => ({ name: name.value, pos, end })),
    inherits: inherited.flatMap((arg) => (arg.type === "Word" && literalOf(arg)) || []),
    exportsPhases: calls.some(({ name }) => name?.text === "EXPORT_FUNCTIONS"),
  };
}
