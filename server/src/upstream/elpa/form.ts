import type { GeneratorForm } from "../drafting/form";
import { isElpaName, KNOWN_ARCHIVES, packageOfPage } from "./archive/known-archives";

const ARCHIVE_NAMES = KNOWN_ARCHIVES.map(({ name }) => name).join(", ");

export const elpaForm: GeneratorForm = {
  name: "elpa",
  help: {
    command: "generate an ebuild, site file, metadata.xml and Manifest for an Emacs package",
    name: "the package's name in the archive",
    version: "a version whose file is still in the archive (default: the one that it lists)",
  },
  editorCommand: "generateFromElpa",
  namePrompt: "The package's name in the archive, or the URL of its page",
  nameIn: (text) => packageOfPage(text)?.name ?? text,
  problemOfName: (name) => (isElpaName(name) ? undefined : "A name has letters, digits and the signs - + . _ @."),
  normalizeName: (name) => name,
  indexQuestion: {
    key: "archive",
    title: "Package archive",
    choices: [
      { label: "The first archive that has the package" },
      ...KNOWN_ARCHIVES.map(({ name, title, url }) => ({ label: title, description: url, value: name })),
    ],
    urlPrompt: "The URL of the folder that holds archive-contents",
  },
  generatesDependencies: true,
  writesAutogens: false,
  // An archive lays the files out in its own way, so the ebuild would not fit other sources.
  without: ["srcUri", "live", "gitUrl"],
  options: [
    {
      key: "archive",
      flag: "--archive <name>",
      help: `${ARCHIVE_NAMES} or an archive's URL (default: the first of these that has the package)`,
      isOfProject: true,
    },
    {
      key: "indexUrl",
      flag: "--index-url <url>",
      help: "download from this mirror of the archive; ebuilds keep the archive's own URL",
    },
  ],
};
