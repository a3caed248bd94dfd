import { CompletionItemKind } from "vscode-languageserver-types";
import { lineAt } from "../../../base/positions";
import { COMMANDS, findCommand } from "../../../pms/commands";
import { availabilityIn, existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { phaseOfFunction } from "../../../pms/phases";
import { FUNCTION_WORDS, PROGRAMS, SHELL_WORDS } from "../../../shell/common-words";
import { eclassesInScope, undocumentedFunctionsOf } from "../eclass-items";
import { fits } from "../name-search";
import { scopeOf } from "../scope";
import { FUNCTIONS, suggestMembers } from "./eclass-members";
import { globalUseOf } from "./global-scope";
import { suggestDefinitions } from "./phases";
import { suggestSnippets } from "./snippets";
import { functionNamed, type Cursor, type Offer, type Suggestion } from "./suggestion";
import { suggestAssignments } from "./variables";

const TAKES_LISTED_NAMES = ["inherit", "EXPORT_FUNCTIONS"];

export function offerCommands(cursor: Cursor): Offer | undefined {
  const { analysis, site, token } = cursor;
  if (!/^[\w.+-]*$/.test(token)) return undefined;
  // Not in `$( )`, nor after a wrapper such as `nonfatal`.
  const startsStatement = site.calls.length <= 1 && !site.isInSubstitution;
  const isGlobal = site.functionName === undefined;
  const shellWords = [...SHELL_WORDS, ...(isGlobal ? [] : [...FUNCTION_WORDS, ...PROGRAMS])];
  const suggestions = [
    ...(startsStatement && isGlobal ? [...suggestDefinitions(cursor), ...suggestSnippets(cursor)] : []),
    ...analysis.syntax.recovered.functions
      .filter(({ name }) => scopeOf(name).length > 1 && name !== site.functionName)
      .map(({ name }) => ({ ...functionNamed(name), rank: "likely" as const })),
    ...suggestBuiltins(cursor),
    ...suggestEclassFunctions(cursor),
    ...(startsStatement ? suggestAssignments(cursor) : []),
    ...shellWords.map((label): Suggestion => ({ label, kind: CompletionItemKind.Keyword, rank: "usual" })),
  ];
  return { typed: token, suggestions, isFiltered: true, isOrderedByUse: true };
}

function suggestBuiltins(cursor: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI, kind } = cursor.analysis;
  const here = scopeOf(cursor.site.functionName);
  const usable = COMMANDS.filter(({ name, lifetime, scope, origin }) => {
    const isForThisFile = name !== "EXPORT_FUNCTIONS" || kind === "eclass";
    const isAllowed = (): boolean => existsIn(eapi, lifetime) && here.some((place) => scope.includes(place));
    return origin === "pms" && isForThisFile && fits(cursor.token, name) && isAllowed();
  });
  // Those of fewest phases first: where no usage is known, dobin comes before die in src_install.
  return usable
    .sort((left, right) => left.scope.length - right.scope.length)
    .map(({ name, usage, lifetime }) => {
      const isDeprecated = availabilityIn(eapi, lifetime) === "deprecated";
      const isRare = isDeprecated || /^(?:debug-|default_)/.test(name);
      const continues = TAKES_LISTED_NAMES.includes(name) && !/^\s+\S/.test(cursor.restOfLine);
      const text = continues ? `${name} ` : name;
      return {
        ...functionNamed(name),
        rank: isRare ? "unlikely" : "usual",
        isDeprecated,
        detail: usage,
        text,
        continues,
      };
    });
}

function suggestEclassFunctions(cursor: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI } = cursor.analysis;
  const here = scopeOf(cursor.site.functionName);
  const suggest = (name: string): Suggestion | undefined => {
    const builtin = findCommand(name);
    if (builtin && existsIn(eapi, builtin.lifetime)) return undefined;
    const phase = phaseOfFunction(name)?.name;
    if (cursor.site.functionName === undefined && (phase || !mayStandInGlobalScope(cursor, name))) return undefined;
    const rank = !phase ? "usual" : here.length === 1 && here[0] === phase ? "likely" : "unlikely";
    return { ...functionNamed(name), rank };
  };
  const documented = suggestMembers(cursor, cursor.token, FUNCTIONS, (doc) => suggest(doc.name));
  // Many eclasses leave their phase functions undocumented; the rest of such functions are rarely meant for ebuilds.
  const undocumented = eclassesInScope(cursor.analysis).flatMap((eclass) =>
    undocumentedFunctionsOf(eclass).flatMap((name): Suggestion[] => {
      const suggestion = fits(cursor.token, name) ? suggest(name) : undefined;
      if (!suggestion) return [];
      return [
        { ...suggestion, detail: `${eclass.name}.eclass`, rank: suggestion.rank === "likely" ? "likely" : "unlikely" },
      ];
    }),
  );
  return [...documented, ...undocumented];
}

function mayStandInGlobalScope({ analysis, site, offset }: Cursor, name: string): boolean {
  const { text } = analysis.source;
  const isAsked = site.isInSubstitution || /\b(?:if|elif|while)\s/.test(text.slice(lineAt(text, offset).pos, offset));
  const { needsPhase, declares } = globalUseOf(analysis, name);
  return !needsPhase && (declares || isAsked);
}
