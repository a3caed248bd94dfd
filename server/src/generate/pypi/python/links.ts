import type { Metadata } from "./core-metadata";

export interface ForgeRepository {
  /** As metadata.xml's remote-id names it. */
  readonly type: string;
  readonly id: string;
  readonly url: string;
}

export interface Links {
  readonly homepage: string | undefined;
  readonly documentation: string | undefined;
  /** On a known forge or not. */
  readonly repository: string | undefined;
  readonly forge: ForgeRepository | undefined;
  readonly changelog: string | undefined;
}

const FORGES: Readonly<Record<string, { type: string; hasSubgroups?: boolean }>> = {
  "github.com": { type: "github" },
  "codeberg.org": { type: "codeberg" },
  "bitbucket.org": { type: "bitbucket" },
  "git.sr.ht": { type: "sourcehut" },
  "sr.ht": { type: "sourcehut" },
  "gitlab.com": { type: "gitlab", hasSubgroups: true },
  "gitlab.gnome.org": { type: "gnome-gitlab", hasSubgroups: true },
  "gitlab.freedesktop.org": { type: "freedesktop-gitlab", hasSubgroups: true },
  "invent.kde.org": { type: "kde-invent", hasSubgroups: true },
};

const SOURCE_LABEL = /^(?:source|sourcecode|sources|repository|repo|code|git|github|gitlab|codeberg)/;
/** Other labels, such as "Funding", may point at someone else's repository. */
const OWN_LABEL = /^(?:home|bug|issue|tracker|change|release|doc|download)/;

export function linksOf({ urls = [] }: Metadata): Links {
  const usable = urls
    .map(([label, url]) => ({ label: label.toLowerCase().replace(/[^a-z]/g, ""), url: webAddress(url) }))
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
    changelog: labelled(/^(?:change|releasenotes|history)/)[0],
  };
}

function webAddress(text: string): string | undefined {
  const address = text.replace(/^git\+/, "");
  const url = /^https?:\/\/\S+$/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  return url && !url.username && address.length < 500 ? url.href.replace(/#(?:readme)?$/, "") : undefined;
}

function forgeOf(address: string): ForgeRepository | undefined {
  const { hostname, pathname } = new URL(address);
  const host = hostname.replace(/^www\./, "");
  const forge = Object.hasOwn(FORGES, host) ? FORGES[host] : undefined;
  const segments = pathname.split("/").filter(Boolean);
  const end = forge?.hasSubgroups ? segments.findIndex((part) => /^(?:-|issues|tree|blob|wikis)$/.test(part)) : 2;
  const id = (end < 0 ? segments : segments.slice(0, end)).join("/").replace(/\.git$/, "");
  const isRepository = /^~?[\w.-]+(?:\/[\w.-]+)+$/.test(id) && !/^(?:sponsors|orgs|users)\//.test(id);
  return forge && isRepository ? { type: forge.type, id, url: `https://${host}/${id}` } : undefined;
}
