import { createHash } from "node:crypto";
import type { FileSystem } from "../host/host";
import { memoize } from "../base/lazy";
import { encodeText, sourceFromBytes, type SourceFile } from "../base/source-file";
import type { Eclass } from "./eclass";
import type { FileView } from "./file-cache";

export interface CacheEntry {
  /** A key that is absent is empty. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** Every eclass that was sourced, directly or not. */
  readonly eclasses: readonly string[];
}

const md5 = (bytes: Uint8Array) => createHash("md5").update(bytes).digest("hex");
const md5OfSource = memoize((source: SourceFile) => md5(encodeText(source.text, source.encoding)));

/** Undefined unless the entry was made from exactly this ebuild and these eclasses, unsaved edits included. */
export function readValidCacheEntry(
  files: FileSystem,
  view: FileView,
  ebuildPath: string,
  eclassNamed: (name: string) => Eclass | undefined,
): CacheEntry | undefined {
  const cachePath = ebuildPath.replace(/\/([^/]+)\/[^/]+\/([^/]+)\.ebuild$/, "/metadata/md5-cache/$1/$2");
  const bytes = cachePath === ebuildPath ? undefined : files.read(cachePath);
  if (!bytes) return undefined;
  const values: Record<string, string | undefined> = {};
  for (const line of sourceFromBytes(cachePath, bytes).text.split("\n")) {
    const equals = line.indexOf("=");
    if (equals > 0) values[line.slice(0, equals)] = line.slice(equals + 1);
  }
  const fields = values._eclasses_ ? values._eclasses_.split("\t") : [];
  const eclasses = fields.filter((_, index) => index % 2 === 0);
  const hasSameEclasses = eclasses.every((name, index) => {
    const eclass = eclassNamed(name);
    return eclass && md5OfSource(eclass.source) === fields[2 * index + 1];
  });
  if (!hasSameEclasses) return undefined;
  const open = view.openDocument(ebuildPath);
  const ebuild = open ? encodeText(open.text, open.encoding) : files.read(ebuildPath);
  return ebuild && md5(ebuild) === values._md5_ ? { values, eclasses } : undefined;
}
