import { CompletionItemKind } from "vscode-languageserver-types";
import type { Analysis } from "../../../analysis/model";
import { findCommand } from "../../../pms/commands";
import { existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { escapeSnippet } from "../../snippets";
import { findFunction } from "../calls";
import { argumentArraysOf, callbacksOf, eclassesInScope } from "../eclass-items";
import { fits } from "../name-search";
import { functionNamed, type Cursor, type Offer, type Suggestion } from "./suggestion";

/** The phases, hooks and eclass callbacks that the file has not defined yet, each with a body. */
export function suggestDefinitions({ analysis, restOfLine, token }: Cursor): Suggestion[] {
  const { eapi = LATEST_EAPI, evaluation, repository, syntax } = analysis;
  const define = (name: string, rank: Suggestion["rank"], detail: string, firstLine?: string): Suggestion => {
    const snippet = restOfLine.trim() === "" ? `${name}() {\n\t${bodyCalling(analysis, firstLine)}\n}` : undefined;
    return { ...functionNamed(name), kind: CompletionItemKind.Method, rank, detail, snippet };
  };
  const prefix = analysis.ownEclass ? `${analysis.ownEclass.name}_` : "";
  // A phase replaces what the eclass or the default did, so its body starts by doing that.
  const phases = eapi.phases
    .filter((name) => fits(token, prefix + name))
    .map((name) => {
      const fallback = findCommand(`default_${name}`);
      const byDefault = fallback && existsIn(eapi, fallback.lifetime) ? "default" : undefined;
      return define(prefix + name, "usual", "phase", evaluation.functions().get(name)?.forwardsTo ?? byDefault);
    });
  const hooks = (repository?.dialect.phaseHookPrefixes ?? []).flatMap((hook) =>
    eapi.phases.map((name) => define(hook + name, "possible", "hook")),
  );
  const callbacks = evaluation.eclasses.flatMap((eclass) =>
    callbacksOf(eclass)
      .filter((name) => fits(token, name))
      .map((name) => {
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

function bodyCalling(analysis: Analysis, command: string | undefined): string {
  if (command === undefined) return "${0::}";
  const array = command.endsWith("_src_configure") ? argumentArrayOf(analysis, command) : undefined;
  return array ? `local ${array}=(\n\t\t$0\n\t)\n\t${escapeSnippet(command)}` : `${escapeSnippet(command)}\n\t$0`;
}

/** The array that an eclass's `src_configure` takes its options from, or that of the one it passes on to. */
function argumentArrayOf(analysis: Analysis, command: string): string | undefined {
  const found = findFunction(analysis, command);
  const called = found?.syntax.commands.filter(({ inFunction }) => inFunction === found.definition) ?? [];
  return [command, ...called.map(({ name }) => name)]
    .flatMap((name) => eclassesInScope(analysis).filter((eclass) => name === `${eclass.name}_src_configure`))
    .flatMap(argumentArraysOf)[0];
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
