import { groupBy } from "../../base/lists";
import { baseName } from "../../base/paths";
import { MAX_SOURCE_BYTES } from "../../base/source-file";
import { identityFromFileName } from "../../pms/identity";
import { devmanualLink, glepLink, pmsLink } from "../../pms/reference-links";
import { compareVersions } from "../../pms/version";
import { listInCode } from "../evaluated/values";
import type { Finding, PackageContext, Rule } from "../rule";
import { packageFilesOf, type PackageFile } from "./package-files";

const KIB = 1024;
const MAX_FILE_KIB = 20;
const MAX_FOLDER_KIB = 50;
const HOSTING_ADVICE = "Host it elsewhere and add it to SRC_URI.";

function fileRule(
  rule: Rule,
  judge: (file: PackageFile, context: PackageContext) => Finding | false | undefined,
): Rule {
  return {
    ...rule,
    checks: ["PkgDirCheck"],
    package: (context) =>
      packageFilesOf(context).flatMap((file) => {
        const finding = judge(file, context);
        return finding ? { ...finding, path: file.path } : [];
      }),
  };
}

function isEbuild({ name, isInFilesDirectory }: PackageFile): boolean {
  return !isInFilesDirectory && name.endsWith(".ebuild");
}

function kibibytes(size: number): string {
  return `${Math.ceil(size / KIB)} KiB`;
}

