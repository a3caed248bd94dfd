import { CompletionItemKind } from "vscode-languageserver-types";
import { supportsEapi } from "../eclass-items";
import type { Cursor, Offer, Suggestion } from "./suggestion";

export function offerEclasses({ analysis, token, site, restOfLine }: Cursor): Offer {
  const { repository, source } = analysis;
  const listed = new Set([
    ...(site.calls[0]?.args ?? []).map(({ value }) => value),
    ...restOfLine.split(/\s+/).slice(1),
  ]);
  const suggestions = (repository?.eclassNames() ?? []).flatMap((name): Suggestion[] => {
    const eclass = repository?.eclass(name);
    if (!eclass || listed.has(name) || eclass.path === source.path) return [];
    const isSupported = supportsEapi(eclass, analysis);
    const isDeprecated = eclass.docs.header?.deprecated !== undefined || !isSupported;
    const detail = isSupported ? eclass.docs.header?.blurb : `not for EAPI ${analysis.eapi?.name}`;
    const rank = isDeprecated ? "unlikely" : "usual";
    return [
      { label: name, kind: CompletionItemKind.Module, rank, detail, isDeprecated, topic: { kind: "eclass", name } },
    ];
  });
  return { typed: token, suggestions, isOrderedByUse: true };
}
