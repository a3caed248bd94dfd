import type { PackageIdentity } from "../../../pms/identity";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { versionText, workDirectory } from "../../drafting/variables";
import { distributionName, normalizeName } from "../python/names";
import { upstreamVersionOf } from "../python/versions";
import { archiveSuffixOf, splitSdistName } from "../index/index-pages";
import type { SourceArchive, Sources } from "../index/sources";

/** How an ebuild finds and unpacks its archive. Only what the archive's real names need is set. */
export interface SourceLines {
  readonly usesPypiEclass: boolean;
  readonly beforeInherit: readonly string[];
  /** The MY_ variables. */
  readonly afterInherit: readonly string[];
  /** Values for double quotes; undefined leaves the default. */
  readonly srcUri: string | undefined;
  readonly s: string | undefined;
  /** Its name in the Manifest. */
  readonly distfileName: string;
  readonly topDirectory: string;
  /** The eclass also fetches the archive's provenance. */
  readonly isVerified: boolean;
}

const SAFE_FILE_NAME = /^\w[\w.+!~-]*$/;

/** With `canUseEclass`, pypi.eclass derives the URL wherever it can. */
export function sourceLinesOf(
  identity: PackageIdentity,
  sources: Sources,
  canUseEclass: boolean,
  publisher?: string,
): SourceLines {
  const distfile = sources.distfile ?? expectedDistfile(sources);
  const parts = SAFE_FILE_NAME.test(distfile.name) ? splitSdistName(sources.name, distfile.name) : undefined;
  if (!parts || !distfile.isOnPypi || !canUseEclass) return spelledOut(identity, sources, distfile);

  const isNormalized = parts.name === distributionName(sources.name);
  const isNamedByPn = isNormalized ? normalizeName(identity.name) === sources.name : identity.name === parts.name;
  const isUsualVersion = parts.version === upstreamVersionOf(identity.version.base);
  const isUsualFile = isUsualVersion && parts.suffix === ".tar.gz";
  const hasUsualTop = isUsualVersion && distfile.topDirectory === `${parts.name}-${parts.version}`;
  const version = versionText(identity, parts.version);
  const call = [
    "pypi_sdist_url",
    ...(isNormalized ? [] : ["--no-normalize"]),
    isNamedByPn ? '"${PN}"' : '"${PYPI_PN}"',
    `"${version.reference}"`,
    ...(parts.suffix === ".tar.gz" ? [] : [parts.suffix]),
  ];
  const s = hasUsualTop ? undefined : workDirectory(version.template(distfile.topDirectory));
  // An SRC_URI of the ebuild's own would lose the provenance.
  const isVerified = publisher !== undefined && isUsualFile;
  return {
    usesPypiEclass: true,
    isVerified,
    beforeInherit: [
      ...(isNormalized || (!isUsualFile && !hasUsualTop) ? [] : ["PYPI_NO_NORMALIZE=1"]),
      ...(isNamedByPn ? [] : [`PYPI_PN=${isNormalized ? sources.name : parts.name}`]),
      ...(isVerified ? [`PYPI_VERIFY_REPO=${publisher}`] : []),
    ],
    afterInherit: !isUsualFile || s?.includes("${MY_PV}") ? version.assignments : [],
    srcUri: isUsualFile ? undefined : `$(${call.join(" ")})`,
    s,
    distfileName: distfile.name,
    topDirectory: distfile.topDirectory,
  };
}

function spelledOut(identity: PackageIdentity, sources: Sources, distfile: SourceArchive): SourceLines {
  const { name, topDirectory } = distfile;
  const parts = distfile.forgeMark ? undefined : splitSdistName(sources.name, name);
  const upstream = parts?.version ?? sources.version;
  const version = versionText(identity, upstream);
  const { template } = version;
  const isSafe = SAFE_FILE_NAME.test(name);
  const url = new URL(
    distfile.isOnPypi
      ? `https://files.pythonhosted.org/packages/source/${sources.name.charAt(0)}/${sources.name}/${encodeURIComponent(name)}`
      : distfile.url,
  );
  // A forge's "v1.2.tar.gz" would clash with other packages' files, and its "name-1.2.tar.gz" with the sdist.
  const { forgeMark = url.hostname === "github.com" && url.pathname.includes("/archive/") ? ".gh" : "" } = distfile;
  const newSuffix = `${forgeMark}${archiveSuffixOf(name) ?? ".tar.gz"}`;
  const isRenamed = !isSafe || !parts || url.search !== "" || forgeMark !== "";
  const stem = isRenamed ? undefined : template(`${parts.name}-${parts.version}`);
  const hasMyP = stem !== undefined && stem !== "${P}" && stem === template(topDirectory);
  const withMyP = (text: string): string =>
    hasMyP && text.startsWith(stem) ? `\${MY_P}${text.slice(stem.length)}` : text;
  const segments = url.pathname
    .split("/")
    .map((segment) => (segment.includes(upstream) ? withMyP(template(segment)) : escapeDoubleQuoted(segment)));
  const spelledUrl = `${url.origin}${segments.join("/")}${escapeDoubleQuoted(url.search)}`;
  const top = withMyP(template(topDirectory));
  const assignments = hasMyP ? [`MY_P="${stem}"`] : [];
  return {
    usesPypiEclass: false,
    isVerified: false,
    beforeInherit: [],
    afterInherit: [
      ...([spelledUrl, top, ...assignments].join().includes("${MY_PV}") ? version.assignments : []),
      ...assignments,
    ],
    srcUri: isRenamed ? `${spelledUrl} -> \${P}${newSuffix}` : spelledUrl,
    s: top === "${P}" ? undefined : workDirectory(top),
    distfileName: isRenamed ? `${identity.name}-${identity.version.base}${newSuffix}` : name,
    topDirectory,
  };
}

/** What a current build tool would upload. */
function expectedDistfile({ name, version }: Sources): SourceArchive {
  const stem = `${distributionName(name)}-${version}`;
  return { name: `${stem}.tar.gz`, url: "", isOnPypi: true, topDirectory: stem, digest: undefined };
}
