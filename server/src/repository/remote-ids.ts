import type { RemoteId } from "./metadata-xml";

/** A site that `<remote-id>` can name. */
export interface RemoteType {
  readonly site: string;
  /** What an id looks like, such as `owner/project`. */
  readonly form: string;
  readonly pattern: RegExp;
  /** The project's page, with `*` for the id. */
  readonly page: string | undefined;
}

const NAME = { form: "project", pattern: /^[^/]+$/ };
const OWNED = { form: "owner/project", pattern: /^[^/]+\/[^/]+$/ };
const GROUPED = { form: "group/project", pattern: /^[^/]+(\/[^/]+)+$/ };

const remote = (site: string, shape: Pick<RemoteType, "form" | "pattern">, page?: string): RemoteType => ({
  site,
  ...shape,
  page: page && `https://${page}`,
});

export const REMOTE_TYPES: ReadonlyMap<string, RemoteType> = new Map(
  Object.entries({
    bitbucket: remote("Bitbucket", OWNED, "bitbucket.org/*"),
    codeberg: remote("Codeberg", OWNED, "codeberg.org/*"),
    cpan: remote("a CPAN distribution", NAME, "metacpan.org/dist/*"),
    "cpan-module": remote("a CPAN module", NAME, "metacpan.org/pod/*"),
    cpe: remote("the CPE dictionary", { form: "cpe:/a:vendor:product", pattern: /^cpe:\/[aho](:[^:]+){2}$/ }),
    cran: remote("CRAN", NAME, "cran.r-project.org/package=*"),
    ctan: remote("CTAN", NAME, "ctan.org/pkg/*"),
    "freedesktop-gitlab": remote("freedesktop.org's GitLab", GROUPED, "gitlab.freedesktop.org/*"),
    gentoo: remote(
      "Gentoo's git",
      { form: "proj/project", pattern: /^(?!.*\.git$)[^/]+(\/[^/]+)*$/ },
      "gitweb.gentoo.org/*.git",
    ),
    github: remote("GitHub", OWNED, "github.com/*"),
    gitlab: remote("GitLab.com", GROUPED, "gitlab.com/*"),
    "gnome-gitlab": remote("GNOME's GitLab", GROUPED, "gitlab.gnome.org/*"),
    "google-code": remote("the Google Code archive", NAME, "code.google.com/archive/p/*"),
    hackage: remote("Hackage", { ...NAME, pattern: /./ }, "hackage.haskell.org/package/*"),
    heptapod: remote("Heptapod", GROUPED, "foss.heptapod.net/*"),
    "kde-invent": remote("KDE Invent", GROUPED, "invent.kde.org/*"),
    launchpad: remote("Launchpad", { ...NAME, pattern: /^(?!lp:)[^/]+$/ }, "launchpad.net/*"),
    osdn: remote("OSDN", NAME, "osdn.net/projects/*"),
    pear: remote("PEAR", NAME, "pear.php.net/package/*"),
    pecl: remote("PECL", NAME, "pecl.php.net/package/*"),
    pypi: remote("PyPI", NAME, "pypi.org/project/*"),
    rubygems: remote("RubyGems", NAME, "rubygems.org/gems/*"),
    savannah: remote("GNU Savannah", NAME, "savannah.gnu.org/projects/*"),
    "savannah-nongnu": remote("non-GNU Savannah", NAME, "savannah.nongnu.org/projects/*"),
    sourceforge: remote("SourceForge", NAME, "sourceforge.net/projects/*"),
    sourcehut: remote("SourceHut", { form: "~owner/project", pattern: /^~[^/]+\/[^/]+$/ }, "sr.ht/*"),
    vim: remote(
      "vim.org's scripts",
      { form: "1234", pattern: /^[1-9]\d*$/ },
      "www.vim.org/scripts/script.php?script_id=*",
    ),
  }),
);

/** Sites that host the project itself, so that a URL there identifies it. The others only index projects. */
const HOSTING_TYPES = [
  ...["bitbucket", "codeberg", "freedesktop-gitlab", "github", "gitlab", "gnome-gitlab", "heptapod", "kde-invent"],
  ...["launchpad", "pypi", "savannah", "savannah-nongnu", "sourceforge", "sourcehut"],
];

const HOSTS = HOSTING_TYPES.map((type) => {
  const { page = "", form, pattern } = REMOTE_TYPES.get(type) ?? {};
  return { type, prefix: page.slice(0, -1), form, pattern };
});

const DOWNLOAD_URLS: readonly (readonly [type: string, pattern: RegExp])[] = [
  ["pypi", /^https:\/\/files\.pythonhosted\.org\/packages\/source\/.\/([^/]+)/],
  ["sourceforge", /^https:\/\/downloads\.sourceforge\.net\/(?:project\/)?([^/]+)/],
  ["sourceforge", /^https:\/\/(?!www\.)([^/.]+)\.sourceforge\.(?:net|io)\//],
];

/** In a GitLab URL, what follows the project's path. */
const GITLAB_ROUTE = /^(-|api|raw|uploads|issues|tree|blob|wikis|tags)$/;
const ACCOUNT_PAGE = /^(sponsors|orgs|users|groups)\//;

export function pageOf({ type, id }: RemoteId): string | undefined {
  const { page, pattern } = REMOTE_TYPES.get(type) ?? {};
  return pattern?.test(id) ? page?.replace("*", () => encodeURI(id)) : undefined;
}

/** The project that a page or a download belongs to. */
export function remoteIdOf(url: string): RemoteId | undefined {
  for (const { type, prefix, form, pattern } of HOSTS) {
    if (!url.startsWith(prefix)) continue;
    const segments = url
      .slice(prefix.length)
      .replace(/[?#].*/, "")
      .split("/")
      .filter(Boolean);
    const route = segments.findIndex((segment) => GITLAB_ROUTE.test(segment));
    const length = form !== GROUPED.form ? form?.split("/").length : route < 0 ? undefined : route;
    const id = segments
      .slice(0, length)
      .join("/")
      .replace(/\.git$/, "");
    return pattern?.test(id) && !ACCOUNT_PAGE.test(id) ? { type, id } : undefined;
  }
  for (const [type, pattern] of DOWNLOAD_URLS) {
    const id = pattern.exec(url)?.[1];
    if (id) return { type, id };
  }
  return undefined;
}
