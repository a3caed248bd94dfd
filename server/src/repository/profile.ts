import { UserError } from "../base/errors";
import { memoize } from "../base/lazy";
import { isInside, joinPath, parentOf, relativePath } from "../base/paths";
import type { FileView } from "./file-cache";
import { fieldsOf, readLines, wordsOf } from "./line-files";
import { profileStackOf } from "./profile-stack";
import {
  addToGroups,
  mergeLayers,
  readVariableLayers,
  stack,
  useMentionsIn,
  type Mention,
  type VariableLayers,
} from "./profile-variables";
import type { Repository } from "./repository";
import { settingPath, systemPath } from "./system";
import type { Workspace } from "./workspace";

const MAKE_PROFILE = ["etc/portage/make.profile", "etc/make.profile"];

export interface Profile {
  /** Such as `gentoo:default/linux/amd64/23.0`, or the folder when it is in no repository. */
  readonly name: string;
  /** Parents first, and the user's etc/portage/profile last. */
  readonly stack: readonly { readonly name: string; readonly directory: string }[];
  /** As Portage has them outside any package, sorted by name. */
  readonly variables: ReadonlyMap<string, string>;
  readonly maskedFlags: ReadonlySet<string>;
  readonly forcedFlags: ReadonlySet<string>;
  readonly layers: VariableLayers;
  readonly problems: readonly string[];
}

const activeProfiles = memoize<Repository, { profile?: Profile | undefined }>(() => ({}));

/** The profile of the `profile` setting, else the system's. Undefined on a machine that has none. */
export function activeProfile(workspace: Workspace, repository: Repository): Profile | undefined {
  const known = activeProfiles(repository);
  if (!("profile" in known)) {
    const repositories = [...repository.lineage, ...workspace.systemRepositories()];
    const start = findProfile(workspace, repositories, workspace.settings.profile);
    known.profile = start === undefined ? undefined : readProfile(workspace, repositories, start);
  }
  return known.profile;
}

/** `wanted` is a name, `repository:name` or a folder; empty for the system's. Throws when there is no such profile. */
export function loadProfile(workspace: Workspace, repositories: readonly Repository[], wanted: string): Profile {
  const start = findProfile(workspace, repositories, wanted);
  if (start !== undefined) return readProfile(workspace, repositories, start);
  const searched = repositories.map(({ name }) => `::${name}`).join(", ") || "any repository";
  if (wanted !== "") throw new UserError(`There is no profile ${wanted}: it is not a folder, nor in ${searched}.`);
  throw new UserError(
    `${joinPath(workspace.systemRoot, MAKE_PROFILE[0] ?? "")} does not lead to a profile. ` +
      "Name one, such as default/linux/amd64/23.0, or give the root of a Gentoo system.",
  );
}

export function hasSystemProfile(workspace: Workspace): boolean {
  return findProfile(workspace, [], "") !== undefined;
}

function findProfile(workspace: Workspace, repositories: readonly Repository[], wanted: string): string | undefined {
  const { host, systemRoot } = workspace;
  const [, repositoryName, name = wanted] = /^([\w-]{2,}):(.+)$/.exec(wanted) ?? [];
  const named = repositories
    .filter(({ names }) => repositoryName === undefined || names.includes(repositoryName))
    .map(({ root }) => joinPath(root, "profiles", name));
  const system = MAKE_PROFILE.map((path) => joinPath(systemRoot, path)).map((path) => {
    // An absolute link in a chroot means a place in that chroot.
    const target = host.files.readLink(path);
    return target?.startsWith("/") ? [systemPath(systemRoot, target), path] : path;
  });
  const places = wanted === "" ? system.flat() : [...named, settingPath(workspace, wanted)];
  return places.map((path) => realFolder(workspace, path)).find(Boolean);
}

// `..` in a parent file starts from where the folder really is.
function realFolder({ host }: Workspace, path: string): string | undefined {
  return host.files.stat(path)?.kind === "directory" ? host.files.realPath(path) : undefined;
}

function readProfile(workspace: Workspace, known: readonly Repository[], start: string): Profile {
  const owner = workspace.repositoryOf(parentOf(start));
  const repositories = [...known, ...(owner?.lineage ?? [])].map(({ root, names }) => ({
    root: realFolder(workspace, root) ?? root,
    names,
  }));
  const resolve = (path: string) =>
    realFolder(workspace, systemPath(workspace.systemRoot, path)) ?? realFolder(workspace, path);
  const userProfile = realFolder(workspace, joinPath(workspace.systemRoot, "etc/portage/profile"));
  const stacks = [start, ...(userProfile ? [userProfile] : [])].map((directory) =>
    profileStackOf(workspace, directory, repositories, resolve),
  );
  const directories = stacks.flatMap((each) => each.directories);
  const nameOf = (directory: string) => {
    const home = repositories.find(({ root }) => isInside(joinPath(root, "profiles"), directory));
    return home ? `${home.names[0]}:${relativePath(joinPath(home.root, "profiles"), directory)}` : directory;
  };
  const flagsIn = (file: string) =>
    stack(directories.flatMap((directory) => readFlagList(workspace, joinPath(directory, file))));
  const layers = readVariableLayers(workspace, directories);
  const maskedFlags = flagsIn("use.mask");
  const forcedFlags = flagsIn("use.force");
  const variables = withFinalUse(layers, maskedFlags, forcedFlags);
  return {
    name: nameOf(start),
    stack: directories.map((directory) => ({ name: nameOf(directory), directory })),
    variables: new Map([...variables].sort(([left], [right]) => (left < right ? -1 : 1))),
    maskedFlags,
    forcedFlags,
    layers,
    problems: [...stacks.flatMap(({ problems }) => problems), ...layers.problems],
  };
}

export function readFlagList(view: FileView, path: string): Mention[] {
  return readLines(view, path).flatMap((line) => fieldsOf(line).map((word) => ({ word, path: line.path })));
}

/** USE after masks and forces, and each USE_EXPAND variable as those flags leave it. */
function withFinalUse(layers: VariableLayers, masked: Set<string>, forced: Set<string>): Map<string, string> {
  const variables = mergeLayers(layers);
  const mentioned = stack([
    // FEATURES=test turns on the flag of that name, more weakly than any USE.
    ...(wordsOf(variables.get("FEATURES")).includes("test") ? [{ word: "test" }] : []),
    ...layers.defaults.flatMap((layer) => useMentionsIn(layer, variables, false)),
    ...useMentionsIn(layers.conf, variables, true),
  ]);
  const enabled = new Set([...mentioned, ...forced, ...wordsOf(variables.get("ARCH"))]);
  const use = [...enabled].filter((flag) => !masked.has(flag)).sort();
  variables.set("USE", use.join(" "));
  const groups = wordsOf(variables.get("USE_EXPAND"));
  const members = new Map(groups.map((group): [string, string[]] => [`${group.toLowerCase()}_`, []]));
  for (const flag of use) addToGroups(members, flag);
  for (const group of groups) {
    const prefix = `${group.toLowerCase()}_`;
    const values = new Set(members.get(prefix)?.map((flag) => flag.slice(prefix.length)));
    const written = wordsOf(variables.get(group)).filter((value) => values.has(value));
    if (values.size > 0 || variables.has(group)) variables.set(group, [...new Set([...written, ...values])].join(" "));
  }
  return variables;
}
