// What a project's own code asks of the system, which its metadata cannot say.

import { packageFoldersOf } from "./packages";
import type { Project } from "./project";
import { readPythonModule } from "./python-module";
import { isInTestFolder } from "./tests/imports";

/** Standard modules that dev-lang/python builds only under a USE flag that may well be off. */
const FLAG_OF_MODULE: ReadonlyMap<string, string> = new Map([
  ["curses", "ncurses"],
  ["sqlite3", "sqlite"],
  ["tkinter", "tk"],
]);
const MENTIONS_FLAGGED_MODULE = new RegExp([...FLAG_OF_MODULE.keys()].join("|"));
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

/** For PYTHON_REQ_USE. A module deeper in a package is usually one backend among several. */
export function interpreterFlagsOf(project: Project): string[] {
  const flags = ownModulesOf(project).flatMap(({ path, depth }) => {
    const text = depth === 1 ? (project.tree.read(path) ?? "") : "";
    const { imports } = readPythonModule(MENTIONS_FLAGGED_MODULE.test(text) ? text : "");
    return imports.flatMap(({ module, urgency }) =>
      urgency === "load" ? (FLAG_OF_MODULE.get(module.replace(/\..*/, "")) ?? []) : [],
    );
  });
  return [...new Set(flags)].sort();
}

/** A module that opens a shared library through ctypes or CFFI. */
export function libraryLoaderOf(project: Project): string | undefined {
  const paths = ownModulesOf(project).map(({ path }) => path);
  return paths.find((path) => !FOR_ANOTHER_SYSTEM.test(path) && LOADS_LIBRARY.test(project.tree.read(path) ?? ""));
}
