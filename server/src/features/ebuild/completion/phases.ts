import { CompletionItemKind } from "vscode-languageserver-types";
import { findCommand } from "../../../pms/commands";
import { existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { callbacksOf, ownEclass } from "../eclass-items";
import { escapeSnippet, functionNamed, type Cursor, type Offer, type Suggestion } from "./suggestion";

/** The phases, hooks and eclass callbacks that the file has not defined yet, each with a body. */
export function suggestDefinitions({ analysis, restOfLine }: Cursor): Suggestion[] {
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
    return define(prefix + name, "usual", "phase", evaluation.functions().get(name)?.forwardsTo ?? byDefault);
  });
  const hooks = (repository?.dialect.phaseHookPrefixes ?? []).flatMap((hook) =>
    eapi.phases.map((name) => define(hook + name, "possible", "hook")),
  );
  const callbacks = evaluation.eclasses.flatMap((eclass) =>
    callbacksOf(eclass).map((name) => {
      const standard = `${eclass.name}_${name}`;
      return define(
        name,
        "usual",
        `called by ${eclass.name}`,
        evaluation.definesFunction(standard) ? standard : undefined,
      );
    }),
  );
  const defined = new Set(syntax.recovered.functions.map(({ name }) => name));
  return [...phases, ...callbacks, ...hooks].filter(({ label }) => !defined.has(label));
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
