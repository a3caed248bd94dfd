import type { Host, Http } from "../host/host";
import { hostWithStandIn } from "../host/stand-in";
import type { UrlAnswer } from "../host/url-probe";
import type { SourceFile } from "../base/source-file";
import { discover } from "./discovery";
import { createEclass, ECLASS_EXTENSION, type Eclass } from "./eclass";
import { createFileCache, type FileView } from "./file-cache";
import { indexRepositories, type IndexJob } from "./indexing";
import { createInputLog, hostWithLog, NO_LOG, type InputLog } from "./input-log";
import { networkVariables } from "./portage-variables";
import type { Repository } from "./repository";
import { DEFAULT_SETTINGS, type Settings } from "./settings";

/** The files and repositories that one server or command works on. */
export interface Workspace extends FileView {
  readonly host: Host;
  readonly settings: Settings;
  readonly inputs: InputLog;
  /** The `root` setting as an absolute path. */
  readonly systemRoot: string;
  /** Grows when an eclass, a setting or a repository's own data changes: anything but the files of a package. */
  readonly generation: number;
  /** Grows with every change. */
  readonly revision: number;
  /** By file and then by URL, what came of the URLs that the user asked to have tried. */
  readonly urlAnswers: Map<string, Map<string, UrlAnswer>>;
  configure(changes: Partial<Settings>): void;
  setOpenDocument(source: SourceFile): void;
  closeDocument(path: string): void;
  openDocuments(): readonly SourceFile[];
  /** Files or folders that were created, changed or removed on disk. */
  filesChanged(paths: readonly string[]): void;
  /** Calls `listener` after every change, with the paths of `filesChanged` if that was it. Returns what ends this. */
  onChange(listener: (changedOnDisk: readonly string[]) => void): () => void;
  /** The nearest repository at or above a file or folder, which need not exist. */
  repositoryOf(path: string): Repository | undefined;
  /** Any eclass file, in a repository or not. */
  eclassAt(path: string): Eclass | undefined;
  /** Those of the workspace folders, of open documents and asked for so far, and all their masters. */
  repositories(): readonly Repository[];
  /** Those of repos.conf, or else in the usual places below the system's root. */
  systemRepositories(): readonly Repository[];
  /** Reads ahead for all known repositories, in short turns. */
  index(job: IndexJob): Promise<void>;
}

/** With `loggedRoots`, it logs what is read. */
export function createWorkspace(
  bareHost: Host,
  initialSettings: Partial<Settings> = {},
  loggedRoots?: readonly string[],
): Workspace {
  const inputs = loggedRoots ? createInputLog(bareHost.files, loggedRoots) : NO_LOG;
  // As in Portage, make.conf can name the proxy.
  const http: Http = { get: (request) => bareHost.http.get({ ...request, variables: networkVariables(workspace) }) };
  const host = hostWithLog({ ...bareHost, http }, inputs);
  const cache = createFileCache(host.files, inputs);
  const eclasses = new Map<string, Eclass>();
  const askedRoots = new Set<string>();
  const listeners = new Set<(changedOnDisk: readonly string[]) => void>();
  let settings = { ...DEFAULT_SETTINGS, ...initialSettings };
  let routedHost = hostWithStandIn(host, settings.standIn);
  let generation = 0;
  let revision = 0;
  let known = discover(host, settings, cache, eclassAt, inputs);

  function eclassAt(path: string): Eclass | undefined {
    inputs.noteFile(path);
    let eclass = eclasses.get(path);
    if (eclass) return eclass;
    const source = cache.readSource(path);
    if (source) eclasses.set(path, (eclass = createEclass(source)));
    return eclass;
  }

  function startAfresh(): void {
    known = discover(host, settings, cache, eclassAt, inputs);
    generation++;
  }

  function refreshEclass(path: string): void {
    const eclass = eclasses.get(path);
    if (!eclass || isSameContent(eclass.source, cache.readSource(path))) return;
    eclasses.delete(path);
    generation++;
  }

  function noteChange(changedOnDisk: readonly string[] = []): void {
    revision++;
    for (const listener of listeners) listener(changedOnDisk);
  }

  function changeDocument(path: string, source: SourceFile | undefined): void {
    const before = known.remembers(path) && cache.readSource(path);
    if (source) cache.openDocuments.set(path, source);
    else cache.openDocuments.delete(path);
    noteChange();
    refreshEclass(path);
    if (before !== false && !isSameContent(before, cache.readSource(path))) startAfresh();
  }

  function repositoryOf(path: string): Repository | undefined {
    const root = known.rootOf(path);
    if (root !== undefined) askedRoots.add(root);
    return root === undefined ? undefined : known.repositoryAt(root);
  }

  function repositories(): Repository[] {
    const paths = [...known.folderRoots(), ...cache.openDocuments.keys(), ...askedRoots];
    const found = paths.flatMap((path) => repositoryOf(path) ?? []);
    return [...new Set([...found, ...found.flatMap(({ masters }) => masters)])];
  }

  const workspace: Workspace = {
    get host() {
      return routedHost;
    },
    get settings() {
      return settings;
    },
    get systemRoot() {
      return known.systemRoot;
    },
    get generation() {
      return generation;
    },
    get revision() {
      return revision;
    },
    inputs,
    urlAnswers: new Map(),
    readSource: cache.readSource,
    list: cache.list,
    openDocument: cache.openDocument,
    openDocuments: () => [...cache.openDocuments.values()],
    setOpenDocument: (source) => changeDocument(source.path, source),
    closeDocument: (path) => changeDocument(path, undefined),
    configure(changes) {
      settings = { ...settings, ...changes };
      routedHost = hostWithStandIn(host, settings.standIn);
      if (changes.folders) askedRoots.clear();
      noteChange();
      startAfresh();
    },
    filesChanged(paths) {
      cache.forget(paths);
      noteChange(paths);
      const isStructural = (path: string) =>
        path.endsWith(ECLASS_EXTENSION) || known.remembers(path) || known.mayMoveRepositories(path);
      // The dry run, which is kept with an analysis, reads FILESDIR.
      if (paths.some((path) => /\/files(\/|$)/.test(path))) generation++;
      if (!paths.some(isStructural)) return;
      for (const path of eclasses.keys()) refreshEclass(path);
      startAfresh();
    },
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    repositoryOf,
    eclassAt,
    repositories,
    systemRepositories: () => known.systemRoots().map(known.repositoryAt),
    index: (job) => indexRepositories(repositories(), job),
  };
  return workspace;
}

/** The same workspace, live, with its requests sent through `http`. */
export function withHttp(workspace: Workspace, http: Http): Workspace {
  return Object.create(workspace, { host: { value: { ...workspace.host, http } } }) as Workspace;
}

/** The same workspace, live, with a stand-in of its own. */
export function withStandIn(workspace: Workspace, standIn: URL): Workspace {
  return Object.create(workspace, { host: { value: hostWithStandIn(workspace.host, standIn.href) } }) as Workspace;
}

export function isSameContent(left: SourceFile | undefined, right: SourceFile | undefined): boolean {
  return left?.text === right?.text && JSON.stringify(left?.encoding) === JSON.stringify(right?.encoding);
}
