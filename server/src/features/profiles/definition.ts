import type { Location } from "vscode-languageserver-types";
import { joinPath } from "../../base/paths";
import { fieldsOf, readLines } from "../../repository/line-files";
import { flagOf } from "../../repository/profile-files/rows";
import { findFlagDescription, localFlags } from "../ebuild/flags";
import { locationsOf, type Target } from "../ebuild/locations";
import { bestEbuild, packageNameOf } from "../ebuild/packages";
import { foldersNamed, siteAt, type ProfileDocument, type Site } from "./document";

/** An editor cannot open a folder, so a profile is shown by the most telling of its files. */
const TELLING_FILES = ["parent", "make.defaults", "package.mask", "use.mask", "eapi"];

export function definition(document: ProfileDocument, offset: number): Location[] {
  const site = siteAt(document, offset);
  return locationsOf(document, [site && targetOf(document, site)]);
}

function targetOf(document: ProfileDocument, { word, row, atom }: Site): Target {
  const { workspace, repository } = document;
  const { text } = word;
  const firstFile = (paths: readonly string[]) =>
    paths.find((path) => workspace.host.files.stat(path)?.kind === "file");
  const inProfiles = (name: string) => repository?.lineage.map(({ root }) => joinPath(root, "profiles", name)) ?? [];
  const lineOf = (file: string, name: string) =>
    inProfiles(file)
      .flatMap((path) => readLines(workspace, path))
      .find((line) => fieldsOf(line)[0] === name);
  switch (word.role) {
    case "atom":
      return (
        bestEbuild(document, text) ??
        bestEbuild(document, repository?.packageMoves().get(packageNameOf(text) ?? "") ?? "")
      )?.path;
    case "flag": {
      const path = bestEbuild(document, atom ?? "")?.path;
      return findFlagDescription(document, localFlags(document, path), flagOf(word)) ?? path;
    }
    case "keyword":
    case "arch":
      return lineOf("arch.list", text.replace(/^~/, ""));
    case "license":
      return text.startsWith("@") ? lineOf("license_groups", text.slice(1)) : repository?.licenses().get(text);
    case "category":
      return repository && firstFile([joinPath(repository.root, text, "metadata.xml")]);
    case "variable":
    case "group":
      return firstFile(inProfiles(`desc/${text.toLowerCase()}.desc`));
    case "profile":
      return firstFile(
        foldersNamed(document, text).flatMap((folder) =>
          [...TELLING_FILES, ...workspace.list(folder).map(({ name }) => name)].map((name) => `${folder}/${name}`),
        ),
      );
    case "setting": {
      const master = row.words[0].text === "masters" && repository?.masters.find(({ names }) => names.includes(text));
      return master
        ? firstFile([`${master.root}/metadata/layout.conf`, `${master.root}/profiles/repo_name`])
        : undefined;
    }
    default:
      return undefined;
  }
}
