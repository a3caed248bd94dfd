import { joinPath } from "../../../base/paths";
import type { PackageIdentity } from "../../../pms/identity";
import { headerLines } from "../../../repository/dialect";
import { digestOf } from "../../../repository/digests";
import { remoteIdOf } from "../../../repository/remote-ids";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { describe } from "../../drafting/description";
import { joinParagraphs, listAssignment, multiline } from "../../drafting/layout";
import { gapComments, given, type Note, type Place } from "../../drafting/notes";
import type { PackageFiles } from "../../drafting/package-files";
import { fileNameOf } from "../archive/archives";
import { packageOfPage } from "../archive/known-archives";
import type { Sources } from "../archive/sources";
import type { Context, ListedPackage } from "../context";
import { atomOf, type Needs } from "../dependencies";
import { linksIn } from "../homes";
import { filesOf } from "./files";
import { licenseOfPackage } from "./license";
import { fileStatements, neededEmacsOf, siteFileOf, sourceStatements } from "./statements";

export interface Draft {
  readonly request: ListedPackage;
  readonly identity: PackageIdentity;
  readonly sources: Sources;
  readonly needs: Needs;
  readonly notes: readonly Note[];
}

export async function composePackage(context: Context, draft: Draft): Promise<PackageFiles> {
  const { workspace, repository } = context;
  const { dialect } = repository;
  const { request, identity, sources, needs } = draft;
  const files = filesOf(sources, identity.name, needs.undeclared);
  const description = given(request.description) ?? describe(sources.summary.replace(/-\*-.*/s, ""), identity.name);
  const license = given(request.license) ?? licenseOfPackage(context, sources, files);
  const homepages = given(request.homepage)?.value.split(" ") ?? homepagesOf(sources);
  const notes: Note[] = [...description.notes];
  if (homepages.length === 0) notes.push({ place: "HOMEPAGE", message: "upstream names no home page" });
  notes.push(...license.notes, ...draft.notes, ...files.notes);
  if (sources.doubt) notes.push({ message: `the download was not verified, as ${sources.doubt}` });

  const at = (place: Place, ...lines: readonly string[]): string[] => [...gapComments(notes, place), ...lines];
  const own = { ...sourceStatements(identity, sources), ...fileStatements(identity, files) };
  const emacs = neededEmacsOf(context, needs.emacs);
  const keywords = (request.keywords ?? dialect.newKeywords).join(" ");
  const atoms = needs.dependencies.map(atomOf);
  const siteFile = siteFileOf(identity, files);
  const siteSuffix = `-gentoo${siteFileMarkOf(context, identity, siteFile)}.el`;
  const ebuild = joinParagraphs([
    headerLines(dialect, workspace.host.now().getUTCFullYear()),
    [`EAPI=${context.eclass().eapi}`],
    emacs === undefined ? [] : [`NEED_EMACS="${emacs}"`],
    ["inherit elisp"],
    own.MY_PV,
    [
      ...at("DESCRIPTION", `DESCRIPTION="${escapeDoubleQuoted(description.value)}"`),
      ...at("HOMEPAGE", ...listAssignment("HOMEPAGE", homepages.map(escapeDoubleQuoted))),
      ...own.SRC_URI,
      ...own.S,
    ],
    [
      ...at("LICENSE", `LICENSE="${escapeDoubleQuoted(license.value)}"`),
      'SLOT="0"',
      ...(keywords ? [`KEYWORDS="${keywords}"`] : []),
      ...own.RESTRICT,
    ],
    // Compiling loads what the package requires.
    [...at("RDEPEND", ...multiline("RDEPEND", atoms)), ...(atoms.length > 0 ? ['BDEPEND="${RDEPEND}"'] : [])],
    [...own.ELISP_REMOVE, ...own.DOCS, `SITEFILE="50\${PN}${siteSuffix}"`],
    own.src_unpack,
    at("src_compile", ...own.src_compile),
    own.src_install,
  ]);
  const { forge, homepage } = linksIn(sources);
  const remoteId = forge ?? remoteIdOf(homepage ?? "");
  const digest = await digestOf([sources.bytes], repository.layout.manifestHashes);
  return {
    identity,
    ebuild,
    otherFiles: { [`files/50${identity.name}${siteSuffix}`]: siteFile },
    maintainer: request.maintainer,
    metadata: {
      remoteIds: remoteId ? [{ type: remoteId.type, id: remoteId.id }] : [],
      stabilizesAllArches: dialect.requiresMetadataXml,
    },
    distfiles: [{ kind: "DIST", name: fileNameOf(sources), ...digest }],
    notes,
  };
}

function homepagesOf(sources: Sources): string[] {
  const page = sources.archive.known?.page.join(sources.name);
  const { homepage } = linksIn(sources);
  const isPage = page !== undefined && packageOfPage(homepage ?? "")?.name === sources.name;
  return [isPage ? undefined : homepage, page].filter((url) => url !== undefined);
}

/** Another version's site file stays as it is. The eclass drops what follows `-gentoo` when it installs one. */
function siteFileMarkOf(
  { workspace, repository }: Context,
  { category, name, version }: PackageIdentity,
  text: string,
): string {
  const present = workspace.readSource(joinPath(repository.root, category, name, `files/50${name}-gentoo.el`))?.text;
  const hasOthers = repository.own.ebuildsOf(category, name).some((other) => other.version.text !== version.text);
  return hasOthers && (present ?? text) !== text ? `-${version.base}` : "";
}
