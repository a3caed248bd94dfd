import { CompletionItemKind } from "vscode-languageserver-types";
import { existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { findVariable, scopeIn, VARIABLES } from "../../../pms/variables";
import type { VariableDoc } from "../../../repository/eclass-docs";
import { isWorthShowing, shownValue } from "../computed-text";
import { argumentArraysOf, eclassesInScope, variableDocIn } from "../eclass-items";
import { fits } from "../name-search";
import { scopeOf } from "../scope";
import { ECLASS_VARIABLES, suggestMembers } from "./eclass-members";
import type { Cursor, Offer, Rank, Suggestion } from "./suggestion";
import { isSingleLineChoice } from "./values";

const MAX_DETAIL_LENGTH = 40;
const ARRAYS = ["PATCHES", "DOCS", "HTML_DOCS", "QA_CONFIG_IMPL_DECL_SKIP"];
const MANDATORY = ["EAPI", "DESCRIPTION", "HOMEPAGE", "SRC_URI", "LICENSE", "SLOT", "KEYWORDS"];

function variableNamed(name: string, rank: Rank): Suggestion {
  return { label: name, kind: CompletionItemKind.Variable, rank, topic: { kind: "variable", name } };
}

/** After `$` ("bare"), after `${` ("braced"), or as the argument of `unset` and the like ("name"). */
export function offerVariables(cursor: Cursor, typed: string, form: "bare" | "braced" | "name"): Offer {
  const { analysis, site, restOfLine, offset } = cursor;
  const { eapi = LATEST_EAPI, evaluation } = analysis;
  // One letter is a whole name, as in `local i`.
  if (form === "name" && /^[a-z]$/.test(typed)) return { typed, suggestions: [], isFiltered: true };
  const here = scopeOf(site.functionName);
  const functionStart = site.syntax.functions.findLast(({ name }) => name === site.functionName)?.node.pos ?? offset;
  const locals = site.syntax.assignments.filter(
    ({ inFunction, nameSpan }) => inFunction && nameSpan.pos > functionStart && nameSpan.end < offset,
  );
  const globals = analysis.syntax.recovered.assignments.filter(
    ({ inFunction, kind, nameSpan }) =>
      (inFunction ? kind === "export" : kind !== "prefix") && (site.functionName || nameSpan.pos < offset),
  );
  const builtins = VARIABLES.filter(
    (variable) => existsIn(eapi, variable.lifetime) && here.some((place) => scopeIn(eapi, variable).includes(place)),
  ).map(({ name, setBy, origin }) => {
    const isGiven = (setBy === "package-manager" && origin === "pms") || name === "S";
    return variableNamed(name, isGiven ? "usual" : setBy === "profile" ? "possible" : "unlikely");
  });
  const documented = suggestMembers(cursor, typed, ECLASS_VARIABLES, (doc) =>
    variableNamed(doc.name, doc.isOutputVariable ? "usual" : "possible"),
  );
  const isKnownElsewhere = (name: string) =>
    findVariable(name) || eclassesInScope(analysis).some(({ docs }) => variableDocIn(docs, name));
  const undocumented = evaluation
    .variableNames()
    .filter(
      (name) =>
        /^[A-Z]/.test(name) && fits(typed, name) && evaluation.variable(name)?.assignedAt && !isKnownElsewhere(name),
    );

  const localNames = new Set(locals.map(({ name }) => name));
  const isClosed = /^\w*[}[:/%#^,@-]/.test(restOfLine);
  const suggestions = [
    ...[...localNames].map((name) => ({ ...variableNamed(name, "likely"), topic: undefined, detail: "local" })),
    ...globals.map(({ name }) =>
      variableNamed(name, name === "S" ? "usual" : findVariable(name) ? "possible" : "likely"),
    ),
    ...(site.functionName ? suggestArgumentArrays(cursor, form === "name" ? "" : undefined) : []),
    ...builtins,
    ...documented,
    ...undocumented.map((name) => variableNamed(name, "unlikely")),
  ]
    // After `local`, a new name is as likely as a known one, and must not be taken for a misspelling of it.
    .filter(({ label }) => (form === "name" ? label.startsWith(typed) : fits(typed, label)))
    .map((suggestion) => {
      const { label, detail } = suggestion;
      const value = detail ? undefined : evaluation.variable(label);
      const text =
        form === "bare" && label !== typed && !/^\w/.test(restOfLine)
          ? `{${label}}`
          : form === "braced" && !isClosed
            ? `${label}}`
            : label;
      return {
        ...suggestion,
        text,
        detail: detail ?? (value && isWorthShowing(label, value) ? shownValue(value, MAX_DETAIL_LENGTH) : undefined),
      };
    });
  return { typed, suggestions, isFiltered: true, isOrderedByUse: true };
}

/** The variables that may be set where a statement starts, each with its `=` and its quotes or parentheses. */
export function suggestAssignments(cursor: Cursor): Suggestion[] {
  const { analysis, site, restOfLine, token } = cursor;
  const { eapi = LATEST_EAPI, syntax } = analysis;
  const isGlobal = site.functionName === undefined;
  const isSet = (name: string) => syntax.recovered.assignmentsOf(name).some(({ inFunction }) => !inFunction);

  function assignment(name: string, rank: Rank, isArray: boolean): Suggestion {
    const value = name === "EAPI" ? "$0" : isArray ? "( $0 )" : '"$0"';
    const snippet = restOfLine.trim() === "" ? `${name}=${value}` : undefined;
    return {
      ...variableNamed(name, !isGlobal || isSet(name) ? "unlikely" : rank),
      snippet,
      continues: !!snippet && isSingleLineChoice(name),
    };
  }

  const builtins = VARIABLES.filter(({ name, setBy, lifetime }) => {
    if (setBy !== "ebuild" || !fits(token, name)) return false;
    const isMetadata = eapi.metadataVariables.includes(name);
    return name === "EAPI" ? isGlobal : existsIn(eapi, lifetime) && (isGlobal || !isMetadata);
  }).map(({ name, origin }) => {
    const rank = MANDATORY.includes(name) ? "likely" : origin === "pms" ? "usual" : "possible";
    return assignment(name, rank, ARRAYS.includes(name));
  });
  const documented = suggestMembers(cursor, token, ECLASS_VARIABLES, (doc) => {
    if (doc.isOutputVariable || doc.isUserVariable || (doc.isPreInherit && !isGlobal)) return undefined;
    return assignment(doc.name, doc.isRequired ? "likely" : "usual", isArrayVariable(doc));
  });
  if (isGlobal) return [...builtins, ...documented];
  return [...suggestArgumentArrays(cursor, "local "), ...(/^[a-z]/.test(token) ? [] : [...builtins, ...documented])];
}

/** With `declaration`, the array is opened behind that word. */
function suggestArgumentArrays({ analysis, restOfLine }: Cursor, declaration: string | undefined): Suggestion[] {
  const isDeclared = declaration !== undefined && restOfLine.trim() === "";
  return eclassesInScope(analysis).flatMap((eclass) =>
    argumentArraysOf(eclass).map((name) => ({
      ...variableNamed(name, "usual"),
      detail: `${eclass.name}.eclass`,
      snippet: isDeclared ? `${declaration}${name}=(\n\t$0\n)` : undefined,
    })),
  );
}

function isArrayVariable({ name, description, defaultValue }: VariableDoc): boolean {
  return defaultValue?.startsWith("(") || description.includes(`${name}=(`) || /\barray\b/i.test(description);
}
