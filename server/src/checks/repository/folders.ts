import { devmanualLink, pmsLink } from "../../pms/reference-links";
import type { Finding, RepositoryContext, Rule } from "../rule";

/** Git does the same to tell text from data. */
const BYTES_SNIFFED = 8000;
/** What ::gentoo's .gitignore leaves out, and what is added for rsync. */
const UNTRACKED =
  /^(distfiles|packages|local|metadata\/(md5-cache|glsa|news)|.*\/Manifest[\w.]*\.gz|Manifest[\w.]*\.gz)$/;

function categoriesOf({ repository }: RepositoryContext) {
  return Array.from(repository.declaredCategories(), (name) => ({ name, path: `${repository.root}/${name}` }));
}

const emptyCategoryDir: Rule = {
  code: "EmptyCategoryDir",
  severity: "error",
  checks: ["EmptyDirsCheck"],
  isGentooOnly: true,
  help: "A category's folder holds no packages. Remove the folder, and its line in `profiles/categories`.",
  example: {
    wrong: {
      "profiles/categories": "app-misc\ndev-libs",
      "dev-libs/metadata.xml": "<longdescription>Libraries</longdescription>",
    },
    right: { "profiles/categories": "app-misc" },
  },
  reference: pmsLink("category-directories"),
  repository: (context) =>
    categoriesOf(context)
      .filter(({ path }) => context.workspace.host.files.stat(path)?.kind === "directory")
      .filter(({ name }) => context.repository.own.packagesIn(name).length === 0)
      .map(({ name, path }) => ({ path, message: `The category \`${name}\` has no package.` })),
};

const emptyPackageDir: Rule = {
  code: "EmptyPackageDir",
  severity: "error",
  checks: ["EmptyDirsCheck"],
  isGentooOnly: true,
  help: "A package's folder holds no ebuilds. If the package was removed, remove the rest of its folder too.",
  example: {
    wrong: {
      "app-misc/clock/metadata.xml": '<maintainer type="person">\n\t<email>you@example.org</email>\n</maintainer>',
    },
    right: {
      "app-misc/clock/metadata.xml": '<maintainer type="person">\n\t<email>you@example.org</email>\n</maintainer>',
      "app-misc/clock/clock-1.ebuild": "EAPI=8",
    },
  },
  reference: devmanualLink("ebuild-maintenance/removal", "removing-a-package"),
  repository: (context) =>
    categoriesOf(context)
      .flatMap(({ name, path }) => context.repository.own.packagesIn(name).map((folder) => `${path}/${folder}`))
      .filter((path) => !context.workspace.list(path).some(({ name }) => name.endsWith(".ebuild")))
      .map((path) => ({ path, message: "The package has no ebuild." })),
};

const categoryIsNotDirectory: Rule = {
  code: "CategoryIsNotDirectory",
  severity: "error",
  checks: ["RepositoryCategories"],
  help:
    "A file at the top of the repository has the name of a category, and a category must be a folder. Rename or " +
    "remove the file.",
  example: {
    given: { "profiles/categories": "dev-libs" },
    wrong: { "dev-libs": "⟨1 KiB of text⟩" },
    right: { "dev-libs/cog/cog-1.ebuild": "EAPI=8" },
  },
  reference: pmsLink("category-directories"),
  repository: (context) =>
    categoriesOf(context)
      .filter(({ path }) => context.workspace.host.files.stat(path)?.kind === "file")
      .map(({ name, path }) => ({ path, message: `\`${name}\` is a category, so it must be a folder.` })),
};

function* binaryFilesBelow(context: RepositoryContext, directory: string): Generator<Finding> {
  const { files } = context.workspace.host;
  for (const { name, kind, isSymbolicLink } of files.list(directory)) {
    const path = `${directory}/${name}`;
    if (isSymbolicLink || name.startsWith(".") || UNTRACKED.test(path.slice(context.repository.root.length + 1)))
      continue;
    if (kind === "directory") yield* binaryFilesBelow(context, path);
    else if (kind === "file" && files.read(path)?.subarray(0, BYTES_SNIFFED).includes(0)) {
      yield { path, message: "This file is not text. Host it elsewhere, and name it in SRC_URI." };
    }
  }
}

const binaryFile: Rule = {
  code: "BinaryFile",
  severity: "error",
  checks: ["RepoDirCheck"],
  isGentooOnly: true,
  help:
    "The repository has a file that is not text. Only text can be reviewed and merged, and git stores it much more " +
    "compactly. Host the file elsewhere, and add it to SRC_URI.",
  example: {
    wrong: { "app-misc/widget/files/widget.png": "⟨binary data⟩" },
    right: 'SRC_URI="https://example.org/widget.png"',
  },
  reference: devmanualLink("general-concepts/tree", "what-belongs-in-the-tree"),
  repository: (context) => binaryFilesBelow(context, context.repository.root),
};

export const folderRules: readonly Rule[] = [emptyCategoryDir, emptyPackageDir, categoryIsNotDirectory, binaryFile];
