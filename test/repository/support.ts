import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Host } from "../../server/src/host/host";
import { nodeFiles } from "../../server/src/host/node-files";
import { parentOf } from "../../server/src/base/paths";
import type { Settings } from "../../server/src/repository/settings";
import { createWorkspace, type Workspace } from "../../server/src/repository/workspace";
import { temporaryFolder } from "../support/cli";
import { memoryHost, type Files } from "../support/memory-host";

export const under = (root: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${root}/${path}`, content]));

/** The files of a repository named after its folder. */
export const repositoryAt = (root: string, masters = "", files: Files = {}): Files =>
  under(root, {
    "metadata/layout.conf": `masters = ${masters}\nthin-manifests = true\n`,
    "profiles/repo_name": `${root.split("/").at(-1)}\n`,
    ...files,
  });

export const ebuild = (body = "") => `EAPI=8\nSLOT=0\n${body}\n`;

export const workspaceOf = (files: Files, settings: Partial<Settings> = {}, host: Partial<Host> = {}) =>
  createWorkspace(memoryHost(files, host), settings);

/** On the real disk, which has symbolic links. Paths, and the system's root, start at `top`. */
export function workspaceOnDisk(files: Files, links: Record<string, string> = {}) {
  const top = temporaryFolder(files);
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(top, path)), { recursive: true });
    symlinkSync(target, join(top, path));
  }
  return { top, workspace: workspaceOf({}, { root: top }, { files: nodeFiles }) };
}

/** Writes or removes files, and tells the workspace of `reported`. */
export function changeDisk(
  workspace: Workspace,
  changes: Record<string, string | Uint8Array | undefined>,
  reported = Object.keys(changes),
) {
  const { files } = workspace.host;
  for (const [path, content] of Object.entries(changes)) {
    files.makeDirectory(parentOf(path));
    if (content === undefined) files.remove(path);
    else files.write(path, Buffer.from(content));
  }
  workspace.filesChanged(reported);
}

export const quietJob = { progress: () => undefined };
