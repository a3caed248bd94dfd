import { forEachChild, type SyntaxNode } from "unbash";
import { memoize } from "../base/lazy";
import type { Span } from "../base/source-file";
import type { Eclass } from "../repository/eclass";
import type { Workspace } from "../repository/workspace";
import { separableBodyOf } from "../shell/interpreter/pieces";
import { literalOf } from "../shell/words";
import { savedResult } from "./saved-results";

/** What every ebuild needs of an eclass. With it, most of the eclass is neither parsed again nor kept in memory. */
export interface EclassOutline {
  readonly hasErrors: boolean;
  /** Of its functions, those that can be parsed when they are first called. */
  readonly bodies: readonly Span[];
  /** The names on every `inherit`, whether it runs or not. */
  readonly inherits: readonly string[];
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
  const bodies: Span[] = [];
  const inherits: string[] = [];
  // Words are parsed only when they are looked into, so the walk stays out of them.
  function visit(node: SyntaxNode): void {
    const body = node.type === "Function" && node.pos >= (bodies.at(-1)?.end ?? 0) && separableBodyOf(text, node);
    if (body) bodies.push(body);
    if (node.type === "Command" && node.name?.text === "inherit") {
      inherits.push(...node.args.flatMap((arg) => (arg.type === "Word" && literalOf(arg)) || []));
    }
    if (node.type !== "Command" && node.type !== "TestCommand" && node.type !== "Word") forEachChild(node, visit);
  }
  visit(script);
  return { hasErrors: script.errors !== undefined, bodies, inherits };
}
