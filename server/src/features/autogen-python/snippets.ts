export interface Snippet {
  readonly label: string;
  readonly detail: string;
  /** In the protocol's snippet syntax, indented with tabs. */
  readonly lines: readonly string[];
}

/** Served for autogens alone: snippets in the extension's manifest would show in every Python file. */
export const SNIPPETS: readonly Snippet[] = [
  {
    label: "generate",
    detail: "The entry point of an autogen",
    lines: [
      "async def generate(hub, **pkginfo):",
      '\tversion = "${1:1.0}"',
      '\tsource = hub.pkgtools.ebuild.Artifact(url=f"${2:https://example.org/name}-{version}.tar.gz")',
      "\thub.pkgtools.ebuild.BreezyBuild(**pkginfo, version=version, artifacts=[source]).push()",
    ],
  },
  {
    label: "breezybuild",
    detail: "Make an ebuild",
    lines: ["hub.pkgtools.ebuild.BreezyBuild(**pkginfo, version=${1:version}, artifacts=[${2:source}]).push()"],
  },
  {
    label: "artifact",
    detail: "A distfile",
    lines: [
      "${1:source} = hub.pkgtools.ebuild.Artifact(url=${2:url}, final_name=f\"{pkginfo['name']}-{${3:version}\\}.tar.gz\")",
    ],
  },
  {
    label: "fetch-json",
    detail: "Fetch and parse JSON",
    lines: ['${1:data} = await hub.pkgtools.fetch.get_page("${2:https://example.org/index.json}", is_json=True)'],
  },
  {
    label: "github-release",
    detail: "An ebuild for the newest release on GitHub",
    lines: [
      'pkginfo.update(await hub.pkgtools.github.release_gen(hub, "${1:user}", "${2:repo}"))',
      "hub.pkgtools.ebuild.BreezyBuild(**pkginfo).push()",
    ],
  },
  {
    label: "github-tag",
    detail: "An ebuild for the newest tag on GitHub",
    lines: [
      'pkginfo.update(await hub.pkgtools.github.tag_gen(hub, "${1:user}", "${2:repo}"))',
      "hub.pkgtools.ebuild.BreezyBuild(**pkginfo).push()",
    ],
  },
  {
    label: "github-pages",
    detail: "Every page of a project's releases on GitHub",
    lines: [
      "releases = []",
      "for page in range(1, 100):",
      '\turl = f"https://api.github.com/repos/${1:user}/${2:repo}/releases?per_page=100&page={page}"',
      "\tfound = await hub.pkgtools.fetch.get_page(url, is_json=True)",
      "\treleases += found",
      "\tif len(found) < 100:",
      "\t\tbreak",
    ],
  },
  {
    label: "listing",
    detail: "The newest version that a web page links to",
    lines: [
      "versions = await hub.pkgtools.pages.iter_links(",
      '\tbase_url="${1:https://example.org/pub/}",',
      '\tmatch_fn=lambda href: href.startswith("${2:name}-") and href.endswith("${3:.tar.gz}") and href,',
      '\tfixup_fn=lambda href: href.removeprefix("$2-").removesuffix("$3"),',
      ")",
      "version = hub.pkgtools.pages.latest(versions)",
    ],
  },
];
