import { baseName, joinPath, parentOf, relativePath } from "../../base/paths";
import { findEapi, type Eapi } from "../../pms/eapi";
import type { FileView } from "../file-cache";
import { fieldsOf, readLines } from "../line-files";
import type { Repository } from "../repository";
import type { Workspace } from "../workspace";

/** Each of these may also be a folder of files. */
const LISTS = {
  "package.mask": "masks",
  "package.unmask": "masks",
  "package.deprecated": "masks",
  "package.use": "package-flags",
  "package.use.mask": "package-flags",
  "package.use.force": "package-flags",
  "package.use.stable": "package-flags",
  "package.use.stable.mask": "package-flags",
  "package.use.stable.force": "package-flags",
  "package.keywords": "package-keywords",
  "package.accept_keywords": "package-keywords",
  "package.license": "package-licenses",
  "package.env": "package-words",
  "package.bashrc": "package-words",
  "package.properties": "package-words",
  "package.accept_restrict": "package-words",
  "package.provided": "provided",
  "use.mask": "flags",
  "use.force": "flags",
  "use.stable": "flags",
  "use.stable.mask": "flags",
  "use.stable.force": "flags",
  "make.conf": "variables",
} as const;

const OF_A_PROFILE = {
  packages: "packages",
  "make.defaults": "variables",
  parent: "parent",
  deprecated: "deprecated",
  eapi: "eapi",
} as const;

/** These count only in `profiles` itself. */
const OF_THE_TOP = {
  "profiles.desc": "profiles",
  "arches.desc": "arch-statuses",
  "arch.list": "arches",
  categories: "categories",
  license_groups: "license-groups",
  "use.desc": "descriptions",
} as const;

type Formats = typeof LISTS & typeof OF_A_PROFILE & typeof OF_THE_TOP;
export type ProfileFormat = Formats[keyof Formats] | "updates" | "layout";
export type ProfileFileName = keyof Formats | "updates" | "desc" | "layout.conf";

/** A file of `profiles/` or of `etc/portage`, or layout.conf. */
export interface ProfileFile {
  /** Such as `package.use`, also for a file in a folder of that name. */
  readonly name: ProfileFileName;
  readonly format: ProfileFormat;
  /** The folder that holds `name`. */
  readonly directory: string;
  /** Undefined for a user's file, which may speak of any repository. */
  readonly repository: Repository | undefined;
}

export const PROFILE_STATUSES = ["stable", "dev", "exp"];
export const ARCH_STATUSES = ["stable", "transitional", "testing"];

/** No other path can be one. */
export const PROFILE_PATH = /\/profiles\/|\/etc\/portage\/|\/metadata\/layout\.conf$/;

/** Scripts and patches, under names of the user's choice. */
const NOT_CONFIGURATION = /^(env|patches|savedconfig|sets|bashrc)\//;

export function profileFileAt(workspace: Workspace, path: string): ProfileFile | undefined {
  if (!PROFILE_PATH.test(path) || /^\.|~$/.test(baseName(path))) return undefined;
  const repository = workspace.repositoryOf(parentOf(path));
  const inRepository = repository && relativePath(repository.root, path);
  if (inRepository === "metadata/layout.conf") {
    return { name: "layout.conf", format: "layout", directory: parentOf(path), repository };
  }
  if (repository && inRepository?.startsWith("profiles/")) {
    const file = fileBelow(joinPath(repository.root, "profiles"), inRepository.slice("profiles/".length));
    return file && { ...file, repository };
  }
  const [, top, rest = ""] = /^(.*\/etc\/portage)\/(.+)$/.exec(path) ?? [];
  const file = top === undefined || NOT_CONFIGURATION.test(rest) ? undefined : fileBelow(top, rest);
  return file && { ...file, repository: undefined };
}

function isIn<Table extends object>(table: Table, name: string): name is string & keyof Table {
  return Object.hasOwn(table, name);
}

/** Whether a folder of this name holds the parts of one file, and so is no profile. */
export function isListName(name: string): name is keyof typeof LISTS {
  return isIn(LISTS, name);
}

function fileBelow(top: string, path: string): Omit<ProfileFile, "repository"> | undefined {
  const parts = path.split("/");
  const list = parts.find(isListName);
  if (list)
    return { name: list, format: LISTS[list], directory: joinPath(top, ...parts.slice(0, parts.indexOf(list))) };
  if (/^updates\/[^/]+$/.test(path)) return { name: "updates", format: "updates", directory: top };
  if (/^desc\/[^/]+\.desc$/.test(path)) return { name: "desc", format: "descriptions", directory: top };
  if (isIn(OF_THE_TOP, path)) return { name: path, format: OF_THE_TOP[path], directory: top };
  const name = baseName(path);
  if (!isIn(OF_A_PROFILE, name)) return undefined;
  return { name, format: OF_A_PROFILE[name], directory: joinPath(top, ...parts.slice(0, -1)) };
}

/** The EAPI of the files in one folder of `repository`'s profiles. Undefined when it names one that is unknown. */
export function profileEapiOf(view: FileView, { root, layout }: Repository, directory: string): Eapi | undefined {
  const writtenIn = (folder: string) => readLines(view, joinPath(folder, "eapi")).flatMap(fieldsOf)[0];
  const own = writtenIn(directory);
  if (own !== undefined) return findEapi(own);
  const top = findEapi(writtenIn(joinPath(root, "profiles")) ?? "");
  return !top || top.defaultProfileEapi ? top : findEapi(layout.words("profile_eapi_when_unspecified")?.[0] ?? "");
}
