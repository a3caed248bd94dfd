import { CompletionItemKind } from "vscode-languageserver-types";
import { COMMANDS, findCommand } from "../../../pms/commands";
import { availabilityIn, existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { ALL_PHASES, phaseOfFunction } from "../../../pms/phases";
import { callbacksOf, eclassesInScope, ownEclass, supportsEapi } from "../eclass-items";
import { scopeOf } from "../scope";
import { functionsOf, suggestMembers } from "./eclass-members";
import { escapeSnippet, type Cursor, type Offer, type Suggestion } from "./suggestion";
import { suggestAssignments } from "./variables";

const SHELL_WORDS =
  `if then else elif fi for in do done while case esac local export unset return echo printf cd pushd popd
  declare read shift break continue`.split(/\s+/);

export function offerCommands(cursor: Cursor): Offer | undefined {
  const { analysis, site, token } = cursor;
  if (!/^[\w.+-]*$/.test(token)) return undefined;
  // Not in `$( )`, nor after a wrapper such as `nonfatal`.
  const startsStatement = site.calls.length <= 1 && !site.isInSubstitution;
  const isGlobal = site.functionName === undefined;
  const suggestions = [
    ...(startsStatement && isGlobal ? suggestDefinitions(cursor) : []),
    ...analysis.syntax.recovered.functions
      .filter(({ name }) => !analysis.eapi?.phases.some((phase) => phase === name) && name !== site.functionName)
      .map(({ name }) => ({ ...functionNamed(name), rank: "usual" as const })),
    ...suggestBuiltins(cursor),
    ...suggestEclassFunctions(cursor),
    ...(startsStatement ? suggestAssignments(cursor) : []),
    ...SHELL_WORDS.map((label): Suggestion => ({ label, kind: CompletionItemKind.Keyword, rank: "possible" })),
  ];
  return { typed: token, suggestions, isFiltered: true };
}

function functionNamed(name: string): Omit<Suggestion, "rank"> {
  return { label: name, kind: CompletionItemKind.Function, topic: { kind: "function", name } };
}

function suggestBuiltins(cursor: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI, kind } = cursor.analysis;
  const here = scopeOf(cursor.site.functionName);
  return COMMANDS.filter(({ name, lifetime, scope, origin }) => {
    const isForThisFile = name !== "EXPORT_FUNCTIONS" || kind === "eclass";
    return origin === "pms" && isForThisFile && existsIn(eapi, lifetime) && here.some((place) => scope.includes(place));
  }).map(({ name, usage, lifetime, scope }) => {
    const isDeprecated = availabilityIn(eapi, lifetime) === "deprecated";
    const isRare = isDeprecated || /^(?:debug-|default_)/.test(name);
    const isMadeForHere = here.length === 1 && scope.length < ALL_PHASES.length;
    const rank = isRare ? "unlikely" : isMadeForHere ? "likely" : "usual";
    return { ...functionNamed(name), rank, isDeprecated, detail: usage };
  });
}

function suggestEclassFunctions(cursor: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI, evaluation } = cursor.analysis;
  const here = scopeOf(cursor.site.functionName);
  const suggest = (name: string): Suggestion | undefined => {
    const builtin = findCommand(name);
    if (builtin && existsIn(eapi, builtin.lifetime)) return undefined;
    const phase = phaseOfFunction(name)?.name;
    if (phase && here.every((place) => place === "global")) return undefined;
    const rank = !phase ? "usual" : here.length === 1 && here[0] === phase ? "likely" : "unlikely";
    return { ...functionNamed(name), rank };
  };
  const documented = suggestMembers(cursor, cursor.token, functionsOf, (doc) => suggest(doc.name));
  const scope = eclassesInScope(cursor.analysis);
  const undocumented = [...evaluation.functions.values()].flatMap(({ name, eclass, forwardsTo }) => {
    const isHidden =
      !eclass || forwardsTo || name.startsWith("_") || scope.some(({ docs }) => docs.functions.has(name));
    const suggestion = isHidden ? undefined : suggest(name);
    return suggestion
      ? [
          {
            ...suggestion,
            detail: `${eclass}.eclass`,
            ...(suggestion.rank === "usual" && { rank: "unlikely" as const }),
          },
        ]
      : [];
  });
  return [...documented, ...undocumented];
}

/** The phases, hooks and eclass callbacks that the file has not defined yet, each with a body. */
function suggestDefinitions({ analysis, restOfLine }: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI, evaluation, repository, syntax } = analysis;
  const define = (name: string, rank: Suggestion["rank"], detail: string, firstLine?: string): Suggestion => {
    const body = firstLine ? `${escapeSnippet(firstLine)}\n\t$0` : "${0::}";
    const snippet = restOfLine.trim() === "" ? `${name}() {\n\t${body}\n}` : undefined;
    return { ...functionNamed(name), kind: CompletionItemKind.Method, rank, detail, snippet };
  };
  const prefix = analysis.kind === "eclass" ? `${ownEclass(analysis)?.name}_` : "";
  // A phase replaces what the eclass or the default did, so its body starts by doing that.
  const phases = eapi.phases.map((name) => {
    const fallback = findCommand(`default_${name}`);
    const byDefault = fallback && existsIn(eapi, fallback.lifetime) ? "default" : undefined;
    return define(prefix + name, "usual", "phase", evaluation.functions.get(name)?.forwardsTo ?? byDefault);
  });
  const hooks = (repository?.dialect.phaseHookPrefixes ?? []).flatMap((hook) =>
    eapi.phases.map((name) => define(hook + name, "possible", "hook")),
  );
  const callbacks = evaluation.eclasses.flatMap((eclass) =>
    callbacksOf(eclass)
      .filter((name) => !evaluation.functions.has(name))
      .map((name) => {
        const standard = `${eclass.name}_${name}`;
        return define(
          name,
          "usual",
          `called by ${eclass.name}`,
          evaluation.functions.has(standard) ? standard : undefined,
        );
      }),
  );
  const defined = new Set(syntax.recovered.functions.map(({ name }) => name));
  return [...phases, ...callbacks, ...hooks].filter(({ label }) => !defined.has(label));
}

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
  return { typed: token, suggestions };
}

export function offerExportedPhases({ analysis, token, site }: Cursor): Offer {
  const listed = new Set(site.calls[0]?.args.map(({ value }) => value));
  const suggestions = (analysis.eapi ?? LATEST_EAPI).phases
    .filter((phase) => !listed.has(phase))
    .map((phase): Suggestion => {
      const isDefined = analysis.syntax.recovered.functions.some(({ name }) => name.endsWith(`_${phase}`));
      return { ...functionNamed(phase), kind: CompletionItemKind.Method, rank: isDefined ? "likely" : "usual" };
    });
  return { typed: token, suggestions };
}
