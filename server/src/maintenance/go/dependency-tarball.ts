import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { messageOf, UserError } from "../../base/errors";
import { baseName, joinPath, parentOf } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
import type { Job } from "../../changes/plan";
import { forEachFileIn } from "../../distfiles/archive";
import { openDistfileStore } from "../../distfiles/store";
import { compressorFor, entriesBelow, writeTarball, type TarballEntry } from "../../distfiles/tarball";
import type { Host } from "../../host/host";
import { parseStandIn } from "../../host/stand-in";
import { digestOf } from "../../repository/digests";
import type { ManifestEntry } from "../../repository/manifest";
import type { Workspace } from "../../repository/workspace";
import { bumpOriginAt } from "../bumped-ebuild";
import { recordedEntry } from "../carry/downloads";
import { mainArchiveOf, sourceFolderOf } from "../carry/release";
import { requireVersion } from "../input";
import { dependencyTarballOf, ensuresGo, GO } from "./go-ebuild";
import { readGoSources, type GoSources } from "./go-sources";

/** go's last lines say why it failed. */
const SHOWN_ERROR_LINES = 20;

export interface TarballRequest {
  /** An ebuild, or a package for its newest release. */
  readonly path: string;
  /** Another version of it, which need not have an ebuild. */
  readonly version?: string | undefined;
  readonly distdir?: string | undefined;
  /** The file to write, instead of one in DISTDIR. */
  readonly output?: string | undefined;
  /** Replaces a file that exists, or that the Manifest has recorded. */
  readonly force?: boolean | undefined;
}

export interface MadeTarball {
  readonly path: string;
  /** What is left to do. */
  readonly notes: readonly string[];
}

/** Runs the user's `go` on a copy of the sources. That downloads and verifies the modules, and runs none of their code. */
export async function makeDependencyTarball(
  workspace: Workspace,
  request: TarballRequest,
  job: Job,
): Promise<MadeTarball> {
  const { host } = workspace;
  const ebuild = ebuildFor(workspace, request);
  const archive = mainArchiveOf(ebuild);
  if (!archive) throw new UserError(`The SRC_URI of ${baseName(ebuild.source.path)} has no archive that can be read.`);
  const listed = dependencyTarballOf(ebuild);
  const name = listed?.name ?? `${ebuild.identity?.name}-${ebuild.identity?.version.base}-deps.tar.xz`;
  const path = request.output ?? joinPath(openDistfileStore(workspace, request.distdir).writableFolder(), name);
  compressorFor(baseName(path));
  const recorded = recordedEntry(workspace, ebuild.source.path, name);
  if (!request.force && host.files.stat(path)) throw new UserError(`${path} exists already. --force replaces it.`);
  if (!request.force && recorded && request.output === undefined) {
    throw new UserError(`The Manifest has ${name} already, and a new one would not match it. --force makes it anyway.`);
  }

  const read = await readGoSources(ebuild, archive, request, job);
  await requireRecordedBytes(read.bytes, recordedEntry(workspace, ebuild.source.path, archive.name));
  const { go, needsTarball } = read.module;
  if (!needsTarball)
    throw new UserError(`${archive.name} needs no tarball: it requires no module, or has them in vendor/.`);
  const scratch = joinPath(host.cacheDirectory, "go", randomUUID());
  try {
    await writeTarball(host, path, await gatherModules(ebuild, name, read, scratch, job), job);
  } finally {
    if (host.files.stat(scratch)) host.files.remove(scratch);
  }
  const url = listed?.urls.find((each) => each.includes("://"));
  const notes = [
    url ? `Publish it at ${url}` : `Publish it, and put its URL in SRC_URI as ${name}.`,
    recorded ? `Then remove its line from the Manifest, and update the Manifest.` : "Then update the Manifest.",
    ...(go && !request.version && !ensuresGo(ebuild, go)
      ? [`go.mod asks for >=${GO}-${go.text}, which BDEPEND lacks.`]
      : []),
  ];
  return { path, notes };
}

function ebuildFor(workspace: Workspace, { path, version }: TarballRequest): Analysis {
  const { source, name } = bumpOriginAt(workspace, path);
  if (version === undefined) return createAnalysis(workspace, source);
  const other = joinPath(parentOf(source.path), `${name}-${requireVersion(version).text}.ebuild`);
  return createAnalysis(workspace, workspace.readSource(other) ?? sourceFromText(other, source.text));
}

