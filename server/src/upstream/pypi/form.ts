import type { FormOption, GeneratorForm } from "../drafting/form";
import { BUILD_FILES, isProjectName, normalizeName } from "./python/names";

export const PYPI_INDEX_OPTIONS: readonly FormOption[] = [
  {
    key: "indexUrl",
    flag: "--index-url <url>",
    help: "use this mirror of PyPI; give its root, or its /simple or /pypi URL",
  },
  {
    key: "privateIndex",
    flag: "--private-index",
    help: "the index is not a mirror of PyPI, so make ebuilds download from it",
  },
];

export const pypiForm: GeneratorForm = {
  name: "pypi",
  help: {
    command: "generate an ebuild, metadata.xml and Manifest for a Python project",
    name: "the project's name on the index, or the path of a source tree, such as . or ./widget",
    version: "a version or a specifier such as '<3' (default: the newest final release)",
  },
  editorCommand: "generateFromPypi",
  namePrompt: "The project's name on PyPI, or the URL of its page",
  nameIn: (text) => /\/project\/([^/]+)/.exec(text)?.[1] ?? text,
  problemOfName: (name) =>
    isProjectName(name.replace(/[._-]+$/, ""))
      ? undefined
      : "A name has letters, digits, dots, hyphens and underscores.",
  normalizeName,
  tree: {
    editorCommand: "generateFromPythonProject",
    markers: BUILD_FILES,
    prompt: "Choose a Python project",
  },
  generatesDependencies: true,
  writesAutogens: true,
  options: [
    {
      key: "extras",
      flag: "--extras <names>",
      help: "extras that become USE flags, separated by commas",
      isList: true,
      isOfProject: true,
    },
    {
      key: "docs",
      flag: "--docs",
      help: "build the Sphinx documentation under USE=doc",
      isOfProject: true,
      label: "Build the documentation",
      description: "with Sphinx, under USE=doc",
    },
    {
      key: "examples",
      flag: "--examples",
      help: "install the examples under USE=examples",
      isOfProject: true,
      label: "Install the examples",
      description: "under USE=examples",
    },
    ...PYPI_INDEX_OPTIONS,
  ],
};
