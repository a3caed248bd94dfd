import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { evaluateTask } from "../../server/src/analysis/metadata";
import { cpvOfPath, ebuildsOf, openWorkspace, writeFiles, type Checkouts } from "./checkouts";

/** Copies of a repository and its master that pkgcheck, pmaint and pkgdev can work on. They write into what they read. */
export interface PkgcoreCopies extends Checkouts {
  /** What comes before the subcommand. */
  readonly options: readonly string[];
  /** Keeps the tools' caches in the same folder, and the user's settings out. */
  readonly env: NodeJS.ProcessEnv;
  /** The ebuilds that the copy of the repository lacks, as `category/package/file`. */
  readonly leftOut: readonly string[];
}

export interface PkgcoreSetup extends Checkouts {
  /** As `category/package`. */
  readonly leaveOut?: readonly string[];
}

export function copyRepository(from: string, to: string): void {
  const unwanted = [join(from, ".git"), join(from, "metadata/md5-cache")];
  cpSync(from, to, { recursive: true, verbatimSymlinks: true, filter: (path) => !unwanted.includes(path) });
}

/** The copies have a full md5-cache. A folder that an earlier call filled from the same checkouts is used again. */
export async function copyForPkgcore(setup: PkgcoreSetup, folder: string): Promise<PkgcoreCopies> {
  const copies = { root: join(folder, "repository"), master: setup.master && join(folder, "master") };
  const [record, sources] = [join(folder, "sources"), `${setup.root}\n${setup.master ?? ""}\n`];
  if (!existsSync(record) || readFileSync(record, "utf8") !== sources) {
    if (existsSync(folder) && readdirSync(folder).length > 0)
      throw new Error(`${folder} is not empty, and holds no copies of these repositories.`);
    copyRepository(setup.root, copies.root);
    if (setup.master && copies.master) copyRepository(setup.master, copies.master);
    configure(copies, join(folder, "config"));
    await writeMetadataCache(copies);
    writeFiles(folder, { sources });
  }
  for (const name of setup.leaveOut ?? []) {
    if (!/^[\w+-]+\/[\w+-]+$/.test(name) || !existsSync(join(setup.root, name)))
      throw new Error(`${name} is not a package of ${setup.root}.`);
    rmSync(join(copies.root, name), { recursive: true, force: true });
  }
  return {
    ...copies,
    options: ["--config", join(folder, "config")],
    env: { XDG_CACHE_HOME: join(folder, "cache"), XDG_CONFIG_HOME: join(folder, "config") },
    leftOut: ebuildsOf(setup.root).filter((ebuild) => !existsSync(join(copies.root, ebuild))),
  };
}

/** Writes a folder like /etc/portage. pkgcore finds a master only by the name that layout.conf gives it. */
export function configure({ root, master }: Checkouts, folder: string): void {
  const repository = openWorkspace(master).repositoryOf(root);
  if (!repository) throw new Error(`${root} is not a repository.`);
  const baseName = master ? (repository.layout.masters?.[0] ?? "gentoo") : repository.name;
  const base = master ?? root;
  if (master) writeFiles(master, { "profiles/repo_name": `${baseName}\n` });
  const overlay = master ? `[${repository.name}]\nlocation = ${root}\n` : "";
  writeFiles(folder, {
    "repos.conf": `[DEFAULT]\nmain-repo = ${baseName}\n[${baseName}]\nlocation = ${base}\n${overlay}`,
    "make.conf": "",
  });
  symlinkSync(join(base, "profiles/base"), join(folder, "make.profile"));
}

/**
 * From ebuildkit's metadata, since `pmaint regen` takes many minutes. An ebuild that needs a missing eclass is removed:
 * it can have no entry, so pkgcheck would source it again in every scan.
 */
async function writeMetadataCache({ root, master }: Checkouts): Promise<void> {
  const workspace = openWorkspace(master);
  const md5 = (path: string) => createHash("md5").update(readFileSync(path)).digest("hex");
  for (const tree of master ? [root, master] : [root]) {
    mkdirSync(join(tree, "metadata/md5-cache"), { recursive: true });
    const eclassPaths = workspace.repositoryOf(tree)?.eclassPaths() ?? [];
    const digests = new Map([...eclassPaths].map(([name, path]) => [name, md5(path)]));
    for (const path of ebuildsOf(tree).map((ebuild) => join(tree, ebuild))) {
      const metadata = await evaluateTask.run(workspace, path);
      if (!metadata || metadata.unknown.length > 0) {
        rmSync(path);
        if (!readdirSync(dirname(path)).some((name) => name.endsWith(".ebuild")))
          rmSync(dirname(path), { recursive: true });
      } else if (metadata.failure === undefined) {
        const _eclasses_ = metadata.eclasses.map((name) => `${name}\t${digests.get(name)}`).join("\t");
        const entries = Object.entries({ ...metadata.values, _eclasses_, _md5_: md5(path) });
        const text = entries.map(([key, value]) => (value ? `${key}=${value}\n` : "")).join("");
        writeFiles(tree, { [`metadata/md5-cache/${cpvOfPath(path)}`]: text });
      }
    }
  }
}
