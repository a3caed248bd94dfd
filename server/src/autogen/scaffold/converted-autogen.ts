import type { PackageIdentity } from "../../pms/identity";
import { SIMPLE } from "../generators/simple";
import { isRenamed, type ArtifactPattern } from "./distfiles";
import { escapePattern, pythonAutogen, quoted, requiring, VERSION_GROUP, yamlAutogen } from "./literals";
import type { GitHubProject, PypiProject } from "./model";

export interface ConvertedAutogen {
  readonly fileName: string;
  readonly text: string;
  /** What it looks at for new versions; undefined if it stays at the ebuild's. */
  readonly follows: string | undefined;
}

/** `tag` holds `{version}` once. */
type Origin = PypiProject | (GitHubProject & { readonly tag: string });

const GITHUB_FILE =
  /^https:\/\/github\.com\/([\w-]+)\/([\w.-]+)\/(?:archive\/(?:refs\/tags\/)?([^/]+?)(?:\.tar\.gz|\.zip|\/[^/]+)|releases\/download\/([^/]+)\/[^/]+)$/;
const PYPI_FILE = /^https:\/\/files\.pythonhosted\.org\/packages\/source\/\w\/([\w.-]+)\/[^/]*\{version\}[^/]*$/;

/** An autogen that gives one artifact for each distfile with a URL, in their order. */
export function convertedAutogen(identity: PackageIdentity, distfiles: readonly ArtifactPattern[]): ConvertedAutogen {
  const { name, version } = identity;
  const wanted = distfiles.filter(({ url }) => url !== undefined);
  const origin = /^[\d.]+$/.test(version.base) ? commonOriginOf(distfiles) : undefined;
  const revision = version.revision && `{${quoted(version.base)}: ${Number(version.revision)}}`;
  // The generator `simple` cannot rename a file.
  if (!origin && !wanted.some(isRenamed)) {
    const text = yamlAutogen(name, SIMPLE.name, [
      `version: ${quoted(version.base)}`,
      ...(revision ? [`revision: ${revision}`] : []),
      ...(wanted.length > 0 ? ["src_uri:", ...wanted.map(({ url = "" }) => `  - ${quoted(url)}`)] : []),
    ]);
    return { fileName: "autogen.yaml", text, follows: undefined };
  }

  const text = pythonAutogen(
    origin && origin.source !== "pypi" ? ["from metatools.generator.transform import RegexMatcher"] : [],
    [
      ...(origin ? findingVersion(origin) : [`version = ${quoted(version.base)}`]),
      "",
      "artifacts = [",
      ...wanted.flatMap(artifactLines).map((line) => `\t${line}`),
      "]",
      ...(revision ? [`pkginfo["revision"] = ${revision}`] : []),
      "hub.pkgtools.ebuild.BreezyBuild(**pkginfo, version=version, artifacts=artifacts).push()",
    ],
  );
  return { fileName: "autogen.py", text, follows: origin && describeOrigin(origin) };
}

function describeOrigin(origin: Origin): string {
  if (origin.source === "pypi") return `${origin.project} on PyPI`;
  return `the ${origin.source === "github-tags" ? "tags" : "releases"} of ${origin.user}/${origin.repo} on GitHub`;
}

/** A new version is of use only if every distfile comes with it, which a list of crates or a vendor tarball does not. */
function commonOriginOf(distfiles: readonly ArtifactPattern[]): Origin | undefined {
  const origins = distfiles.map(({ url = "", variation }) => (variation === "version" ? originOf(url) : undefined));
  const keyOf = (origin: Origin | undefined): string => JSON.stringify(origin && { ...origin, source: undefined });
  if (new Set(origins.map(keyOf)).size !== 1) return undefined;
  return origins.find((origin) => origin?.source === "github-releases") ?? origins[0];
}

function originOf(url: string): Origin | undefined {
  const project = PYPI_FILE.exec(url)?.[1];
  if (project) return { source: "pypi", project };
  const [, user, repo, archived, tag = archived] = GITHUB_FILE.exec(url) ?? [];
  if (!user || !repo || !tag || !/^[\w.-]*\{version\}[\w.-]*$/.test(tag)) return undefined;
  return { source: archived ? "github-tags" : "github-releases", user, repo, tag };
}

function findingVersion(origin: Origin): string[] {
  if (origin.source === "pypi") {
    const url = `https://pypi.org/pypi/${origin.project}/json`;
    return [
      `project = await hub.pkgtools.fetch.get_page(${quoted(url)}, is_json=True)`,
      'version = project["info"]["version"]',
    ];
  }
  const { source, user, repo, tag } = origin;
  const finder = source === "github-tags" ? "tag_gen" : "release_gen";
  return [
    `matcher = RegexMatcher(regex=r"^${tag.split("{version}").map(escapePattern).join(VERSION_GROUP)}$")`,
    `newest = await hub.pkgtools.github.${finder}(hub, ${quoted(user)}, ${quoted(repo)}, matcher=matcher)`,
    ...(source === "github-tags" ? requiring("newest", quoted(`No tag of ${user}/${repo} is like ${tag}.`)) : []),
    'version = newest["version"]',
  ];
}

function artifactLines(distfile: ArtifactPattern): string[] {
  const literal = (pattern = ""): string => `${/[{}]/.test(pattern) ? "f" : ""}${quoted(pattern)}`;
  const url = `url=${literal(distfile.url)}`;
  if (!isRenamed(distfile)) return [`hub.pkgtools.ebuild.Artifact(${url}),`];
  return ["hub.pkgtools.ebuild.Artifact(", `\t${url},`, `\tfinal_name=${literal(distfile.name)},`, "),"];
}
