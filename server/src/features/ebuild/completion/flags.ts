import { CompletionItemKind } from "vscode-languageserver-types";
import { findFlagDescription, effectiveFlags, localFlags, usedFlags } from "../flags";
import type { Cursor, Offer, Rank, Suggestion } from "./suggestion";

function flagSuggester({ analysis }: Cursor): (name: string, rank: Rank) => Suggestion {
  const local = localFlags(analysis, analysis.source.path);
  return (name, rank) => ({
    label: name,
    kind: CompletionItemKind.EnumMember,
    rank,
    detail: findFlagDescription(analysis, local, name)?.description,
    topic: { kind: "flag", name },
  });
}

/** The ebuild's own flags, then those from eclasses, then the implicit ones. */
export function suggestOwnFlags(cursor: Cursor): Suggestion[] {
  const suggest = flagSuggester(cursor);
  const implicit = cursor.analysis.repository?.implicitUse().flags ?? [];
  return [
    ...effectiveFlags(cursor.analysis).map(({ name, eclass }) => suggest(name, eclass ? "usual" : "likely")),
    ...[...implicit].map((name) => suggest(name, "elsewhere")),
  ];
}

export function offerOwnFlags(cursor: Cursor): Offer {
  return { typed: cursor.token.replace(/^!/, ""), suggestions: suggestOwnFlags(cursor) };
}

/** `flag? ( )`, where a group may start. Implicit flags come only once a letter is typed. */
export function suggestConditions(cursor: Cursor, typed: string): Suggestion[] {
  const hasGroup = /^[\w+@-]*\?/.test(cursor.restOfLine);
  return suggestOwnFlags(cursor)
    .filter(({ rank, label }) => rank !== "elsewhere" || (typed !== "" && label.startsWith(typed)))
    .map((flag) => ({
      ...flag,
      label: `${flag.label}?`,
      rank: flag.rank === "likely" ? "usual" : flag.rank === "usual" ? "unlikely" : flag.rank,
      ...(hasGroup ? { text: flag.label } : { snippet: `${flag.label}? ( $0 )` }),
    }));
}

/** For IUSE: first the flags that the ebuild uses or its metadata.xml describes, and has not declared yet. */
export function offerNewFlags(cursor: Cursor): Offer {
  const { analysis, token, earlierTokens } = cursor;
  const { repository } = analysis;
  const typed = token.replace(/^[+-]/, "");
  const suggest = flagSuggester(cursor);
  const declared = new Set([
    ...effectiveFlags(analysis).flatMap(({ name, place }) => (place?.span.end === cursor.offset ? [] : [name])),
    ...earlierTokens.map((word) => word.replace(/^[+-]/, "")),
    ...(repository?.implicitUse().flags ?? []),
  ]);
  // There are thousands of USE_EXPAND flags, so they wait for their first letter.
  const expanded = [...(repository?.expandFlags().keys() ?? [])].filter(
    (name) => typed !== "" && name.startsWith(typed),
  );
  const suggestions = [
    ...usedFlags(analysis).map((name) => suggest(name, "likely")),
    ...[...localFlags(analysis, analysis.source.path).keys()].map((name) => suggest(name, "likely")),
    ...[...(repository?.globalFlags().keys() ?? [])].map((name) => suggest(name, "usual")),
    ...expanded.map((name) => suggest(name, "possible")),
  ];
  return {
    typed,
    suggestions: suggestions.filter(({ label }) => !declared.has(label)),
    isFiltered: true,
    isOrderedByUse: true,
  };
}
