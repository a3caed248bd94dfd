import { escapePattern, pythonAutogen, quoted, requiring, VERSION_GROUP } from "./literals";
import type { GitHubProject, Upstream } from "./model";

export function newPython(name: string, upstream: Upstream, keepsMajors: boolean): string {
  if (upstream.source === "pypi") return keepsMajors ? pypiMajors(upstream.project) : pypiNewest(upstream.project);
  if (upstream.source === "listing") return listing(name, upstream.url, keepsMajors);
  return keepsMajors ? gitHubMajors(upstream) : gitHubNewest(upstream);
}

const NEWEST_OF_EACH_MAJOR = `
def newest_of_each_major(hub, versions):
\tby_major = {}
\tfor version in versions:
\t\tby_major.setdefault(version.split(".")[0], []).append(version)
\treturn [hub.pkgtools.pages.latest(group) for group in by_major.values()]`;

const gitHubConstants = ({ user, repo }: GitHubProject): string =>
  `USER = ${quoted(user)}\nREPO = ${quoted(repo)}\nAPI = f"https://api.github.com/repos/{USER}/{REPO}"`;

const GITHUB_DETAILS = [
  "project = await hub.pkgtools.fetch.get_page(API, is_json=True)",
  'pkginfo.update(github_user=USER, github_repo=REPO, description=project["description"])',
  "",
];

function gitHubNewest(project: GitHubProject): string {
  const finding =
    project.source === "github-releases"
      ? ["newest = await hub.pkgtools.github.release_gen(hub, USER, REPO)"]
      : [
          "newest = await hub.pkgtools.github.tag_gen(hub, USER, REPO)",
          ...requiring("newest", 'f"No tag of {USER}/{REPO} is a version."'),
        ];
  return pythonAutogen(
    [gitHubConstants(project)],
    [...GITHUB_DETAILS, ...finding, "pkginfo.update(newest)", "hub.pkgtools.ebuild.BreezyBuild(**pkginfo).push()"],
  );
}

const RELEASE_TAGS = `
async def release_tags(hub):
\tfor page in itertools.count(1):
\t\treleases = await hub.pkgtools.fetch.get_page(f"{API}/releases?per_page=100&page={page}", is_json=True)
\t\tfor release in releases:
\t\t\tif not release["draft"] and not release["prerelease"]:
\t\t\t\tyield release["tag_name"]
\t\tif len(releases) < 100:
\t\t\treturn`;

function gitHubMajors(project: GitHubProject): string {
  const usesReleases = project.source === "github-releases";
  return pythonAutogen(
    [
      usesReleases ? "import itertools\nimport re" : "import re",
      `${gitHubConstants(project)}\nTAG = re.compile(r"v?${VERSION_GROUP}")`,
      ...(usesReleases ? [RELEASE_TAGS] : []),
      NEWEST_OF_EACH_MAJOR,
    ],
    [
      ...GITHUB_DETAILS,
      usesReleases
        ? "names = [name async for name in release_tags(hub)]"
        : 'names = [tag["name"] async for tag in hub.pkgtools.github.iter_all_tags(hub, USER, REPO)]',
      "tags = {match[1]: match[0] for match in map(TAG.fullmatch, names) if match}",
      ...requiring("tags", 'f"No tag of {USER}/{REPO} matches {TAG.pattern}."'),
      "",
      "for version in newest_of_each_major(hub, tags):",
      "\ttarball = hub.pkgtools.ebuild.Artifact(",
      '\t\turl=f"https://github.com/{USER}/{REPO}/archive/refs/tags/{tags[version]}.tar.gz",',
      "\t\tfinal_name=f\"{pkginfo['name']}-{version}.tar.gz\",",
      "\t)",
      "\thub.pkgtools.ebuild.BreezyBuild(**pkginfo, version=version, artifacts=[tarball]).push()",
    ],
  );
}

const PYPI_DETAILS = [
  'project = await hub.pkgtools.fetch.get_page(f"https://pypi.org/pypi/{PROJECT}/json", is_json=True)',
  "hub.pkgtools.pyhelper.pypi_metadata_init(pkginfo, project)",
  "",
];

function pypiNewest(project: string): string {
  return pythonAutogen(
    [`PROJECT = ${quoted(project)}`],
    [
      ...PYPI_DETAILS,
      "sdist = hub.pkgtools.ebuild.Artifact(url=hub.pkgtools.pyhelper.pypi_get_artifact_url(pkginfo, project))",
      "hub.pkgtools.pyhelper.pypi_normalize_version(pkginfo)",
      "hub.pkgtools.ebuild.BreezyBuild(**pkginfo, artifacts=[sdist]).push()",
    ],
  );
}

const PUSH_URL = [
  "source = hub.pkgtools.ebuild.Artifact(url=urls[version])",
  "hub.pkgtools.ebuild.BreezyBuild(**pkginfo, version=version, artifacts=[source]).push()",
];
const PUSH_MAJORS = ["for version in newest_of_each_major(hub, urls):", ...PUSH_URL.map((line) => `\t${line}`)];

function pypiMajors(project: string): string {
  return pythonAutogen(
    ["import re", `PROJECT = ${quoted(project)}\nVERSION = re.compile(r"${VERSION_GROUP}")`, NEWEST_OF_EACH_MAJOR],
    [
      ...PYPI_DETAILS,
      "urls = {",
      '\tversion: file["url"]',
      '\tfor version, files in project["releases"].items()',
      "\tfor file in files",
      '\tif VERSION.fullmatch(version) and file["packagetype"] == "sdist" and not file.get("yanked")',
      "}",
      ...requiring("urls", 'f"PyPI has no sdist of {PROJECT}."'),
      "",
      ...PUSH_MAJORS,
    ],
  );
}

function listing(name: string, url: string, keepsMajors: boolean): string {
  const file = String.raw`(?:.*/)?${escapePattern(name)}-${VERSION_GROUP}\.(?:tar\.(?:gz|bz2|xz)|zip)`;
  return pythonAutogen(
    [
      "import re\nfrom urllib.parse import urljoin",
      `LISTING = ${quoted(url)}\nFILE = re.compile(r"${file}")`,
      ...(keepsMajors ? [NEWEST_OF_EACH_MAJOR] : []),
    ],
    [
      "links = await hub.pkgtools.pages.iter_links(base_url=LISTING, match_fn=FILE.fullmatch)",
      "urls = {link[1]: urljoin(LISTING, link[0]) for link in links}",
      ...requiring("urls", 'f"No link of {LISTING} matches {FILE.pattern}."'),
      "",
      ...(keepsMajors ? PUSH_MAJORS : ["version = hub.pkgtools.pages.latest(list(urls))", ...PUSH_URL]),
    ],
  );
}