async function requireRecordedBytes(bytes: Uint8Array, entry: ManifestEntry | undefined): Promise<void> {
  const hash = ["SHA512", "BLAKE2B", "SHA256"].find((name) => entry?.hashes[name]);
  if (entry && hash && (await digestOf([bytes], [hash])).hashes[hash] !== entry.hashes[hash]?.toLowerCase()) {
    throw new UserError(`${entry.name} is not the file that the Manifest recorded under that name.`);
  }
}

async function gatherModules(
  ebuild: Analysis,
  name: string,
  { bytes, sources }: GoSources,
  scratch: string,
  job: Job,
): Promise<TarballEntry[]> {
  const { host } = ebuild.workspace;
  const [work, cache] = [joinPath(scratch, "work"), joinPath(scratch, "go-mod")];
  await unpack(host, bytes, work, job);
  const top = sources.archive.topDirectory;
  const folder = (sources.isAtS ? sourceFolderOf(ebuild) : undefined) ?? top;
  const directory = joinPath(work, folder);
  const isWorkspace = sources.paths.includes("go.work");
  const vendor =
    movedVendorOf(ebuild) ??
    (/vendor/.test(name.replace(ebuild.identity?.name ?? "", "")) ? posix.join(folder, "vendor") : undefined);
  if (vendor !== undefined) {
    await runGo(host, [isWorkspace ? "work" : "mod", "vendor"], directory, cache, job);
    return entriesBelow(host.files, joinPath(directory, "vendor"), vendor);
  }
  await runGo(host, ["mod", "download"], directory, cache, job);
  // A build needs neither the clones nor what the checksum database said.
  return entriesBelow(host.files, cache, "go-mod").filter(
    ({ name }) => !/^go-mod\/cache\/(?:vcs|download\/sumdb)\//.test(name),
  );
}

async function unpack({ files }: Host, bytes: Uint8Array, folder: string, job: Job): Promise<void> {
  const write = (path: string, content: Uint8Array): void => {
    // Windows would take a backslash for the end of a folder's name.
    const target = joinPath(folder, path.replaceAll("\\", "_"));
    files.makeDirectory(parentOf(target));
    files.write(target, content);
  };
  await forEachFileIn(bytes, write, job.signal).catch((error: unknown) => {
    job.signal?.throwIfAborted();
    throw new UserError(`Cannot unpack the sources in ${folder}: ${messageOf(error)}.`);
  });
}

/** Where below WORKDIR the ebuild takes a vendor folder from, if it moves or links one into S. */
function movedVendorOf({ source, evaluation }: Analysis): string | undefined {
  const [, word] = /^[^#\n]*\b(?:mv|ln|cp)(?:\s+-\S+)*\s+(\S*\bvendor\/?"?)\s/m.exec(source.text) ?? [];
  const [value] = word === undefined ? [] : evaluation.expand(word);
  const path = value?.isKnown ? value.text.replace(/^(?:\$\{WORKDIR\}|\.\.)\/|\/$/g, "") : "";
  return /^(?:\w[\w.+-]*\/)*vendor$/.test(path) ? path : undefined;
}

async function runGo(host: Host, args: readonly string[], directory: string, cache: string, job: Job): Promise<void> {
  const standIn = parseStandIn(host.standIn ?? "");
  const environment = {
    GOMODCACHE: cache,
    GOFLAGS: "-modcacherw",
    GO111MODULE: "on",
    // Otherwise go.mod could have another Go downloaded, run, and packed among the modules.
    GOTOOLCHAIN: "local",
    GOWORK: host.files.stat(joinPath(directory, "go.work")) ? undefined : "off",
    ...(standIn && {
      GOPROXY: `${standIn.href.replace(/\/$/, "")}/proxy.golang.org`,
      GONOPROXY: "none",
      GOSUMDB: "off",
    }),
  };
  const command = ["go", ...args].join(" ");
  const errors: string[] = [];
  job.progress(`Running ${command}`);
  const { status } = await host.processes
    .run({
      program: "go",
      args,
      directory,
      environment,
      signal: job.signal,
      onLine: (line) => job.progress(line),
      onErrorLine: (line) => (line.startsWith("go: downloading ") ? job.progress(line) : void errors.push(line)),
    })
    .catch((error: unknown) => {
      job.signal?.throwIfAborted();
      throw new UserError(`${messageOf(error)}. It comes with ${GO}.`);
    });
  if (status !== 0) throw new UserError([`${command} failed.`, ...errors.slice(-SHOWN_ERROR_LINES)].join("\n"));
}
