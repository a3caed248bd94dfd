import { notesOf, type Note } from "../../drafting/notes";
import type { Sources } from "../archive/sources";
import { featuresRequiredBy } from "../undeclared";

/** What becomes of a package's files. Paths are relative to its folder. */
export interface Files {
  /** The Lisp files at the top that are installed. */
  readonly libraries: readonly string[];
  /** The other Lisp files there, which the eclass would compile. */
  readonly removed: readonly string[];
  /** The libraries that need a package which is optional. */
  readonly uncompiled: readonly string[];
  /** False if every library asks not to be compiled. */
  readonly isCompiled: boolean;
  /** It uses cl-lib's macros without requiring them, which works where package.el compiles it. */
  readonly assumesClLib: boolean;
  readonly hasAutoloads: boolean;
  /** The default src_test would run a target of its Makefile, which is written for a checkout. */
  readonly hasTestTarget: boolean;
  readonly manuals: readonly string[];
  readonly docs: readonly string[];
  /** Files and folders at the top. A package finds them beside its libraries. */
  readonly data: readonly string[];
  /** Those in `data` that are run. */
  readonly scripts: readonly string[];
  readonly notes: readonly Note[];
}

const TEST_FILE = /(?:^|-)tests?(?:-[\w-]+)?\.el$/;
const TEST_FORM = /^\((?:ert-deftest|describe|require '(?:ert|buttercup))[\s)]/m;
const TEST_FOLDER = /^(?:test(?:s|ing|case|-?data|-files)?|features)$/;
const MANUAL = /\.info(?:-\d+)?$/;
const DOC = /^(?:README|NEWS|CHANGE|AUTHORS|THANKS|TODO|HISTORY|FAQ)|\.(?:md|markdown|org|rst|adoc)$/i;
/** These are for the package's developers, unless its code names them. */
const NOT_DATA = [
  /^(?:\.|COPYING|(?:UN)?LICEN[CS]E|INSTALL|CONTRIBUT|HACKING|README-elpa$)/i,
  /^(?:(?:GNU)?[MmRr]akefile.*|Cask|Eask|Eldev|Project\.ede|autogen\.sh|configure\.\w+|run-t\w+.*\.sh)$/,
  /^(?:admin|benchmarks?|dev|docs?|gif-examples|screenshots?|screencasts?|targets|texi)$/,
  /\.(?:texi(?:nfo)?|mk|elc|gif|png|jpe?g|pdf|html)$/,
];
const CL_MACRO = /\(cl-(?:def(?:struct|un|macro|subst)|loop|e?case|destructuring-bind|flet|labels|letf|incf|pushnew)\s/;
const NATIVE_SOURCE = /\.(?:c|cc|cpp|rs|go|adb|java)$/;
/** A name that a variable split at spaces can hold. */
const PLAIN_NAME = /^[\w@][\w+.@-]*$/;

/** `undeclared` are packages that its files require and that it does not depend on. */
export function filesOf({ name, tree }: Sources, pn: string, undeclared: readonly string[] = []): Files {
  const textOf = (path: string) => tree.read(path) ?? "";
  const lisp = tree.paths.filter((path) => /^[^./][^/]*\.el$/.test(path)).sort();
  const isRequired = (path: string) =>
    lisp.some((other) => !TEST_FILE.test(other) && textOf(other).includes(`(require '${path.slice(0, -3)})`));
  const isTest = (path: string) =>
    path !== `${name}.el` &&
    TEST_FILE.test(path) &&
    TEST_FORM.test(textOf(path)) &&
    !hasCookie(textOf(path)) &&
    !isRequired(path);
  const generated = [`${name}-pkg.el`, `${name}-autoloads.el`, `${pn}-autoloads.el`];
  const removed = lisp.filter((path) => PLAIN_NAME.test(path) && (generated.includes(path) || isTest(path)));
  const libraries = lisp.filter((path) => !removed.includes(path));

  const needsMore = new Set(undeclared);
  for (const feature of undeclared.length > 0 ? needsMore : []) {
    for (const path of libraries)
      if (featuresRequiredBy(textOf(path)).includes(feature)) needsMore.add(path.slice(0, -3));
  }
  const uncompiled = needsMore.has(name) ? [] : libraries.filter((path) => needsMore.has(path.slice(0, -3)));
  const compiled = libraries.filter((path) => !uncompiled.includes(path));

  const code = libraries
    .map(textOf)
    .join("\n")
    .replace(/^[ \t]*;.*/gm, "");
  const isNamed = (entry: string) => [`"${entry}"`, `"${entry}/`, `/${entry}"`].some((form) => code.includes(form));
  const topOf = (path: string) => path.split("/")[0] ?? "";
  const paths = tree.paths.filter((path) => !TEST_FOLDER.test(topOf(path)) || code.includes(`"${topOf(path)}/`)).sort();
  const entries = [...new Set(paths.map(topOf))].filter(
    (entry) => !lisp.includes(entry) && !MANUAL.test(entry) && !(entry === "dir" && paths.includes(entry)),
  );
  const isForDevelopers = (entry: string) => NOT_DATA.some((pattern) => pattern.test(entry));
  const docs = entries.filter(
    (entry) => paths.includes(entry) && DOC.test(entry) && PLAIN_NAME.test(entry) && !isForDevelopers(entry),
  );
  const data = entries.filter((entry) =>
    isForDevelopers(entry) || DOC.test(entry) ? /^[^.]/.test(entry) && isNamed(entry) : true,
  );
  const installed = paths.filter((path) => data.includes(topOf(path)));

  const messages = [
    needsMore.has(name) &&
      `the package loads ${undeclared.join(", ")}, which upstream does not declare; add the dependency`,
    libraries.length === 0 && "the package has no Lisp file at its top; compile and install its files by hand",
    installed.some((path) => NATIVE_SOURCE.test(path)) &&
      "the package has sources in another language, which are installed but not built",
  ];
  return {
    libraries,
    removed,
    uncompiled,
    isCompiled: compiled.some((path) => !isNeverCompiled(textOf(path))),
    assumesClLib: CL_MACRO.test(code) && !/\(require 'cl(?:-lib|-macs)?\)/.test(code),
    hasAutoloads: libraries.some((path) => hasCookie(textOf(path))) || code.includes(`'${name}-autoloads`),
    hasTestTarget: ["GNUmakefile", "Makefile", "makefile"].some((path) => /^(?:check|test)\s*:/m.test(textOf(path))),
    manuals: paths.filter((path) => MANUAL.test(path)),
    docs,
    data,
    scripts: installed.filter((path) => textOf(path).startsWith("#!")),
    notes: notesOf(messages, "src_compile"),
  };
}

function hasCookie(text: string): boolean {
  return /^;;;###autoload/m.test(text);
}

/** Emacs reads a file's variables from its first line and its last 3000 characters. */
function isNeverCompiled(text: string): boolean {
  return /^.*-\*-.*no-byte-compile: *t\b/.test(text) || /^;+\s*no-byte-compile: *t\b/m.test(text.slice(-3000));
}
