import { CompletionItemKind, type CompletionList } from "vscode-languageserver-types";
import { lineAt } from "../../base/positions";
import { EAPIS } from "../../pms/eapi";
import { withoutDefault } from "../../pms/names";
import { ARCH_STATUSES, isListName, PROFILE_STATUSES } from "../../repository/profile-files/kinds";
import { LAYOUT_KEYS } from "../../repository/profile-files/layout-keys";
import { describedGroupsOf } from "../../repository/profile-files/rows";
import { listOf } from "../ebuild/completion/complete";
import { newestFor, offerInCategory, suggestAnywhere } from "../ebuild/completion/dependencies";
import type { Offer, Suggestion } from "../ebuild/completion/suggestion";
import { findFlagDescription, localFlags } from "../ebuild/flags";
import { metadataValue, metadataWords } from "../ebuild/packages";
import { foldersNamed, siteAt, type ProfileDocument, type Site } from "./document";
import { PROFILE_VARIABLES } from "./variables";

/** Put at the cursor, so that there is a word even where none has been begun. */
const STAND_IN = "x";

export function complete(
  document: ProfileDocument,
  offset: number,
  trigger: string | undefined,
): CompletionList | undefined {
  const { text } = document.source;
  const line = lineAt(text, offset);
  const isName = document.file.format === "variables" && /^\w*$/.test(text.slice(line.pos, offset));
  const siteWith = (filler: string) => siteAt(document, offset, text.slice(0, offset) + filler + text.slice(offset));
  const site = siteWith(STAND_IN) ?? (isName ? siteWith(`${STAND_IN}=`) : undefined);
  if (!site || offset < site.word.pos) return undefined;
  const typed = text.slice(site.word.pos, offset);
  if (typed === "" && trigger === '"') return undefined;
  const offer = offerAt(document, site, typed, text.slice(offset, line.end));
  return offer && listOf(document, offset, offer);
}

function named(labels: Iterable<string>, kind: CompletionItemKind = CompletionItemKind.Value): Suggestion[] {
  return Array.from(labels, (label) => ({ label, kind, rank: "usual" }));
}

function offerAt(document: ProfileDocument, site: Site, typed: string, restOfLine: string): Offer | undefined {
  if (site.word.role === "atom") return offerAtom(document, typed, restOfLine);
  if (site.word.role === "profile") return offerFolders(document, typed);
  const others = site.row.words.filter(
    (word) => word !== site.word && word.role === site.word.role && word.group === site.word.group,
  );
  const suggestions = suggestionsAt(document, site, restOfLine).filter(
    ({ label }) => !others.some(({ text }) => text === label),
  );
  return { typed, suggestions, isFiltered: true };
}

function suggestionsAt(document: ProfileDocument, site: Site, restOfLine: string): Suggestion[] {
  const { workspace, repository, file } = document;
  const arches = [...(repository?.arches() ?? [])];
  const groups = repository ? [...describedGroupsOf(repository)] : [];
  const key = site.row.words[0].text;
  const assigned = (names: Iterable<string>, snippet: string) =>
    named(names, CompletionItemKind.Variable).map((each) =>
      restOfLine.includes("=") ? each : { ...each, snippet: each.label + snippet },
    );
  switch (site.word.role) {
    case "flag":
      return file.format === "descriptions" ? [] : suggestFlags(document, site);
    case "keyword":
      return named([...arches.map((arch) => `~${arch}`), ...arches, ...(file.repository ? [] : ["**"])]);
    case "arch":
      return file.format === "arches" ? [] : named(arches);
    case "license":
      return named([
        ...Array.from(repository?.licenseGroups().keys() ?? [], (name) => `@${name}`),
        ...(repository?.licenses().keys() ?? []),
      ]);
    case "category":
      return named(repository?.own.categories().filter((name) => !repository.own.declaredCategories().has(name)) ?? []);
    case "status":
      return named(file.format === "profiles" ? PROFILE_STATUSES : ARCH_STATUSES);
    case "eapi":
      return named(EAPIS.map(({ name }) => name).reverse());
    case "command":
      return named(["move", "slotmove"], CompletionItemKind.Keyword);
    case "slot":
      return named(slotsOf(document, site.atom ?? ""));
    case "group":
      return named(groups);
    case "variable":
      return assigned([...PROFILE_VARIABLES.keys(), ...groups], '="$0"');
    case "key":
      return assigned(LAYOUT_KEYS.keys(), " = $0");
    case "setting": {
      if (key !== "masters") return named(LAYOUT_KEYS.get(key)?.values ?? []);
      const others = [...workspace.repositories(), ...workspace.systemRepositories()].filter(
        (each) => each !== repository,
      );
      return named([...others.map(({ name }) => name), ...(repository ? [repository.dialect.baseRepository] : [])]);
    }
    default:
      return [];
  }
}

