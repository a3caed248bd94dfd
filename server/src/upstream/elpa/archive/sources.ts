import { reasonOf, UserError } from "../../../base/errors";
import { MAX_PROJECT_FILE_BYTES } from "../../../base/limits";
import { joinPath } from "../../../base/paths";
import { sourceFromBytes } from "../../../base/source-file";
import { downloadBytes, readArchive } from "../../../distfiles/archive";
import { oversizedFile, type SourceTree } from "../../../distfiles/source-tree";
import { cacheKey, saveInCache } from "../../../host/cache-files";
import { cacheOfAnswers } from "../../../host/download-cache";
import { unlessNotFound } from "../../documents";
import { UnusableProject } from "../../drafting/due";
import { quoted } from "../../drafting/notes";
import { describedByForm, describedByHeaders, type Description } from "../emacs/description";
import { compareVersionLists, joinVersion, type VersionList } from "../emacs/versions";
import { fileNameOf, type Asker, type ListedRelease, type ReleaseFile } from "./archives";
import { checkSignature } from "./signature";

export interface Download {
  readonly bytes: Uint8Array;
  /** Why its signature was not checked, where it should have been. */
  readonly doubt: string | undefined;
}

/** One release, read. A package of one file has it as NAME.el. */
export interface Sources extends ListedRelease, Download {
  readonly tree: SourceTree;
}

class MissingFile extends UnusableProject {}

/** An archive drops a file at the next release. The copy that is kept here lets a bump compare the two. */
export async function downloadRelease(
  asker: Asker,
  release: ReleaseFile,
  { mayBeGone = false } = {},
): Promise<Download> {
  const { workspace, job } = asker;
  const { host } = workspace;
  const name = fileNameOf(release);
  const copyPath = joinPath(cacheOfAnswers(host), "elpa", cacheKey(release.archive.url, name));
  const copy = mayBeGone ? host.files.read(copyPath) : undefined;
  if (copy) return { bytes: copy, doubt: undefined };
  job.progress(`Downloading ${name}`);
  const request = { url: release.archive.askedUrl + name, signal: job.signal, onRetry: job.progress };
  const bytes = await unlessNotFound(downloadBytes(host, request));
  if (!bytes) throw new MissingFile(`${release.archive.title} has no file ${name}.`);
  const doubt = await checkSignature(asker, release, bytes);
  saveInCache(host, copyPath, bytes);
  return { bytes, doubt };
}

/** As in Emacs, the file must be the package and version that it is named as, and the index has the last word on the rest. */
export async function readRelease(
  asker: Asker,
  release: ReleaseFile | ListedRelease,
  options?: { mayBeGone: boolean },
): Promise<Sources> {
  const downloaded = await downloadRelease(asker, release, options);
  try {
    const { tree, own } = await unpack(asker, release, downloaded.bytes);
    if (own.name !== release.name || compareVersionLists(own.version, release.version) !== 0) {
      throw new UserError(`${fileNameOf(release)} holds ${quoted(own.name)} ${joinVersion(own.version)}.`);
    }
    return { ...own, ...release, ...downloaded, tree };
  } catch (error) {
    throw new UnusableProject(reasonOf(error));
  }
}

/** A version that the index does not list may still be on the server, in either form. */
export async function readVersion(
  asker: Asker,
  listed: readonly [ListedRelease, ...ListedRelease[]],
  version: VersionList,
): Promise<Sources> {
  const release = listed.find((each) => compareVersionLists(each.version, version) === 0);
  if (release) return readRelease(asker, release);
  const [{ archive, name }] = listed;
  for (const kind of ["tar", "single"] as const) {
    try {
      return await readRelease(asker, { archive, name, version, kind });
    } catch (error) {
      if (!(error instanceof MissingFile)) throw error;
    }
  }
  const versions = listed.map((each) => joinVersion(each.version)).join(", ");
  throw new UnusableProject(`${archive.title} has ${name} ${versions}, and no file of ${joinVersion(version)}.`);
}

async function unpack(
  { job }: Asker,
  release: ReleaseFile,
  bytes: Uint8Array,
): Promise<{ tree: SourceTree; own: Description }> {
  const fileName = fileNameOf(release);
  if (release.kind === "single") {
    const path = `${release.name}.el`;
    if (bytes.length > MAX_PROJECT_FILE_BYTES) throw oversizedFile(fileName);
    const { text } = sourceFromBytes(path, bytes);
    return {
      tree: { paths: [path], read: (each) => (each === path ? text : undefined) },
      own: describedBySingle(release, text),
    };
  }
  job.progress(`Reading ${fileName}`);
  const tree = await readArchive(
    fileName,
    bytes,
    job.signal,
    (path) => !/\.(?:png|jpe?g|gif|svg|pdf|xpm|html)$/i.test(path),
  );
  const folder = fileName.replace(/\.tar$/, "");
  if (tree.topDirectory !== folder) throw new UserError(`${fileName} does not unpack into ${folder}.`);
  const formName = `${release.name}-pkg.el`;
  const form = tree.read(formName);
  if (form === undefined) throw new UserError(`${fileName} lacks ${formName}.`);
  return { tree, own: describedByForm(form, `${formName} of ${fileName}`) };
}

/** Emacs installs a listed file whatever its first comments say. */
function describedBySingle(release: ReleaseFile | ListedRelease, text: string): Description {
  try {
    return describedByHeaders(text, fileNameOf(release));
  } catch (error) {
    if (error instanceof UserError && "summary" in release && /^\s*;/.test(text)) return release;
    throw error;
  }
}
