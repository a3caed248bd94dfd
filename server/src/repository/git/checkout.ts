import { UserError } from "../../base/errors";
import { ancestorsOf, joinPath, parentOf, resolvePath } from "../../base/paths";
import type { Host, ProcessRequest, ProcessResult } from "../../host/host";
import type { Workspace } from "../workspace";

export const GIT_ENVIRONMENT = {
  GIT_TERMINAL_PROMPT: "0",
  LC_ALL: "C",
  // An editor that git started has these, and they would turn each command on the user's own repository.
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
};

/** A checkout's configuration can name programs, and reading must start none of them. */
const INERT_OPTIONS = ["--no-pager", "--no-optional-locks", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"];

/** A partial clone would fetch a missing object, through a program of the configuration's choice. */
const NO_FETCHING = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none" };

type Extras = Pick<ProcessRequest, "input" | "isBinary" | "environment">;

/** Read-only access to the git repository that holds a folder. Git's paths are relative to that folder. */
export interface Checkout {
  readonly root: string;
  /** What git inherits. */
  readonly environment: Host["environment"];
  /** Git's output. Throws a `UserError` with git's words when it fails. */
  read(args: readonly string[], extras?: Extras): Promise<string>;
  /** The trimmed output, or undefined when git fails, as it does for a name or a setting that is not there. */
  ask(args: readonly string[]): Promise<string | undefined>;
}

export interface CheckoutOptions {
  readonly signal?: AbortSignal | undefined;
  /** The hooks of `git commit --all` are given an index of their own, in GIT_INDEX_FILE. */
  readonly indexFile?: string | undefined;
}

export function openCheckout(workspace: Workspace, root: string, options: CheckoutOptions = {}): Checkout {
  const { host } = workspace;
  if (!gitDirectoryOf(workspace, root)) throw new UserError(`${root} is not in a git repository.`);
  const run = (args: readonly string[], extras: Extras = {}): Promise<ProcessResult> =>
    host.processes.run({
      ...extras,
      program: "git",
      args: ["-C", root, ...INERT_OPTIONS, ...args],
      // Windows looks for a program in the working directory first.
      directory: host.installDirectory,
      environment: { ...GIT_ENVIRONMENT, ...NO_FETCHING, GIT_INDEX_FILE: options.indexFile, ...extras.environment },
      signal: options.signal,
    });
  return {
    root,
    environment: host.environment,
    async read(args, extras) {
      const { status, stdout, stderr } = await run(args, extras);
      if (status === 0) return stdout;
      throw new UserError(`git ${args[0]} failed in ${root}. Git says: ${stderr.trim().replace(/\s+/g, " ")}`);
    },
    async ask(args) {
      const { status, stdout } = await run(args);
      return status === 0 ? stdout.trim() : undefined;
    },
  };
}

/** The folder with HEAD and the index. In a linked work tree `.git` is a file that names it. */
export function gitDirectoryOf(workspace: Workspace, directory: string): string | undefined {
  const dotGit = ancestorsOf(directory)
    .map((folder) => joinPath(folder, ".git"))
    .find((path) => workspace.host.files.stat(path));
  const link = dotGit && /^gitdir: (.+)/.exec(workspace.readSource(dotGit)?.text ?? "")?.[1];
  return dotGit && link ? resolvePath(parentOf(dotGit), link) : dotGit;
}

/** Undefined when `name` is no commit. */
export function commitNamed(git: Checkout, name: string): Promise<string | undefined> {
  return git.ask(["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`]);
}

/** HEAD, or the empty tree before the first commit. */
export async function headOf(git: Checkout): Promise<string> {
  return (await commitNamed(git, "HEAD")) ?? (await git.read(["hash-object", "-t", "tree", "--stdin"])).trim();
}

/** The bytes of each object, exactly as stored. */
export async function readObjects(git: Checkout, ids: readonly string[]): Promise<Map<string, Uint8Array>> {
  const objects = new Map<string, Uint8Array>();
  const wanted = [...new Set(ids)];
  if (wanted.length === 0) return objects;
  const output = await git.read(["cat-file", "--batch"], { input: `${wanted.join("\n")}\n`, isBinary: true });
  let offset = 0;
  for (const id of wanted) {
    const start = output.indexOf("\n", offset) + 1;
    const size = Number(output.slice(offset, start).split(" ")[2]);
    if (Number.isNaN(size)) throw new UserError(`The clone at ${git.root} lacks the object ${id}. Use a full clone.`);
    objects.set(id, Buffer.from(output.slice(start, start + size), "latin1"));
    offset = start + size + 1;
  }
  return objects;
}
