import { textOf, textsOf } from "../../loose-data";
import { distributionName, normalizeName } from "./names";
import type { Project } from "./project";
import { readPythonConstants } from "./python-literals";

export interface SphinxDocs {
  readonly directory: string;
  /** The projects behind its extensions and theme. */
  readonly plugins: readonly string[];
  readonly usesAutodoc: boolean;
  /** False when conf.py computes its extensions, so that `plugins` may lack some. */
  readonly isCertain: boolean;
}

const BUILT_IN_THEMES =
  "alabaster default classic basic sphinxdoc scrolls agogo nature pyramid haiku traditional bizstyle";

/** Where the project's name is not the module's. */
const PROJECT_OF_MODULE: ReadonlyMap<string, string> = new Map([
  ["autoapi", "sphinx-autoapi"],
  ["notfound", "sphinx-notfound-page"],
  ["hoverxref", "sphinx-hoverxref"],
  ["sphinxarg", "sphinx-argparse"],
  ["flask", "pallets-sphinx-themes"],
  ["openstackdocs", "openstackdocstheme"],
]);

export function sphinxDocsOf({ tree, metadata }: Project): SphinxDocs | undefined {
  const [path] = tree.paths
    .filter((file) => /^(?:docs?|documentation)\/(?:[\w-]+\/)?conf\.py$/i.test(file))
    .sort((a, b) => a.length - b.length);
  const text = path && tree.read(path);
  if (path === undefined || text === undefined) return undefined;
  const constants = readPythonConstants(text);
  const extensions = constants.variable("extensions");
  // Even a computed list usually starts as a constant one.
  const opening = readPythonConstants(/^extensions = \[[^\]]*\]?/m.exec(text)?.[0] ?? "").variable("extensions");
  const theme = textOf(constants.variable("html_theme"));
  const localModules = new Set(tree.paths.flatMap((file) => file.replace(/\.py$/, "").split("/").slice(-2)));
  const modules = [
    ...textsOf(extensions ?? opening),
    ...(theme && !BUILT_IN_THEMES.split(" ").includes(theme) ? [theme] : []),
  ];
  const plugins = modules.flatMap((module) => {
    const [top = "", second] = module.split(".");
    if (top === "sphinx" || !/^[\w-]+$/.test(top) || top === distributionName(metadata.name ?? "")) return [];
    if (/^sphinx(?:contrib|ext|notes)$/.test(top) && second) return [normalizeName(`${top}-${second}`)];
    return localModules.has(top) ? [] : [PROJECT_OF_MODULE.get(top.toLowerCase()) ?? normalizeName(top)];
  });
  return {
    directory: path.slice(0, -"/conf.py".length),
    plugins: [...new Set(plugins)].filter((name) => /^[a-z0-9][a-z0-9-]*$/.test(name)).sort(),
    // The eclass searches the file for this text, and dies if the ebuild says otherwise.
    usesAutodoc: text.includes("sphinx.ext.autodoc"),
    isCertain: extensions !== undefined || !/^[ \t]*extensions\b/m.test(text),
  };
}
