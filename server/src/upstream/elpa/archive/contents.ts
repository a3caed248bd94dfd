import { UserError } from "../../../base/errors";
import { getOrCompute } from "../../../base/lazy";
import type { Description, Requirement } from "../emacs/description";
import { itemsOf, readLisp, stringOf, symbolOf, tailOf, vectorOf, type Lisp } from "../emacs/lisp-data";
import { compareVersionLists, isVersionList } from "../emacs/versions";

const FORMAT_VERSION = 1;

/** By name, each package's releases, newest first. The list is empty where its entry cannot be read. */
export type ArchiveContents = ReadonlyMap<string, readonly Description[]>;

export function readArchiveContents(text: string, url: string): ArchiveContents {
  const [format, ...entries] = itemsOf(readLisp(text, url));
  if (typeof format !== "number") throw new UserError(`${url} is not the index of an Emacs package archive.`);
  if (format > FORMAT_VERSION) throw new UserError(`${url} has format ${format}, and only ${FORMAT_VERSION} is known.`);
  const contents = new Map<string, Description[]>();
  for (const entry of entries) {
    const name = symbolOf(itemsOf(entry)[0]);
    if (name === undefined) continue;
    getOrCompute(contents, name, () => []).push(...describedByEntry(name, vectorOf(tailOf(entry))));
  }
  for (const releases of contents.values())
    releases.sort((left, right) => compareVersionLists(right.version, left.version));
  return contents;
}

function describedByEntry(
  name: string,
  [numbers, required, summary, kindName, extras]: readonly Lisp[],
): Description[] {
  const version = itemsOf(numbers);
  const kind = symbolOf(kindName);
  const requirements = itemsOf(required).flatMap(requirementOf);
  const isWhole = requirements.length === itemsOf(required).length;
  if (!isVersionList(version) || !isWhole || (kind !== "single" && kind !== "tar")) return [];
  const url = stringOf(tailOf(itemsOf(extras).find((pair) => symbolOf(itemsOf(pair)[0]) === ":url")));
  return [{ name, version, kind, summary: stringOf(summary) ?? "", requirements, url }];
}

function requirementOf(item: Lisp): Requirement[] {
  const [head, numbers] = itemsOf(item);
  const [name, least] = [symbolOf(head), itemsOf(numbers)];
  if (name === undefined) return [];
  return isVersionList(least) ? [{ name, least }] : least.length === 0 ? [{ name, least: [] }] : [];
}
