import { UserError } from "../../base/errors";
import type { RemoteId } from "../../repository/metadata-xml";
import { pageOf, remoteIdOf } from "../../repository/remote-ids";

const MAX_URL_LENGTH = 500;

export interface ForgeRepository extends RemoteId {
  readonly url: string;
}

export interface Links {
  readonly homepage: string | undefined;
  readonly documentation: string | undefined;
  /** On a known forge or not. */
  readonly repository: string | undefined;
  readonly forge: ForgeRepository | undefined;
}

/** Sites that `<remote-id>` can name, but whose pages are no git repositories. */
const NOT_GIT = /^(?:pypi|launchpad|sourceforge|savannah|heptapod)/;

const SOURCE_LABEL = /^(?:source|sourcecode|sources|repository|repo|code|git|github|gitlab|codeberg)/;
/** Other labels, such as "Funding", may point at someone else's repository. */
const OWN_LABEL = /^(?:home|bug|issue|tracker|change|release|doc|download)/;

export function linksOf({ urls = [] }: { readonly urls?: readonly (readonly [label: string, url: string])[] }): Links {
  const usable = urls
    .map(([label, url]) => ({ label: label.toLowerCase().replace(/[^a-z]/g, ""), url: webUrl(url) }))
    .flatMap(({ label, url }) => (url ? [{ label, url }] : []));
  const labelled = (pattern: RegExp): string[] =>
    usable.filter(({ label }) => pattern.test(label)).map(({ url }) => url);
  const forge = [...labelled(SOURCE_LABEL), ...labelled(OWN_LABEL)].map(forgeOf).find(Boolean);
  const [homepage] = labelled(/^(?:home|homepage|website)$/);
  return {
    homepage: homepage && forge && homepage.replace(/(?:\.git)?\/?$/, "") === forge.url ? forge.url : homepage,
    documentation: labelled(/^(?:docs|documentation)$/)[0],
    repository: forge?.url ?? labelled(SOURCE_LABEL)[0],
    forge,
  };
}

/** What a live ebuild of the project clones, unless the user has `given` it. */
export function gitUrlOf(project: string, { forge, repository }: Links, given: string | undefined): string {
  const ofForge = forge && `${forge.url}${forge.type === "sourcehut" ? "" : ".git"}`;
  const url = given ?? ofForge ?? (repository?.endsWith(".git") ? repository : undefined);
  if (url) return url;
  throw new UserError(
    `${project} names no git repository. A live ebuild needs its URL: --git-url, or gitUrl in .ebuildkit.jsonc.`,
  );
}

function webUrl(text: string): string | undefined {
  const link = text.replace(/^git\+/, "");
  const url = /^https?:\/\/\S+$/i.test(link) && URL.canParse(link) ? new URL(link) : undefined;
  return url && !url.username && link.length < MAX_URL_LENGTH ? url.href.replace(/#(?:readme)?$/, "") : undefined;
}

function forgeOf(link: string): ForgeRepository | undefined {
  const remoteId = remoteIdOf(link.replace(/^https?:\/\/(?:www\.|git\.(?=sr\.ht))?/, "https://"));
  const page = remoteId && !NOT_GIT.test(remoteId.type) && /^~?[\w./-]+$/.test(remoteId.id) && pageOf(remoteId);
  return page ? { ...remoteId, url: page.replace("//sr.ht", "//git.sr.ht") } : undefined;
}
