import { UserError } from "../../../base/errors";
import { baseName, joinPath, relativePath } from "../../../base/paths";
import { buildManifest } from "../../../distfiles/build-manifest";
import { isLive } from "../../../pms/version";
import { defaultMaintainer } from "../../../repository/maintainer";
import type { ManifestEntry } from "../../../repository/manifest";
import { parseMetadataXml } from "../../../repository/metadata-xml";
import { mergeMetadataXml } from "../../../repository/metadata-xml-writer";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { composeEbuild } from "../ebuild/compose";
import { fieldsOf } from "../ebuild/fields";
import type { Note } from "../ebuild/notes";
import { provenEbuild } from "../ebuild/proof";
import { verificationOf } from "../index/provenance";
import { linksOf } from "../python/links";
import { normalizeName } from "../python/names";
import type { Changes } from "./changes";

/** The main file that was written for a package. */
export interface Written {
  readonly path: string;
  readonly notes: readonly Note[];
}

/** The ebuild, the live one if it is wanted, metadata.xml and the Manifest. */
export async function writePackage(context: Context, draft: LinkedDraft, changes: Changes): Promise<Written> {
  const { root } = context.repository;
  const directory = joinPath(root, draft.category, draft.name);
  const pathOf = (version: string): string => `${directory}/${draft.name}-${version}.ebuild`;
  const path = pathOf(draft.version.text);
  const fields = fieldsOf(context, draft);
  const verification = await verificationOf(context, draft);
  const ebuild = provenEbuild(context, draft, fields, path, verification.value?.publisher);
  const ebuilds = new Map([[path, ebuild.value]]);
  if (draft.request.live) {
    ebuilds.set(pathOf("9999"), composeEbuild(context, draft, fields, { gitUrl: gitUrlOf(draft) }).value);
  }
  for (const [ebuildPath, text] of ebuilds) {
    if ((changes.read(ebuildPath) ?? text) !== text) changes.conflict(`${relativePath(root, ebuildPath)} exists`);
    changes.write(ebuildPath, text);
  }
  try {
    const xmlNotes = writeMetadataXml(context, draft, `${directory}/metadata.xml`, changes);
    const { digest } = draft.sources.distfile ?? {};
    const entries: ManifestEntry[] = digest ? [{ kind: "DIST", name: ebuild.distfileName, ...digest }] : [];
    if (ebuild.isVerified && verification.value)
      entries.push({ kind: "DIST", name: `${ebuild.distfileName}.provenance`, ...verification.value.digest });
    await writeManifest(context, directory, entries, changes);
    return { path, notes: [...ebuild.notes, ...verification.notes, ...xmlNotes, ...neighbourNotes(context, draft)] };
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${relativePath(root, directory)}: ${error.message}`) : error;
  }
}

function gitUrlOf({ request, sources }: LinkedDraft): string {
  const { forge, repository } = linksOf(sources.project.metadata);
  const found = forge
    ? `${forge.url}${forge.type === "sourcehut" ? "" : ".git"}`
    : repository?.endsWith(".git")
      ? repository
      : undefined;
  const url = request.gitUrl ?? found;
  if (!url)
    throw new UserError(
      `${sources.name} names no git repository. A live ebuild needs its URL: --git-url, or gitUrl in .ebuildkit.jsonc.`,
    );
  return url;
}

function writeMetadataXml(
  { workspace, repository, habits }: Context,
  draft: LinkedDraft,
  path: string,
  changes: Changes,
): Note[] {
  const { sources, request } = draft;
  const before = changes.read(path);
  const maintainer = request.maintainer ?? defaultMaintainer(workspace, repository.root);
  const { name = sources.name } = sources.project.metadata;
  const { forge } = linksOf(sources.project.metadata);
  const present = parseMetadataXml(before ?? "").remoteIds.map(({ type }) => type);
  const remoteIds = [
    ...(forge ? [{ type: forge.type, id: forge.id }] : []),
    ...(sources.isOnPypi ? [{ type: "pypi", id: normalizeName(name) === sources.name ? name : sources.name }] : []),
  ].filter(({ type }) => !present.includes(type));
  const flags = draft.extras
    .filter((extra) => !repository.globalFlags().has(extra))
    .map((extra) => ({ name: extra, description: `Install the dependencies of upstream's ${extra} extra` }));
  const maintainers = maintainer ? [maintainer] : [];
  const stabilizesAllArches = !draft.build.isCompiled && habits.stabilizesAllArches();
  changes.write(path, mergeMetadataXml(before, { maintainers, remoteIds, flags, stabilizesAllArches }));
  const message = "metadata.xml says maintainer-needed, as no maintainer is set and git has no user.email";
  return maintainer || before !== undefined ? [] : [{ message }];
}

async function writeManifest(
  { workspace, repository }: Context,
  directory: string,
  added: readonly ManifestEntry[],
  changes: Changes,
): Promise<void> {
  const folder = { workspace, directory, pending: changes.files() };
  const built = await buildManifest(folder, (recorded) => [...recorded.values(), ...added]);
  if (built?.change.after === undefined) return;
  const { path, after, savesClean } = built.change;
  for (const name of built.changedDistfiles) {
    changes.conflict(`${relativePath(repository.root, path)} has another digest for ${name}`);
  }
  changes.write(path, after, { savesClean });
}

function neighbourNotes({ repository }: Context, { category, name, version }: LinkedDraft): Note[] {
  const others = repository.ebuildsOf(category, name);
  const inMaster = others.findLast(({ root }) => root !== repository.root);
  const own = others.findLast(
    (other) => other.root === repository.root && other.version.text !== version.text && !isLive(other.version),
  );
  const declared = repository.declaredCategories();
  const messages = [
    inMaster && `::${inMaster.repositoryName} has this package too`,
    own && `generated anew; compare it with ${baseName(own.path)} for changes that were made by hand`,
    repository.isComplete && declared.size > 0 && !declared.has(category) && `add ${category} to profiles/categories`,
  ];
  return messages.flatMap((message) => (message ? [{ message }] : []));
}
