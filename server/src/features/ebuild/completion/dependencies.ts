import { CompletionItemKind } from "vscode-languageserver-types";
import { memoize } from "../../../base/lazy";
import { LATEST_EAPI } from "../../../pms/eapi";
import { splitNameAndVersion } from "../../../pms/names";
import type { EbuildFile } from "../../../repository/catalog";
import { UNKNOWN_MARK } from "../../../shell/unknown-mark";
import { findFlagDescription, localFlags } from "../flags";
import { isLive } from "../../../pms/version";
import { atomOfToken, likelyEbuilds, metadataValue, metadataWords, type PackageView } from "../packages";
import { suggestConditions } from "./flags";
import { MIN_SEARCH_LENGTH, search, type Cursor, type Offer, type Suggestion } from "./suggestion";

/** Reading an ebuild's flags or slot may mean evaluating it, so only the newest versions are asked. */
const MAX_VERSIONS_READ = 8;

type AtomCursor = Pick<Cursor, "token" | "restOfLine"> & { readonly analysis: PackageView };

export function offerDependencies(cursor: Cursor, isSingleAtom: boolean): Offer | undefined {
  const { token } = cursor;
  const [, blocker = "", operator = "", rest = ""] = /^(!*)([<>=~]*)(.*)$/s.exec(token) ?? [];
  const { eapi = LATEST_EAPI } = cursor.analysis;
  if (token.includes("]")) return undefined;
  if (rest.includes("[")) return eapi.useDependencies ? offerPackageFlags(cursor) : undefined;
  if (rest.includes(":")) return eapi.slotDependencies ? offerSlots(cursor) : undefined;
  if (!/^[\w+./-]*$/.test(rest)) return undefined;
  if (rest.includes("/")) return offerInCategory(cursor, rest, operator !== "");

  const takesGroups = operator === "" && blocker.length < 2 && !isSingleAtom;
  const anyOf: Suggestion = {
    label: "||",
    kind: CompletionItemKind.Operator,
    rank: "possible",
    detail: "any of",
    snippet: "|| ( $0 )",
  };
  const suggestions = [
    ...(takesGroups ? suggestConditions(cursor, rest) : []),
    ...(takesGroups && token === "" ? [anyOf] : []),
    ...suggestAnywhere(cursor, rest, operator !== ""),
  ];
  return { typed: rest, suggestions, isFiltered: true, isOrderedByUse: true };
}

function packageNamed(qualifiedName: string, needsVersion: boolean, { restOfLine }: AtomCursor): Suggestion {
  const continues = needsVersion && !/^\S*-[\d$]/.test(restOfLine);
  return {
    label: qualifiedName,
    kind: CompletionItemKind.Class,
    rank: "usual",
    text: continues ? `${qualifiedName}-` : qualifiedName,
    continues,
    topic: { kind: "package", name: qualifiedName },
  };
}

const inLowerCase = memoize((names: readonly string[]) => names.map((name) => name.toLowerCase()));

function namesHolding(names: readonly string[], part: string): string[] {
  const lower = inLowerCase(names);
  return names.filter((_, index) => lower[index]?.includes(part));
}

/** The categories, and the packages of any category whose name holds what was typed. */
export function suggestAnywhere(cursor: AtomCursor, typed: string, needsVersion: boolean): Suggestion[] {
  const { repository } = cursor.analysis;
  if (!repository) return [];
  const categories = repository.categories().map((category): Suggestion => {
    return { label: `${category}/`, kind: CompletionItemKind.Folder, rank: "usual", continues: true };
  });
  if (typed.length < MIN_SEARCH_LENGTH) return categories;
  const wanted = typed.toLowerCase();
  const packages = repository.lineage.flatMap(({ own }) =>
    own
      .categories()
      .flatMap((category) => namesHolding(own.packagesIn(category), wanted).map((name) => ({ category, name }))),
  );
  const found = search(packages, typed, ({ name }) => name);
  return [
    ...categories,
    ...found.map(({ category, name }) => packageNamed(`${category}/${name}`, needsVersion, cursor)),
  ];
}

