import type { Hover } from "vscode-languageserver-types";
import { relativePath } from "../../base/paths";
import { licensesInGroup } from "../../repository/catalog";
import { LAYOUT_KEYS } from "../../repository/profile-files/layout-keys";
import { flagOf } from "../../repository/profile-files/rows";
import { profileStackOf } from "../../repository/profile-stack";
import { describePackageFlag } from "../ebuild/help/flags";
import { describePackage } from "../ebuild/help/packages";
import { describeKeyword, describeLicense } from "../ebuild/help/topics";
import { escapeMarkdown, hoverAt, inlineCode, type Paragraphs } from "../markdown";
import { foldersNamed, siteAt, type ProfileDocument, type Site } from "./document";
import { PROFILE_VARIABLES } from "./variables";

const MAX_NAMES_LISTED = 40;

const WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    move: "`move old/name new/name` renames a package, also where it is installed and in the user's files.",
    slotmove: "`slotmove atom old-slot new-slot` changes the slot of the installed versions that match.",
    dev: "A profile in development. A dependency that cannot be met on it is a lesser fault.",
    exp: "An experimental profile. Its dependencies are checked only on request.",
    testing: "The architecture has no stable keywords.",
    transitional: "The architecture has stable keywords, but their dependencies need not be stable.",
    stable: "The dependencies of every version must be met here.",
  }),
);

export function hover(document: ProfileDocument, offset: number): Hover | undefined {
  const site = siteAt(document, offset);
  return site && hoverAt(document.source, site.word, describe(document, site));
}

function listing(title: string, names: readonly string[]): string | false {
  const more = names.length > MAX_NAMES_LISTED ? `, and ${names.length - MAX_NAMES_LISTED} more` : "";
  return names.length > 0 && `${title} ${names.slice(0, MAX_NAMES_LISTED).map(inlineCode).join(", ")}${more}.`;
}

function describe(document: ProfileDocument, { word, atom }: Site): Paragraphs {
  const { repository } = document;
  const { text } = word;
  switch (word.role) {
    case "atom":
      return describePackage(document, document.file.format === "provided" ? `=${text}` : text);
    case "flag":
      return describePackageFlag(document, flagOf(word), atom ?? "");
    case "keyword":
      return [
        text === "**" ? "Any version, even one without keywords." : word.mark === "" && describeKeyword(document, text),
      ];
    case "arch":
      return [
        listing("Profiles:", repository?.profiles().flatMap(({ arch, name }) => (arch === text ? name : [])) ?? []),
      ];
    case "license":
      if (!text.startsWith("@")) return describeLicense(document, text);
      return [repository && listing("Holds", [...licensesInGroup(repository, text.slice(1))])];
    case "profile":
      return describeProfile(document, text);
    case "variable":
    case "group": {
      const flags = [...(repository?.expandFlags().values() ?? [])].filter(({ group }) => group === text);
      return [
        PROFILE_VARIABLES.get(text),
        listing(
          "Takes",
          flags.map(({ flag }) => flag.slice(text.length + 1)),
        ),
      ];
    }
    case "key":
      return [LAYOUT_KEYS.get(text)?.help];
    case "command":
    case "status":
      return [WORDS.get(text)];
    default:
      return [];
  }
}

function describeProfile(document: ProfileDocument, written: string): Paragraphs {
  const { workspace, repository } = document;
  const folder = foldersNamed(document, written).find((path) => workspace.list(path).length > 0);
  if (folder === undefined) return [];
  const nameOf = (path: string) => {
    const home = workspace.repositoryOf(path);
    return home ? (home === repository ? "" : `${home.name}:`) + relativePath(`${home.root}/profiles`, path) : path;
  };
  const parents = profileStackOf(workspace, folder, repository?.lineage ?? []).directories.slice(0, -1);
  const files = workspace.list(folder).flatMap(({ name, kind }) => (kind === "file" ? name : []));
  return [
    `**${escapeMarkdown(nameOf(folder))}**`,
    listing("Has", files),
    listing("Inherits, in this order,", parents.map(nameOf)),
  ];
}
