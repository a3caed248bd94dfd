/** Everything outside the process. Paths are absolute, with forward slashes on every platform. */
export interface Host {
  readonly files: FileSystem;
  readonly http: Http;
  /** The server that `http` asks in place of every host. */
  readonly standIn?: string;
  readonly processes: Processes;
  /** Without it, all work is done in this thread. */
  readonly threads?: Threads;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly homeDirectory: string;
  /** Where ebuildkit keeps what it can fetch or compute again. */
  readonly cacheDirectory: string;
  /** The folder of the running bundle, which also holds `python/`. */
  readonly installDirectory: string;
  now(): Date;
}

export type FileKind = "file" | "directory" | "other";

export interface DirectoryEntry {
  readonly name: string;
  /** Of the target, for a symbolic link; a broken link is "other". */
  readonly kind: FileKind;
  readonly isSymbolicLink: boolean;
}

export interface FileInfo {
  readonly kind: FileKind;
  readonly size: number;
  readonly modifiedMs: number;
  readonly isExecutable: boolean;
  /** When anything of it last changed. Unlike `modifiedMs`, no program can set it back. Only a real disk has these two. */
  readonly changedMs?: number;
  readonly inode?: number;
}

/** Reads never throw: what is missing or unreadable is undefined or empty. Writes throw. */
export interface FileSystem {
  read(path: string): Uint8Array | undefined;
  /** Sorted by name. */
  list(path: string): readonly DirectoryEntry[];
  /** Follows symbolic links. */
  stat(path: string): FileInfo | undefined;
  realPath(path: string): string | undefined;
  /** The target of a symbolic link, as written. */
  readLink(path: string): string | undefined;
  /** For files too large to hold in memory; throws if the file cannot be read. */
  readChunks(path: string): AsyncIterable<Uint8Array>;

  write(path: string, content: Uint8Array): void;
  writeChunks(path: string, content: AsyncIterable<Uint8Array>): Promise<void>;
  /** Creates missing parents too. */
  makeDirectory(path: string): void;
  /** Replaces the target in one step. */
  rename(from: string, to: string): void;
  /** Removes a file or a whole folder; a missing one is fine. */
  remove(path: string): void;
  /** False, with nothing changed, unless it is a real folder that is empty and can be removed. */
  removeIfEmpty(path: string): boolean;
  setExecutable(path: string, isExecutable: boolean): void;
}

export interface HttpRequest {
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** Such as `https_proxy`, for where the environment does not set them. */
  readonly variables?: Readonly<Record<string, string>>;
  /** Never through a proxy. */
  readonly isDirect?: boolean;
  /** Only the status and the headers are wanted, so the body may come back empty. */
  readonly skipsBody?: boolean;
}

export interface HttpResponse {
  readonly status: number;
  header(name: string): string | undefined;
  /** Each Set-Cookie header. */
  readonly cookies?: readonly string[];
  /** Read it or call `discard`, so that the connection is freed. */
  readonly body: AsyncIterable<Uint8Array>;
  discard(): Promise<void>;
}

export interface Http {
  /** One exchange, through the user's proxy. Any status resolves, and the body is exactly the bytes sent. */
  get(request: HttpRequest): Promise<HttpResponse>;
}

export interface ProcessRequest {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory?: string;
  /** Added to the host's environment; undefined removes a variable. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  readonly input?: string;
  /** Gives stdout as Latin-1, one character for each byte, in place of UTF-8. */
  readonly isBinary?: boolean;
  /** Keeps the input open, and takes each line of stdout instead of the result. */
  onLine?(line: string, send: (line: string) => void): void;
  /** Takes each line of stderr instead of the result. */
  onErrorLine?(line: string): void;
  /** Aborting kills the process and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ProcessResult {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Processes {
  /** Never through a shell. Rejects with a `UserError` when the program cannot be started. */
  run(request: ProcessRequest): Promise<ProcessResult>;
}

/** Worker threads that run the bundle's `worker.js`. What crosses must be plain data. */
export interface Threads {
  /** Sets the JavaScript engine up for a run of some seconds on every core, at a cost to one that lasts. */
  tuneForShortRun(): void;
  /** How many can work at once, this one included. */
  readonly count: number;
  /** A thread of the server is sparing with memory. */
  start(setup: unknown, isOfServer?: boolean): Thread;
}

export interface Thread {
  /** Messages are answered in order. Rejects if the thread dies. */
  ask(message: unknown): Promise<unknown>;
  stop(): void;
}
