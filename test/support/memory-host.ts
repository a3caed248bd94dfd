import type { FileSystem, Host } from "../../server/src/host/host";
import { baseName, isInside, parentOf } from "../../server/src/base/paths";

export type Files = Record<string, string | Uint8Array>;

/** A host whose disk is `initial`, keyed by absolute path. It has no network and runs nothing. */
export function memoryHost(initial: Files = {}, overrides: Partial<Host> = {}): Host {
  return {
    files: memoryFiles(initial),
    http: { get: ({ url }) => Promise.reject(new Error(`unexpected request for ${url}`)) },
    processes: { run: ({ program }) => Promise.reject(new Error(`unexpected run of ${program}`)) },
    environment: {},
    homeDirectory: "/home/user",
    cacheDirectory: "/home/user/.cache/ebuildkit",
    installDirectory: "/opt/ebuildkit",
    now: () => new Date("2026-06-15T12:00:00Z"),
    ...overrides,
  };
}

function memoryFiles(initial: Files): FileSystem {
  const contents = new Map<string, { bytes: Uint8Array; modifiedMs: number; isExecutable: boolean }>();
  const directories = new Set(["/"]);
  let clock = 0;
  const existing = (path: string) => {
    const file = contents.get(path);
    if (!file) throw new Error(`ENOENT: ${path}`);
    return file;
  };
  const files: FileSystem = {
    read: (path) => contents.get(path)?.bytes,
    list: (path) =>
      [...directories, ...contents.keys()]
        .filter((child) => child !== path && parentOf(child) === path)
        .sort()
        .map((child) => ({ name: baseName(child), kind: files.stat(child)!.kind, isSymbolicLink: false })),
    stat(path) {
      const file = contents.get(path);
      if (file)
        return { kind: "file", size: file.bytes.length, modifiedMs: file.modifiedMs, isExecutable: file.isExecutable };
      return directories.has(path) ? { kind: "directory", size: 0, modifiedMs: 0, isExecutable: true } : undefined;
    },
    realPath: (path) => (files.stat(path) ? path : undefined),
    readLink: () => undefined,
    async *readChunks(path) {
      yield existing(path).bytes;
    },
    write(path, bytes) {
      if (!directories.has(parentOf(path))) throw new Error(`ENOENT: ${parentOf(path)}`);
      contents.set(path, { bytes, modifiedMs: ++clock, isExecutable: contents.get(path)?.isExecutable ?? false });
    },
    async writeChunks(path, content) {
      const chunks = [];
      for await (const chunk of content) chunks.push(chunk);
      files.write(path, Buffer.concat(chunks));
    },
    makeDirectory(path) {
      for (let directory = path; !directories.has(directory); directory = parentOf(directory))
        directories.add(directory);
    },
    rename(from, to) {
      contents.set(to, existing(from));
      contents.delete(from);
    },
    removeIfEmpty: (path) => path !== "/" && files.list(path).length === 0 && directories.delete(path),
    remove(path) {
      for (const names of [contents, directories]) {
        for (const name of [...names.keys()]) if (isInside(path, name)) names.delete(name);
      }
    },
    setExecutable(path, isExecutable) {
      existing(path).isExecutable = isExecutable;
    },
  };
  for (const [path, content] of Object.entries(initial)) {
    files.makeDirectory(parentOf(path));
    files.write(path, typeof content === "string" ? Buffer.from(content) : content);
  }
  return files;
}
