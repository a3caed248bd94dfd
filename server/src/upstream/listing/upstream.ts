import { UserError } from "../../base/errors";
import { fitsName } from "../../base/limits";
import { decodedUrlPart, withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { expandMirrorUrl } from "../../distfiles/mirror-urls";
import type { Host } from "../../host/host";
import { compareVersions } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { askFor, textOf, unlessNotFound } from "../documents";
import { openingTagsIn } from "../html-tags";
import { packagingOf, type Downloads } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { releasesAmong, sharedPrefix } from "../versions/releases";
import { readSpelling, shapeOf } from "../versions/spelling";

/** Forges, registries and object stores, which list no folders. */
const NO_LISTING =
  /\/-\/|\/releases\/download\/|^https?:\/\/(?:[^/]+\.)?(?:github(?:usercontent)?\.com|codeberg\.org|bitbucket\.org|sr\.ht|sourceforge\.net|launchpad\.net|pythonhosted\.org|crates\.io|rubygems\.org|hackage\.haskell\.org|amazonaws\.com|googleapis\.com|dropbox\.com|archive\.org)\//;

/** Of the folders of later series, as in `sources/widget/4.2/`, only the newest few are opened. */
const MAX_LATER_FOLDERS = 3;

/** The way from a fixed folder to the part of a URL that last changes with the version. */
interface Route {
  /** Ends in a slash. */
  readonly root: string;
  /** `prefix` is what stays under another version, and is undefined if all of it does. */
  readonly steps: readonly { readonly name: string; readonly prefix: string | undefined }[];
}

export const listing = {
  title: "a directory listing",
  key: "listing",
  recognisedBy: "has a URL in SRC_URI that changes with its version",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  const mirrors = workspace.repositoryOf(ebuildPath)?.mirrors();
  const onWeb = (url = "") =>
    expandMirrorUrl(url, (mirror) => mirrors?.get(mirror) ?? []).find((each) => /^https?:\/\/[^?#]+$/.test(each));
  const position = packaging.urls.indexOf(packaging.ownUrls[0] ?? "");
  const [url, shifted] = [packaging, packaging.shifted].map(({ urls }) => onWeb(urls[position]));
  const own = url && shifted && !NO_LISTING.test(url) ? routeTo(url, shifted) : undefined;
  const route = named === undefined ? own : { root: named.replace(/\/*$/, "/"), steps: [] };
  if (!route) return undefined;
  const { root, steps } = route;

  function namesIn({ urls }: Downloads): string[] {
    if (named !== undefined) return urls.map((each) => decodedUrlPart(each.replace(/.*\//, "")));
    const inside = urls.map(onWeb).flatMap((each) => (each?.startsWith(root) ? each : []));
    return inside.flatMap((each) => partsOf(each.slice(root.length))[steps.length - 1] ?? []);
  }
  return {
    name: withoutCredentials(root),
    isInSrcUri: true,
    async releases(query) {
      const names = await walk((folder) => entriesOf(workspace.host, job, folder), route);
      const prefix = steps.at(-1)?.prefix;
      const isLike = (name: string) => (prefix === undefined ? /\d/.test(name) : versionAfter(prefix, name));
      if (!names.some(isLike)) throw new UserError(`${withoutCredentials(root)} does not list the releases.`);
      // The user may name a folder whose files are not called as those of SRC_URI are.
      const shapes = new Set(namesIn(packaging).map(shapeOf));
      const isFetched = steps.length > 0 || names.some((name) => shapes.has(shapeOf(name)));
      const published = { names, packaging, namesIn: isFetched ? namesIn : () => [], projectNames: [packaging.name] };
      return releasesAmong(published, query);
    },
  };
}

function partsOf(path: string): string[] {
  return path.split("/").map(decodedUrlPart);
}

function routeTo(url: string, shifted: string): Route | undefined {
  const root = sharedPrefix(url, shifted).replace(/[^/]*$/, "");
  if (!/^https?:\/\/[^/]+\//.test(root)) return undefined;
  const others = partsOf(shifted.slice(root.length));
  const steps = partsOf(url.slice(root.length)).map((name, index) => {
    const other = others[index] ?? "";
    return { name, prefix: name === other ? undefined : sharedPrefix(name, other) };
  });
  return { root, steps: steps.slice(0, steps.findLastIndex(({ prefix }) => prefix !== undefined) + 1) };
}

function versionAfter(prefix: string, name: string) {
  return name.startsWith(prefix) ? readSpelling(name.slice(prefix.length))?.version : undefined;
}

/** The entries at the end of the route, in the ebuild's own folder and in the latest ones. */
async function walk(list: (url: string) => Promise<string[]>, { root, steps }: Route): Promise<string[]> {
  const [step, ...rest] = steps;
  if (!step || rest.length === 0) return list(root);
  const { name, prefix } = step;
  const own = prefix === undefined ? undefined : versionAfter(prefix, name);
  const later = (own ? await list(root) : [])
    .flatMap((entry) => {
      const version = /\.(?:tar|tgz|zip)\b/.test(entry) ? undefined : versionAfter(prefix ?? "", entry);
      return version && own && compareVersions(version, own) > 0 ? { entry, version } : [];
    })
    .sort((left, right) => compareVersions(right.version, left.version))
    .slice(0, MAX_LATER_FOLDERS);
  const names: string[][] = [];
  for (const folder of [name, ...later.map(({ entry }) => entry)]) {
    const inner = { root: `${root}${encodeURIComponent(folder)}/`, steps: rest };
    names.push((await unlessNotFound(walk(list, inner))) ?? []);
  }
  return names.flat();
}

/** The names that a folder's page links to within it. `url` ends in a slash. */
async function entriesOf(host: Host, job: Job, url: string): Promise<string[]> {
  const page = await askFor(host, job, url, { accept: "text/html, */*;q=0.1" });
  // A mirror may answer for it, and link to either.
  const folders = [url, page.url].map((each) => new URL(".", each).pathname);
  const entries = new Set<string>();
  for (const { attributes } of await openingTagsIn(textOf(page), ["a"])) {
    const href = attributes.get("href");
    if (href === undefined || !URL.canParse(href, page.url)) continue;
    const { pathname } = new URL(href, page.url);
    const folder = folders.find((each) => pathname.startsWith(each));
    const [entry] = folder === undefined ? [] : pathname.slice(folder.length).split("/");
    if (entry) entries.add(decodedUrlPart(entry));
  }
  return [...entries].filter(fitsName);
}