export function offerInCategory(cursor: AtomCursor, typed: string, needsVersion: boolean): Offer {
  const { repository } = cursor.analysis;
  const [category = "", partial = ""] = typed.split("/");
  const names = repository?.packagesIn(category) ?? [];
  const versioned = needsVersion ? names.filter((name) => partial === name || partial.startsWith(`${name}-`)) : [];
  const versions = versioned
    .filter((name) => /^(?:-(?:\d.*)?)?$/.test(partial.slice(name.length)))
    .flatMap((name) => repository?.ebuildsOf(category, name).toReversed() ?? [])
    .map((ebuild): Suggestion => {
      const { name, version, repositoryName } = ebuild;
      const label = `${category}/${name}-${cursor.token.includes("~") ? version.base : version.text}`;
      const rank = isLive(ebuild.version) ? "unlikely" : "likely";
      return {
        label,
        kind: CompletionItemKind.Value,
        rank,
        detail: `::${repositoryName}`,
        topic: { kind: "package", name: `=${label}` },
      };
    });
  const isVersionBegun =
    versions.length > 0 && (splitNameAndVersion(partial) !== undefined || /-\d[\w.]*[._]$/.test(partial));
  const packages = isVersionBegun ? [] : names.map((name) => packageNamed(`${category}/${name}`, needsVersion, cursor));
  return { typed, suggestions: [...versions, ...packages], isFiltered: needsVersion, isOrderedByUse: true };
}

export function newestFor(analysis: PackageView, atom: string): EbuildFile[] {
  return likelyEbuilds(analysis, atom).toReversed().slice(0, MAX_VERSIONS_READ);
}
function candidatesOf({ analysis, token, offset }: Cursor) {
  const text = token.includes("[") ? token : token.slice(0, token.indexOf(":"));
  return newestFor(analysis, atomOfToken(analysis, { text, pos: offset - token.length, end: offset }));
}

function offerSlots(cursor: Cursor): Offer | undefined {
  const { analysis, token } = cursor;
  const { eapi = LATEST_EAPI } = analysis;
  const typed = token.slice(token.indexOf(":") + 1);
  if (/[:=*]/.test(typed) || typed.includes(UNKNOWN_MARK)) return undefined;
  const slot = (label: string, rank: Suggestion["rank"], detail: string): Suggestion => {
    return { label, kind: CompletionItemKind.Value, rank, detail };
  };
  const slots = candidatesOf(cursor).flatMap((ebuild) => {
    const value = metadataValue(analysis, ebuild, "SLOT") ?? "";
    const [name, subSlot] = value.split("/");
    if (!name) return [];
    return [
      slot(name, "usual", `as in ${ebuild.version.text}`),
      ...(eapi.slotOperators ? [slot(`${name}=`, "possible", "this slot; rebuild when its sub-slot changes")] : []),
      ...(eapi.subSlots && subSlot ? [slot(value, "unlikely", `as in ${ebuild.version.text}`)] : []),
    ];
  });
  const operators = [
    slot("=", "likely", "rebuild when the slot or sub-slot changes"),
    slot("*", "possible", "any slot; no rebuild"),
  ];
  return { typed, suggestions: [...(eapi.slotOperators ? operators : []), ...slots] };
}

function offerPackageFlags(cursor: Cursor): Offer | undefined {
  const { analysis, token } = cursor;
  const written = token
    .slice(token.indexOf("[") + 1)
    .split(",")
    .map((item) => item.replace(/^[!-]/, ""));
  const typed = written.pop() ?? "";
  if (!/^[\w+@-]*$/.test(typed)) return undefined;
  const listed = new Set(written.map((item) => item.replace(/[(?=].*/, "")));
  const flags = candidatesOf(cursor).flatMap((ebuild) => {
    const local = localFlags(analysis, ebuild.path);
    return metadataWords(analysis, ebuild, "IUSE").map((word): Suggestion => {
      const name = word.replace(/^[+-]/, "");
      const rank = analysis.repository?.expandFlags().has(name) ? "possible" : "usual";
      return {
        label: name,
        kind: CompletionItemKind.EnumMember,
        rank,
        detail: findFlagDescription(analysis, local, name)?.description,
      };
    });
  });
  // ${PYTHON_USEDEP} and its like, when the package has the flags that they ask for.
  const generated = analysis.evaluation
    .variableNames()
    .filter((name) => /^[A-Z]\w*_USEDEP$/.test(name))
    .map((name): Suggestion => {
      const value = analysis.evaluation.variable(name)?.text ?? "";
      const fits = flags.some(({ label }) => value.includes(label));
      return {
        label: `\${${name}}`,
        kind: CompletionItemKind.Variable,
        rank: fits ? "likely" : "unlikely",
        topic: { kind: "variable", name },
      };
    });
  return { typed, suggestions: [...generated, ...flags.filter(({ label }) => !listed.has(label))] };
}
