import { UserError } from "../base/errors";
import { getOrCompute } from "../base/lazy";
import { joinPath } from "../base/paths";
import { encodeText, readSource, sourceFromBytes } from "../base/source-file";
import type { Job } from "../changes/plan";
import { HttpError } from "../host/download";
import { fetchDocument } from "../host/download-cache";
import { digestOf, isKnownHash } from "../repository/digests";
import { parseIni } from "../repository/ini";
import { fieldsOf, readLines, wordsOf } from "../repository/line-files";
import { portageVariables } from "../repository/portage-variables";
import type { Repository } from "../repository/repository";
import { systemPath } from "../repository/system";
import type { Workspace } from "../repository/workspace";
import type { Distfile } from "./distfiles";
import { expandMirrorUrl, withoutSlash } from "./mirror-urls";

const MAX_LAYOUT_BYTES = 64 * 1024;

/** A mirror may be a folder. Throws a `UserError` for a mirror that is unknown or cannot be reached. */
export type Source = () => Promise<{ readonly url: string } | { readonly path: string }>;

/**
 * Where to look for a distfile, in Portage's order: the `local` mirrors, GENTOO_MIRRORS, then SRC_URI. A mirror holds
 * whatever first had the name, so `prefersUpstream` puts SRC_URI first.
 */
export function distfileSources(
  workspace: Workspace,
  repository: Repository,
  job: Job,
): (distfile: Distfile, prefersUpstream: boolean) => Source[] {
  const { host, systemRoot } = workspace;
  const customLines = readLines(workspace, joinPath(systemRoot, "etc/portage/mirrors")).map(fieldsOf);
  const custom = (mirror: string) => customLines.flatMap(([name, ...bases]) => (name === mirror ? bases : []));
  const basesOf = (mirror: string) => [
    ...new Set([...custom(mirror), ...repository.lineage.flatMap(({ own }) => own.mirrors().get(mirror) ?? [])]),
  ];
  const isFolder = (mirror: string) => mirror.startsWith("/");
  const gentooMirrors = wordsOf(portageVariables(workspace)("GENTOO_MIRRORS"));
  const folders = [...custom("local"), ...gentooMirrors].filter(isFolder).map((path) => systemPath(systemRoot, path));
  const topsOf = (mirrors: readonly string[]) =>
    mirrors.filter((mirror) => !isFolder(mirror)).map((mirror) => `${withoutSlash(mirror)}/distfiles`);

  const layouts = new Map<string, Promise<string>>();
  async function layoutAt(top: string): Promise<string> {
    if (folders.includes(top)) return readSource(host.files, `${top}/layout.conf`)?.text ?? "";
    try {
      const request = { url: `${top}/layout.conf`, signal: job.signal, maxBytes: MAX_LAYOUT_BYTES };
      return sourceFromBytes(request.url, (await fetchDocument(host, request)).bytes).text;
    } catch (error) {
      // A mirror without the file is flat. One that cannot be reached is not asked again.
      if (error instanceof HttpError && error.status !== undefined) return "";
      throw error;
    }
  }
  const onMirror =
    (top: string, name: string): Source =>
    async () => {
      const layout = getOrCompute(layouts, top, () => layoutAt(top));
      const folder = `${top}/${await subfolderOf(name, await layout)}`;
      return folders.includes(top) ? { path: folder + name } : { url: folder + encodeURIComponent(name) };
    };

  function sourcesOfUrl(url: string): Source[] {
    const [, name] = /^mirror:\/\/gentoo\/([^/]+)$/.exec(url) ?? [];
    if (name !== undefined && basesOf("gentoo").length > 0) {
      return basesOf("gentoo").map((base) => onMirror(withoutSlash(base), name));
    }
    const expanded = expandMirrorUrl(url, basesOf);
    if (expanded.length > 0) return expanded.map((each) => async () => ({ url: each }));
    return [() => Promise.reject(new UserError(`${url} names a mirror that is not in profiles/thirdpartymirrors.`))];
  }

  return ({ name, urls, restrictions }, prefersUpstream) => {
    const tops = [...folders, ...topsOf(custom("local")), ...topsOf(restrictions.has("mirror") ? [] : gentooMirrors)];
    const mirrors = tops.map((top) => onMirror(top, name));
    const upstream = urls.flatMap(sourcesOfUrl);
    return prefersUpstream || restrictions.has("primaryuri") ? [...upstream, ...mirrors] : [...mirrors, ...upstream];
  };
}

/** By the first structure of a mirror's layout.conf (GLEP 75) that needs only the name. Empty, or ends in a slash. */
async function subfolderOf(name: string, layout: string): Promise<string> {
  const structures = parseIni(layout).get("structure");
  for (let index = 0; structures?.has(String(index)); index++) {
    const [kind, hashName = "", cutoffs = ""] = wordsOf(structures.get(String(index)));
    if (kind === "flat") break;
    const lengths = cutoffs.split(":").map((bits) => Number(bits) / 4);
    const isUsable = isKnownHash(hashName) && lengths.every((length) => Number.isInteger(length) && length > 0);
    if (kind !== "filename-hash" || !isUsable) continue;
    const hash = (await digestOf([encodeText(name)], [hashName])).hashes[hashName] ?? "";
    let subfolder = "";
    let start = 0;
    for (const length of lengths) {
      subfolder += `${hash.slice(start, start + length)}/`;
      start += length;
    }
    return subfolder;
  }
  return "";
}