export const folderRules: readonly Rule[] = [
  fileRule(
    {
      code: "InvalidPN",
      severity: "error",
      help: "The name of an ebuild does not have the form `name-version.ebuild`, so the package manager ignores the file.",
      example: {
        wrong: { "app-misc/widget/widget-v1.0.ebuild": "EAPI=8" },
        right: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      },
      reference: devmanualLink("ebuild-writing/file-format", "file-naming-rules"),
    },
    (file, { category, name }) =>
      isEbuild(file) &&
      !identityFromFileName(category, file.name) && {
        message: `\`${file.name}\` has no valid name and version. Name it like \`${name}-1.2.3_rc1-r1.ebuild\`.`,
      },
  ),
  fileRule(
    {
      code: "MismatchedPN",
      severity: "error",
      help: "The name of an ebuild does not start with the name of its folder, so the package manager ignores the file.",
      fixHelp: "Renames the ebuild.",
      example: {
        wrong: { "app-misc/widget/Widget-1.0.ebuild": "EAPI=8" },
        right: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      },
      reference: pmsLink("package-directories"),
    },
    (file, { category, name, directory, entries }) => {
      const identity = isEbuild(file) ? identityFromFileName(category, file.name) : undefined;
      if (!identity || identity.name === name) return undefined;
      const right = `${name}-${identity.version.text}.ebuild`;
      const operations = [{ kind: "rename", path: file.path, to: `${directory}/${right}` }] as const;
      const isTaken = entries.some((entry) => entry.name === right);
      return {
        message: `\`${file.name}\` is in the folder of \`${name}\`. Name it \`${right}\`, or move it.`,
        fixes: () => (isTaken ? [] : [{ title: `Rename to \`${right}\``, isSafe: false, operations }]),
      };
    },
  ),
  fileRule(
    {
      code: "BannedCharacter",
      severity: "error",
      help:
        "The name of a file in the package's folder has a character that GLEP 31 does not allow. Use only ASCII " +
        "letters, digits and the characters `. - _ + :`.",
      example: {
        wrong: { "app-misc/widget/files/musl fix.patch": "⟨1 KiB of text⟩" },
        right: { "app-misc/widget/files/musl-fix.patch": "⟨1 KiB of text⟩" },
      },
      reference: glepLink(31),
    },
    ({ name }) => {
      const banned = listInCode(new Set(name.match(/[^\w.+:-]/gu)));
      return banned !== "" && { message: `A file name cannot hold ${banned}. Rename \`${name}\`.` };
    },
  ),
  fileRule(
    {
      code: "ExecutableFile",
      severity: "warning",
      help:
        "A file in the package's folder is executable. None needs to be, because helpers such as `doexe` and " +
        "`dobin` set the mode when they install a file.",
      fixHelp: "Clears the executable bit.",
      example: { path: "app-misc/widget/files/widget.sh", wrong: "⟨executable⟩#!/bin/sh", right: "#!/bin/sh" },
    },
    ({ kind, isExecutable, relativePath, path, name }, { workspace, repository }) =>
      kind === "file" &&
      isExecutable &&
      !(repository.dialect.hasAutogens && name.endsWith(".py")) &&
      // On a Windows drive under WSL, every file looks executable.
      !workspace.host.files.stat(`${repository.root}/profiles/repo_name`)?.isExecutable && {
        message: `\`${relativePath}\` is executable. Clear that bit.`,
        fixes: () => [
          { title: "Clear the executable bit", isSafe: true, operations: [{ kind: "clearExecutable", path }] },
        ],
      },
  ),
  fileRule(
    {
      code: "UnknownPkgDirEntry",
      severity: "warning",
      isGentooOnly: true,
      help:
        "The package's folder holds something other than ebuilds, the Manifest, metadata.xml and `files/`. Move the " +
        "file into `files/`, or remove it.",
      example: {
        wrong: { "app-misc/widget/musl.patch": "⟨1 KiB of text⟩" },
        right: { "app-misc/widget/files/musl.patch": "⟨1 KiB of text⟩" },
      },
      reference: pmsLink("package-directories"),
    },
    (file) =>
      !file.isInFilesDirectory &&
      !isEbuild(file) &&
      !["Manifest", "metadata.xml", "files"].includes(file.name) && {
        message: `\`${file.name}\` does not belong in a package's folder. Move it to files/, or remove it.`,
      },
  ),
  fileRule(
    {
      code: "EmptyFile",
      severity: "warning",
      help:
        "A file in the package's `files/` folder is empty. Remove it if it is a leftover. If the package needs an " +
        "empty file, let the ebuild create one with `touch`.",
      example: { path: "app-misc/widget/files/widget.conf", wrong: "⟨nothing⟩", right: "colour = red" },
      reference: devmanualLink("ebuild-maintenance/new-ebuild", "the-files-directory"),
    },
    ({ isInFilesDirectory, size, relativePath }) =>
      isInFilesDirectory &&
      size === 0 && { message: `\`${relativePath}\` is empty. Remove it, or let the ebuild create it.` },
  ),
  fileRule(
    {
      code: "SizeViolation",
      severity: "warning",
      help:
        `A file in the package's \`files/\` folder is larger than ${MAX_FILE_KIB} KiB. Every user downloads that ` +
        "folder when syncing the repository, so host a large file elsewhere and add it to SRC_URI.",
      example: { path: "app-misc/widget/files/musl.patch", wrong: "⟨30 KiB of text⟩", right: "⟨3 KiB of text⟩" },
      reference: devmanualLink("ebuild-maintenance/new-ebuild", "the-files-directory"),
    },
    ({ isInFilesDirectory, size, relativePath }) =>
      isInFilesDirectory &&
      size > MAX_FILE_KIB * KIB && {
        message: `\`${relativePath}\` has ${kibibytes(size)}, and the limit is ${MAX_FILE_KIB} KiB. ${HOSTING_ADVICE}`,
      },
  ),
  {
    code: "TotalSizeViolation",
    severity: "warning",
    checks: ["PkgDirCheck"],
    help:
      `The package's \`files/\` folder holds more than ${MAX_FOLDER_KIB} KiB in all. Every user downloads that ` +
      "folder when syncing the repository, so remove unused patches, or host the patches elsewhere and add them to " +
      "SRC_URI.",
    example: {
      given: { "app-misc/widget/files/clang.patch": "⟨18 KiB of text⟩" },
      wrong: {
        "app-misc/widget/files/musl.patch": "⟨19 KiB of text⟩",
        "app-misc/widget/files/unused.patch": "⟨17 KiB of text⟩",
      },
      right: { "app-misc/widget/files/musl.patch": "⟨19 KiB of text⟩" },
    },
    reference: devmanualLink("ebuild-maintenance/new-ebuild", "the-files-directory"),
    *package(context: PackageContext): Iterable<Finding> {
      const total = packageFilesOf(context).reduce((sum, file) => sum + (file.isInFilesDirectory ? file.size : 0), 0);
      if (total <= MAX_FOLDER_KIB * KIB) return;
      yield {
        message: `files/ holds ${kibibytes(total)}, and the limit is ${MAX_FOLDER_KIB} KiB. Move its patches to a tarball in SRC_URI.`,
      };
    },
  },
  {
    code: "DuplicateFiles",
    severity: "warning",
    checks: ["PkgDirCheck"],
    help:
      "Two files in the package's `files/` folder have the same content. Keep one of them, and let all versions of " +
      "the package use it.",
    example: {
      wrong: {
        "app-misc/widget/files/widget-1.0.conf": "colour = red",
        "app-misc/widget/files/widget-1.1.conf": "colour = red",
      },
      right: { "app-misc/widget/files/widget.conf": "colour = red" },
    },
    reference: devmanualLink("ebuild-maintenance/new-ebuild", "the-files-directory"),
    package: duplicateFiles,
  },
  {
    code: "EqualVersions",
    severity: "error",
    checks: ["EqualVersionsCheck"],
    help:
      "Two ebuilds of the package have versions that compare as equal, such as `1.0`, `1.00` and `1.0-r0`. The " +
      "package manager cannot choose between them, so remove or rename one.",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
      wrong: { "app-misc/widget/widget-1.0-r0.ebuild": "EAPI=8" },
      right: { "app-misc/widget/widget-1.0-r1.ebuild": "EAPI=8" },
    },
    reference: pmsLink("uniqueness-of-versions"),
    package({ repository, category, name }: PackageContext): Finding[] {
      const ebuilds = repository.own.ebuildsOf(category, name);
      return ebuilds.flatMap(({ path, version }, index) => {
        const twin = [ebuilds[index - 1], ebuilds[index + 1]].find(
          (other) => other && compareVersions(other.version, version) === 0,
        );
        return twin
          ? { path, message: `This version is equal to that of \`${baseName(twin.path)}\`. Keep one of them.` }
          : [];
      });
    },
  },
];

function* duplicateFiles(context: PackageContext): Iterable<Finding> {
  const files = packageFilesOf(context).filter(
    (file) => file.isInFilesDirectory && file.size > 0 && file.size <= MAX_SOURCE_BYTES,
  );
  for (const sameSize of groupBy(files, ({ size }) => size).values()) {
    if (sameSize.length < 2) continue;
    const byContent = groupBy(sameSize, ({ path }) => {
      const bytes = context.workspace.host.files.read(path);
      return bytes ? Buffer.from(bytes).toString("latin1") : Symbol();
    });
    for (const [first, ...copies] of byContent.values()) {
      for (const { path, relativePath } of copies) {
        yield { path, message: `\`${relativePath}\` is a copy of \`${first.relativePath}\`. Use one of them.` };
      }
    }
  }
}
