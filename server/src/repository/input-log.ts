import { getOrCompute, lazy } from "../base/lazy";
import { isInside } from "../base/paths";
import type { FileSystem, Host } from "../host/host";
import { NOT_CATEGORIES } from "./package-index";

/**
 * What of a path a result depends on. "tree" is a package's folder with all that it holds, "folders" the names of the
 * folders in it, "link" where it leads, and "names" what the eclasses in it offer. "outside" is the clock, a program or
 * the network, which no file vouches for.
 */
export type InputKind = "file" | "absent" | "listing" | "folders" | "tree" | "link" | "names" | "outside";

/** A kind, a space and a path. */
export type Input = string;

export interface Recorded<Result> {
  readonly result: Result;
  readonly inputs: readonly Input[];
  /** Read for the first time, and remembered from now on: profiles, layout.conf and the like. All work depends on these. */
  readonly sharedInputs: readonly Input[];
}

/**
 * Learns what a piece of work reads. Whatever remembers something that it read from a package or an eclass must do so
 * through `lazy`, or later work would use it unnoticed.
 */
export interface InputLog {
  /** The repositories whose packages and eclasses are told apart. Undefined when nothing is logged. */
  readonly roots: readonly string[] | undefined;
  noteFile(path: string): void;
  noteListing(path: string): void;
  noteLink(path: string): void;
  note(kind: InputKind, path: string): void;
  /** For a look that the caller describes more narrowly itself. */
  unnoted<Result>(work: () => Result): Result;
  /** For what is read once on behalf of all work. */
  shared<Result>(work: () => Result): Result;
  /** Computes once. Each call depends on all that this read. */
  lazy<Result>(compute: () => Result): () => Result;
  /** One piece of work at a time. */
  record<Result>(work: () => Promise<Result>): Promise<Recorded<Result>>;
}

const ignore = (): void => undefined;

export const NO_LOG: InputLog = {
  roots: undefined,
  noteFile: ignore,
  noteListing: ignore,
  noteLink: ignore,
  note: ignore,
  unnoted: (work) => work(),
  shared: (work) => work(),
  lazy,
  record: async (work) => ({ result: await work(), inputs: [], sharedInputs: [] }),
};

/** The input that a look at `path` counts as, unless that is shared. */
function ownInputAt(root: string, path: string, isListing: boolean): Input | undefined {
  if (path === root) return isListing ? `folders ${root}` : undefined;
  const [top = "", name, ...deeper] = path.slice(root.length + 1).split("/");
  const isOneOfMany = top === "eclass" ? name?.endsWith(".eclass") : top === "metadata" && name === "md5-cache";
  if (isOneOfMany) return isListing ? undefined : `file ${path}`;
  if (NOT_CATEGORIES.includes(top) || top.startsWith(".")) return undefined;
  if (name === undefined) return isListing ? `listing ${path}` : undefined;
  // Whether a category is a repository of its own is asked once for all of its packages.
  if (deeper.length > 0 && (name === "metadata" || name === "profiles")) return undefined;
  return `tree ${root}/${top}/${name}`;
}

export function createInputLog(files: FileSystem, roots: readonly string[]): InputLog {
  const innermostFirst = roots.toSorted((left, right) => right.length - left.length);
  let current: Set<Input> | undefined;
  const freshShared: Input[] = [];

  function noter(kind: InputKind): (path: string) => void {
    const known = new Map<string, Input>();
    const classify = (path: string): Input => {
      const root = kind === "link" ? undefined : innermostFirst.find((each) => isInside(each, path));
      const own = root && ownInputAt(root, path, kind === "listing");
      if (own) return own;
      // That a file was missing throughout is otherwise judged by its folder, which may be as busy as /tmp.
      const isAbsent = kind !== "link" && !root && !files.stat(path);
      freshShared.push(`${isAbsent ? "absent" : kind} ${path}`);
      return "";
    };
    return (path) => {
      const input = getOrCompute(known, path, () => classify(path));
      if (input !== "") current?.add(input);
    };
  }

  function into<Result>(inputs: Set<Input> | undefined, work: () => Result): Result {
    const outer = current;
    current = inputs;
    try {
      return work();
    } finally {
      current = outer;
    }
  }

  return {
    roots,
    noteFile: noter("file"),
    noteListing: noter("listing"),
    noteLink: noter("link"),
    note: (kind, path) => void current?.add(`${kind} ${path}`),
    unnoted: (work) => into(undefined, work),
    shared(work) {
      const inputs = new Set<Input>();
      const result = into(inputs, work);
      freshShared.push(...inputs);
      return result;
    },
    lazy(compute) {
      const inputs = new Set<Input>();
      const result = lazy(() => into(inputs, compute));
      return () => {
        const computed = result();
        for (const input of inputs) current?.add(input);
        return computed;
      };
    },
    async record(work) {
      const inputs = (current = new Set<Input>());
      try {
        return { result: await work(), inputs: [...inputs], sharedInputs: freshShared.splice(0) };
      } finally {
        current = undefined;
      }
    },
  };
}

/** The same host, with every look at the outside noted. */
export function hostWithLog(host: Host, log: InputLog): Host {
  if (log === NO_LOG) return host;
  const { files, processes, http } = host;
  const noting =
    <Argument, Result>(note: (argument: Argument) => void, look: (argument: Argument) => Result) =>
    (argument: Argument): Result => {
      note(argument);
      return look(argument);
    };
  const noteOutside = (): void => log.note("outside", "");
  return {
    ...host,
    files: {
      ...files,
      read: noting(log.noteFile, files.read),
      readChunks: noting(log.noteFile, files.readChunks),
      stat: noting(log.noteFile, files.stat),
      list: noting(log.noteListing, files.list),
      realPath: noting(log.noteLink, files.realPath),
      readLink: noting(log.noteLink, files.readLink),
    },
    processes: { run: noting(noteOutside, processes.run) },
    http: { get: noting(noteOutside, http.get) },
    now() {
      noteOutside();
      return host.now();
    },
  };
}