function slotsOf(document: ProfileDocument, atom: string): string[] {
  return newestFor(document, atom).flatMap((ebuild) => metadataValue(document, ebuild, "SLOT")?.split("/")[0] || []);
}

function offerAtom(document: ProfileDocument, token: string, restOfLine: string): Offer | undefined {
  const [, operator = "", name = "", slot, repository] =
    /^([<>=~]*)([^:]*)(?::([^:]*))??(?:::(.*))?$/.exec(token) ?? [];
  if (repository !== undefined) {
    const all = document.file.repository ? [] : (document.repository?.lineage ?? []);
    return { typed: repository, suggestions: named(all.map((each) => each.name)) };
  }
  if (slot !== undefined) return { typed: slot, suggestions: named(slotsOf(document, operator + name)) };
  if (!/^[\w+./-]*$/.test(name)) return undefined;
  const cursor = { analysis: document, token, restOfLine };
  const needsVersion = operator !== "" || document.file.format === "provided";
  if (name.includes("/")) return offerInCategory(cursor, name, needsVersion);
  return {
    typed: name,
    suggestions: suggestAnywhere(cursor, name, needsVersion),
    isFiltered: true,
    isOrderedByUse: true,
  };
}

/** Those of the line's package, or all that are shared when it names none. */
function suggestFlags(document: ProfileDocument, { word, atom }: Site): Suggestion[] {
  const { repository } = document;
  const ebuilds = atom === undefined ? [] : newestFor(document, atom);
  const local = localFlags(document, ebuilds[0]?.path);
  const flags =
    ebuilds.length > 0
      ? ebuilds.flatMap((ebuild) => metadataWords(document, ebuild, "IUSE").map(withoutDefault))
      : [...(repository?.globalFlags().keys() ?? []), ...(repository?.expandFlags().keys() ?? [])];
  const prefix = word.group === undefined ? "" : `${word.group.toLowerCase()}_`;
  return flags
    .filter((flag) => flag.startsWith(prefix))
    .map((flag) => ({
      label: flag.slice(prefix.length),
      kind: CompletionItemKind.EnumMember,
      rank: repository?.expandFlags().has(flag) ? "possible" : "usual",
      detail: findFlagDescription(document, local, flag)?.description,
    }));
}

function offerFolders(document: ProfileDocument, written: string): Offer {
  const typed = /[^/:]*$/.exec(written)?.[0] ?? "";
  const start = written.slice(0, written.length - typed.length);
  const isParent = document.file.format === "parent";
  const names = foldersNamed(document, start)
    .slice(0, document.file.format === "profiles" ? 1 : undefined)
    .flatMap((folder) => document.workspace.list(folder))
    .filter(({ name, kind }) => kind === "directory" && !name.startsWith(".") && !isListName(name))
    .map(({ name }) => name);
  const mayGoUp = isParent && /^(\.\.\/)*$/.test(start);
  return { typed, suggestions: named([...names, ...(mayGoUp ? [".."] : [])], CompletionItemKind.Folder) };
}
