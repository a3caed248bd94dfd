import { memoize } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import { touches } from "../../base/source-file";
import { mergeCatalogs } from "../../repository/catalog";
import { profileFileAt, type ProfileFile } from "../../repository/profile-files/kinds";
import { rowsOf, type Row, type Word } from "../../repository/profile-files/rows";
import { parentPath } from "../../repository/profile-stack";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { DocumentRequest } from "../language";

export interface ProfileDocument extends DocumentRequest {
  readonly file: ProfileFile;
  /** For a user's file, all known repositories as one. */
  readonly repository: Repository | undefined;
}

export interface Site {
  readonly word: Word;
  readonly row: Row;
  /** The atom that the line is about. */
  readonly atom: string | undefined;
}

const merged = memoize<Repository, { all?: Repository }>(() => ({}));

function allRepositories(workspace: Workspace): Repository | undefined {
  const known = [...workspace.systemRepositories(), ...workspace.repositories()];
  const lineage = [...new Set(known.flatMap((repository) => repository.lineage))];
  const main = lineage.find(({ name, dialect }) => name === dialect.baseRepository) ?? lineage[0];
  if (!main) return undefined;
  const last = merged(main);
  if (last.all?.lineage.length !== lineage.length) {
    last.all = { ...main, ...mergeCatalogs(() => lineage.map(({ own }) => own)), lineage };
  }
  return last.all;
}

export function documentOf({ workspace, source }: DocumentRequest): ProfileDocument | undefined {
  const file = profileFileAt(workspace, source.path);
  return file && { workspace, source, file, repository: file.repository ?? allRepositories(workspace) };
}

/** `text` stands in for the document's. */
export function siteAt(
  { file, source, repository }: ProfileDocument,
  offset: number,
  text = source.text,
): Site | undefined {
  const row = rowsOf(file, { path: source.path, text }, repository).find((each) => touches(each, offset));
  const word = row?.words.find(({ pos, end, mark }) => touches({ pos: pos - mark.length, end }, offset));
  return row && word && { word, row, atom: row.words.find(({ role }) => role === "atom")?.text };
}

/** Where a profile's name may lead, the likeliest first. */
export function foldersNamed({ file, repository }: ProfileDocument, written: string): string[] {
  const lineage = repository?.lineage ?? [];
  if (file.format === "parent") return [parentPath(file.directory, written, lineage) ?? []].flat();
  return lineage.map(({ root }) => joinPath(root, "profiles", written));
}
