import { joinPath } from "../../base/paths";
import type { PackageIdentity } from "../../pms/identity";
import { asPackageName } from "../../pms/names";
import { isLive, parseVersion, type Version } from "../../pms/version";
import type { EbuildFile } from "../../repository/catalog";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { UnusableProject } from "../drafting/due";
import { linksOf, type Links } from "../drafting/links";
import type { Context, ListedPackage } from "./context";
import type { Description } from "./emacs/description";
import { joinVersion, pvOf } from "./emacs/versions";

export const EMACS_CATEGORY = "app-emacs";

/** Gentoo's names, where they are not the archive's. */
const GENTOO_NAMES: ReadonlyMap<string, string> = new Map([
  ["org", "org-mode"],
  ["company", "company-mode"],
]);

/** Where a package is, or would be, in the repository and its masters. */
export interface Home {
  readonly category: string;
  readonly name: string;
  /** Lowest first, and none that is live. */
  readonly releases: readonly EbuildFile[];
}

export function linksIn({ url }: Pick<Description, "url">): Links {
  return linksOf({ urls: url === undefined ? [] : [["Homepage", url]] });
}

/** `url`, the package's home page, finds it under a name such as `emacs-NAME`. */
export function homeOf({ workspace, repository, config }: Context, wanted: ListedPackage, url?: string): Home {
  const own = asPackageName(wanted.name.replaceAll("@", "at").replaceAll(".", "-"));
  const newCategory = wanted.category ?? config.category ?? EMACS_CATEGORY;
  const forge = linksIn({ url }).forge?.id.toLowerCase();
  const isOfForge = (category: string, name: string) =>
    repository.lineage.some(({ root }) => {
      const xml = workspace.readSource(joinPath(root, category, name, "metadata.xml"));
      return xml && metadataXmlOf(xml).remoteIds.some(({ id }) => id.toLowerCase() === forge);
    });
  const candidates = [newCategory, wanted.category ?? EMACS_CATEGORY].flatMap((category) => {
    const variants = [`emacs-${own}`, `${own}-mode`, `${own}-el`, `${own}-emacs`].filter(
      (name) => forge && isOfForge(category, name),
    );
    const names = wanted.pn === undefined ? [own, GENTOO_NAMES.get(own) ?? own, ...variants] : [wanted.pn];
    return names.map((name) => ({ category, name }));
  });
  const existing = candidates.find(({ category, name }) => repository.ebuildsOf(category, name).length > 0);
  const { category, name } = existing ?? { category: newCategory, name: wanted.pn ?? own };
  return { category, name, releases: repository.ebuildsOf(category, name).filter(({ version }) => !isLive(version)) };
}

export function versionsAt({ releases }: Home): Version[] {
  return releases.map(({ version }) => version);
}

export function identityOf(
  context: Context,
  wanted: ListedPackage,
  release: Pick<Description, "version" | "url">,
): PackageIdentity {
  const home = homeOf(context, wanted, release.url);
  const version = wanted.pv === undefined ? pvOf(release.version, versionsAt(home)) : parseVersion(wanted.pv);
  if (version) return { category: home.category, name: home.name, version };
  throw new UnusableProject(
    `No PV sorts as ${wanted.name} ${joinVersion(release.version)} does in Emacs. Choose one with --pv, or pv in .ebuildkit.jsonc.`,
  );
}
