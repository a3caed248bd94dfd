import { joinPath } from "../../../base/paths";
import { distEntry } from "../../../distfiles/build-manifest";
import type { PackageIdentity } from "../../../pms/identity";
import { digestOf } from "../../../repository/digests";
import { remoteIdOf } from "../../../repository/remote-ids";
import { ebuildText, fieldsOf } from "../../drafting/ebuild";
import { multiline } from "../../drafting/layout";
import { gapComments, type Note } from "../../drafting/notes";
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
  const { dialect, layout } = context.repository;
  const { request, identity, sources, needs } = draft;
  const files = filesOf(sources, identity.name, needs.undeclared);
  const fields = fieldsOf(context, request, identity.name, {
    summary: sources.summary.replace(/-\*-.*/s, ""),
    homepages: homepagesOf(sources),
    license: () => licenseOfPackage(context, sources, files),
  });
  const notes = [...fields.notes, ...draft.notes, ...files.notes];
  if (sources.doubt) notes.push({ message: `the download was not verified, as ${sources.doubt}` });

  const own = { ...sourceStatements(identity, sources), ...fileStatements(identity, files) };
  const emacs = neededEmacsOf(context, needs.emacs);
  const rdepend = multiline("RDEPEND", needs.dependencies.map(atomOf));
  const siteFile = siteFileOf(identity, files);
  const siteSuffix = `-gentoo${siteFileMarkOf(context, identity, siteFile)}.el`;
  const ebuild = ebuildText(context, fields, notes, {
    eapi: context.eclass().eapi,
    beforeInherit: emacs === undefined ? [] : [[`NEED_EMACS="${emacs}"`]],
    eclasses: ["elisp"],
    afterInherit: own.MY_PV,
    source: [...own.SRC_URI, ...own.S],
    afterKeywords: own.RESTRICT,
    body: [
      // Compiling loads what the package requires.
      [...gapComments(notes, "RDEPEND"), ...rdepend, ...(rdepend.length > 0 ? ['BDEPEND="${RDEPEND}"'] : [])],
      [...own.ELISP_REMOVE, ...own.DOCS, `SITEFILE="50\${PN}${siteSuffix}"`],
      own.src_unpack,
      [...gapComments(notes, "src_compile"), ...own.src_compile],
      own.src_install,
    ],
  });
  const { forge, homepage } = linksIn(sources);
  const remoteId = forge ?? remoteIdOf(homepage ?? "");
  const digest = await digestOf([sources.bytes], layout.manifestHashes);
  return {
    identity,
    ebuild,
    otherFiles: { [`files/50${identity.name}${siteSuffix}`]: siteFile },
    maintainer: request.maintainer,
    metadata: { remoteIds: remoteId ? [remoteId] : [], stabilizesAllArches: dialect.requiresMetadataXml },
    distfiles: [distEntry(fileNameOf(sources), digest)],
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
