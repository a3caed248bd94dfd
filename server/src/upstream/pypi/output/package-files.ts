import { distEntry } from "../../../distfiles/build-manifest";
import type { Changes } from "../../drafting/changes";
import { gitUrlOf, linksOf } from "../../drafting/links";
import { ebuildPathOf, writePackageFiles, type PackageFiles } from "../../drafting/package-files";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { composeEbuild } from "../ebuild/compose";
import { pythonFieldsOf } from "../ebuild/fields";
import { provenEbuild } from "../ebuild/proof";
import { extensionCratesOf } from "../ebuild/rust";
import { verificationOf } from "../index/provenance";
import { normalizeName } from "../python/names";

/** The ebuild, the live one if it is wanted, metadata.xml and the Manifest. */
export async function writePackage(context: Context, draft: LinkedDraft, changes: Changes): Promise<void> {
  const { request, sources } = draft;
  const rust = draft.build.buildsRust ? await extensionCratesOf(context, sources.project) : undefined;
  const fields = { ...pythonFieldsOf(context, draft), rust };
  const verification = await verificationOf(context, draft);
  const path = ebuildPathOf(context.repository, draft);
  const ebuild = provenEbuild(context, draft, fields, path, verification.value?.publisher);
  const gitUrl = request.live && gitUrlOf(sources.name, linksOf(sources.project.metadata), request.gitUrl);
  const { digest } = sources.distfile ?? {};
  const distfiles = digest ? [distEntry(ebuild.distfileName, digest)] : [];
  if (ebuild.isVerified && verification.value)
    distfiles.push(distEntry(`${ebuild.distfileName}.provenance`, verification.value.digest));
  const files: PackageFiles = {
    identity: draft,
    ebuild: ebuild.value,
    liveEbuild: gitUrl ? composeEbuild(context, draft, fields, gitUrl).value : undefined,
    maintainer: request.maintainer,
    metadata: metadataOf(context, draft),
    distfiles: [...distfiles, ...(rust?.distfiles ?? [])],
    notes: [...ebuild.notes, ...verification.notes],
  };
  return writePackageFiles(context, files, changes);
}

function metadataOf(
  { repository, habits }: Context,
  { sources, extras, build }: LinkedDraft,
): PackageFiles["metadata"] {
  const { name = sources.name } = sources.project.metadata;
  const { forge } = linksOf(sources.project.metadata);
  return {
    remoteIds: [
      ...(forge ? [forge] : []),
      ...(sources.isOnPypi ? [{ type: "pypi", id: normalizeName(name) === sources.name ? name : sources.name }] : []),
    ],
    flags: extras
      .filter((extra) => !repository.globalFlags().has(extra))
      .map((extra) => ({ name: extra, description: `Install the dependencies of upstream's ${extra} extra` })),
    stabilizesAllArches: !build.isCompiled && habits.stabilizesAllArches(),
  };
}
