import { CompletionItemKind } from "vscode-languageserver-types";
import type { Analysis } from "../../../analysis/model";
import { isDependencyVariable, isSpecVariable } from "../../../pms/dependency-spec";
import { EAPIS, LATEST_EAPI } from "../../../pms/eapi";
import { TOKENS } from "../../../pms/tokens";
import { GENTOO } from "../../../repository/dialect";
import { valuesOfEclassVariable, valuesOfFirstArgument } from "../eclass-values";
import { offerNewFlags, suggestConditions, suggestOwnFlags } from "./flags";
import type { Cursor, Offer, Rank, Suggestion } from "./suggestion";

const GROUP_OPERATORS = { "||": "at least one of", "^^": "exactly one of", "??": "at most one of" };

export function offerValues(cursor: Cursor, variable: string): Offer | undefined {
  if (variable === "IUSE") return offerNewFlags(cursor);
  if (variable === "SRC_URI") return offerSources(cursor);
  const typed = isSpecVariable(variable) ? cursor.token.replace(/^!/, "") : cursor.token;
  if (!/^[\w.+~*@-]*$/.test(typed)) return undefined;
  const suggestions = suggestWords(cursor, variable, typed);
  // The newest implementation is the one that the fewest packages support.
  const waitsForCount = /_COMPAT$|^USE_/.test(variable);
  return suggestions.length > 0
    ? { typed, suggestions, isFiltered: variable === "KEYWORDS", isOrderedByUse: true, waitsForCount }
    : undefined;
}

export function offerFirstArgument({ analysis, token }: Cursor, command: string): Offer | undefined {
  const suggestions = valuesOfFirstArgument(analysis, command).map((label): Suggestion => ({
    label,
    kind: CompletionItemKind.Value,
    rank: "usual",
  }));
  return suggestions.length > 0 ? { typed: token, suggestions, isOrderedByUse: true } : undefined;
}

/** False for the variables whose opening quote is often the last thing on its line. */
export function isSingleLineChoice(variable: string): boolean {
  return !isDependencyVariable(variable) && !["IUSE", "REQUIRED_USE", "SRC_URI"].includes(variable);
}

function word(variable: string, label: string, rank: Rank, detail?: string): Suggestion {
  return { label, kind: CompletionItemKind.Value, rank, detail, topic: { kind: "word", name: label, variable } };
}

function operator(label: keyof typeof GROUP_OPERATORS): Suggestion {
  return {
    label,
    kind: CompletionItemKind.Operator,
    rank: "usual",
    detail: GROUP_OPERATORS[label],
    snippet: `${label} ( $0 )`,
  };
}

function suggestWords(cursor: Cursor, variable: string, typed: string): Suggestion[] {
  const { analysis, token } = cursor;
  const { repository, eapi = LATEST_EAPI } = analysis;
  const conditions = () =>
    suggestConditions(cursor, typed).map((flag): Suggestion =>
      flag.rank === "usual" ? { ...flag, rank: "possible" } : flag,
    );
  if (token.startsWith("!") && variable !== "REQUIRED_USE") return conditions();
  switch (variable) {
    case "EAPI":
      return suggestEapis(analysis);
    case "KEYWORDS":
      return suggestKeywords(cursor);
    case "SLOT":
      return [word(variable, "0", "usual", "not slotted")];
    case "REQUIRED_USE": {
      const operators =
        token === "" ? [operator("||"), operator("^^"), ...(eapi.atMostOneOf ? [operator("??")] : [])] : [];
      return [...suggestOwnFlags(cursor), ...operators, ...conditions()];
    }
    case "LICENSE": {
      const names = [...(repository?.licenses().keys() ?? [])];
      const licenses = names.map((name) => word(variable, name, "usual"));
      return [...licenses, ...(token === "" ? [operator("||")] : []), ...conditions()];
    }
    case "RESTRICT":
    case "PROPERTIES": {
      const allowed =
        repository?.lineage.flatMap(({ layout }) => layout.words(`${variable.toLowerCase()}-allowed`) ?? []) ?? [];
      const names = [...TOKENS[variable].keys(), ...allowed];
      const rankOf = (name: string) => (allowed.length === 0 || allowed.includes(name) ? "usual" : "unlikely");
      const testIdiom = variable === "RESTRICT" && !cursor.earlierTokens.includes("!test?") ? ["!test? ( test )"] : [];
      return [
        ...names.map((name) => word(variable, name, rankOf(name))),
        ...testIdiom.map((label) => ({
          ...word(variable, label, "usual", "tests only with USE=test"),
          topic: undefined,
        })),
        ...conditions(),
      ];
    }
    default:
      return valuesOfEclassVariable(analysis, variable).map(({ value, help }) => word(variable, value, "usual", help));
  }
}

function suggestEapis({ repository }: Analysis): Suggestion[] {
  const listed = (key: string) => repository?.lineage.map(({ layout }) => layout.words(key)).find(Boolean) ?? [];
  return EAPIS.toReversed().map(({ name }) => {
    const status = ["banned", "deprecated"].find((key) => listed(`eapis-${key}`).includes(name));
    const rank = status ? "unlikely" : name === (repository?.dialect ?? GENTOO).newEapi ? "likely" : "usual";
    return { ...word("EAPI", name, rank, status), isDeprecated: status !== undefined, topic: undefined };
  });
}

function suggestKeywords({ analysis: { repository }, token, earlierTokens, restOfLine }: Cursor): Suggestion[] {
  const dialect = repository?.dialect ?? GENTOO;
  const others = [...earlierTokens, ...restOfLine.split(/[\s"]+/).slice(1)];
  const listed = new Set(others.map((keyword) => keyword.replace(/^[~-]/, "")));
  const arches = [...(repository?.arches() ?? [])].filter((arch) => !listed.has(arch));
  const keywords = token.startsWith("-")
    ? ["-*", ...arches.map((arch) => `-${arch}`)]
    : [...dialect.newKeywords, ...dialect.extraKeywords, ...arches.map((arch) => `~${arch}`), ...arches];
  return keywords
    .filter((keyword) => !listed.has(keyword.replace(/^[~-]/, "")))
    .map((keyword) => {
      const isPrefixArch = /\w-/.test(keyword);
      const isStable = arches.includes(keyword);
      return word("KEYWORDS", keyword, isPrefixArch ? "unlikely" : isStable ? "possible" : "usual");
    });
}

function offerSources(cursor: Cursor): Offer | undefined {
  const { token, analysis, earlierTokens } = cursor;
  if (earlierTokens.at(-1) === "->") return undefined;
  const mirror = /^(?:\w+\+)?mirror:\/\/([\w.+-]*)$/.exec(token)?.[1];
  if (mirror !== undefined) {
    const mirrors = [...(analysis.repository?.mirrors() ?? [])];
    const suggestions = mirrors.map(([name, [first]]) => ({
      ...word("SRC_URI", name, "usual", first),
      text: `${name}/`,
    }));
    return { typed: mirror, suggestions };
  }
  const typed = token.replace(/^!/, "");
  if (!/^[\w+@-]*$/.test(typed)) return undefined;
  const schemes = (typed === token ? ["https://", "mirror://"] : []).map((label): Suggestion => {
    return { label, kind: CompletionItemKind.Keyword, rank: "likely", continues: label === "mirror://" };
  });
  return { typed, suggestions: [...schemes, ...suggestConditions(cursor, typed)] };
}
