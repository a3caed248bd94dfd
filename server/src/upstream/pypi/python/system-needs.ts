// What a project's own code asks of the system, which its metadata cannot say.

import { packageFoldersOf } from "./packages";
import type { Project } from "./project";
import { readPythonModule, topOf } from "./python-module";
import { nameIn } from "./requirements";
import { isInTestFolder } from "./tests/imports";

/** Standard modules that dev-lang/python builds only under a USE flag that may well be off. */
const FLAG_OF_MODULE: ReadonlyMap<string, string> = new Map([
  ["curses", "ncurses"],
  ["sqlite3", "sqlite"],
  ["tkinter", "tk"],
]);
/** Gone since Python 3.12 or 3.13. */
const REMOVED_MODULES =
  "aifc asynchat asyncore audioop cgi cgitb crypt imghdr imp lib2to3 nntplib pipes smtpd sndhdr telnetlib uu xdrlib".split(
    " ",
  );
/** The C library is always there, and Windows' libraries are never loaded. */
const LOADS_LIBRARY =
  /\b(?:find_library|CDLL|cdll\.LoadLibrary|ffi\.dlopen)\(\s*(?!\s|None|(?:ctypes\.)?(?:util\.)?find_library|["'](?:(?:lib)?(?:c|m|rt|dl|pthread)\b|msvcr|[^"'\n]*(?:32|\.dll|\.dylib|\.framework)))/;
const FOR_ANOTHER_SYSTEM = /[/_](?:mac(?:os)?|osx|darwin|win(?:dows|32)?|cygwin)[/_.]/i;

function ownModulesOf(project: Project): { path: string; depth: number }[] {
  return packageFoldersOf(project).flatMap((folder) =>
    project.tree.paths
      .filter((path) => path.startsWith(`${folder}/`) && path.endsWith(".py") && !isInTestFolder(path))
      .map((path) => ({ path, depth: path.slice(folder.length).split("/").length - 1 })),
  );
}

/** Those of `names` that the package imports as it loads. A module deeper in it is usually one backend among several. */
function importedAmong(project: Project, names: readonly string[]): string[] {
  const imported = ownModulesOf(project).flatMap(({ path, depth }) => {
    const text = depth === 1 ? (project.tree.read(path) ?? "") : "";
    const { imports } = readPythonModule(names.some((name) => text.includes(name)) ? text : "");
    return imports.flatMap(({ module, urgency }) => (urgency === "load" ? topOf(module) : []));
  });
  return names.filter((name) => imported.includes(name));
}

/** For PYTHON_REQ_USE. */
export function interpreterFlagsOf(project: Project): string[] {
  return importedAmong(project, [...FLAG_OF_MODULE.keys()]).flatMap((name) => FLAG_OF_MODULE.get(name) ?? []);
}

/** Former standard modules that the package imports, unless it requires a project that brings them back. */
export function removedModulesOf(project: Project): string[] {
  const words = (project.metadata.requirements ?? []).flatMap((line) => nameIn(line).split("-"));
  return importedAmong(project, REMOVED_MODULES).filter((name) => !words.some((word) => word.endsWith(name)));
}

/** The strings in the modules that speak of libraries, among which are the names of those that are loaded. */
export function possibleLibrariesOf(project: Project): string[] {
  return ownModulesOf(project).flatMap(({ path }) => {
    const text = FOR_ANOTHER_SYSTEM.test(path) ? "" : (project.tree.read(path) ?? "");
    const strings = /_library\(|CDLL\(|LoadLibrary\(|dlopen\(/.test(text)
      ? text.matchAll(/["']([\w.-]{3,30})["']/g)
      : [];
    return [...strings].map(([, name = ""]) => name);
  });
}

/** A module that opens a shared library through ctypes or CFFI. */
export function libraryLoaderOf(project: Project): string | undefined {
  const paths = ownModulesOf(project).map(({ path }) => path);
  return paths.find((path) => !FOR_ANOTHER_SYSTEM.test(path) && LOADS_LIBRARY.test(project.tree.read(path) ?? ""));
}
