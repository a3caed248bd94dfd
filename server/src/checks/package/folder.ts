import { groupBy } from "../../base/lazy";
import { baseName } from "../../base/paths";
import { MAX_SOURCE_BYTES } from "../../base/source-file";
import { identityFromFileName } from "../../pms/identity";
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
    { code: "InvalidPN", severity: "error", help: "Portage sees only ebuilds that are named `name-version.ebuild`." },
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
      help: "Portage sees only ebuilds that start with the name of their folder.",
      fixHelp: "Renames the ebuild.",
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
      help: "GLEP 31 allows only ASCII letters, digits and `. - _ + :` in file names.",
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
      help: "No file of a package is executable: `doexe` and `dobin` set the mode as they install.",
      fixHelp: "Clears the executable bit.",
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
      help: "A package's folder holds only ebuilds, Manifest, metadata.xml and `files/`.",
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
      help: "An empty file in `files/` is a leftover, or can be made with `touch`.",
    },
    ({ isInFilesDirectory, size, relativePath }) =>
      isInFilesDirectory &&
      size === 0 && { message: `\`${relativePath}\` is empty. Remove it, or let the ebuild create it.` },
  ),
  fileRule(
    {
      code: "SizeViolation",
      severity: "warning",
      help: `Every user syncs \`files/\`, so no file there is over ${MAX_FILE_KIB} KiB.`,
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
    help: `Every user syncs \`files/\`, so it holds at most ${MAX_FOLDER_KIB} KiB.`,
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
    help: "Two files in `files/` have the same content. Versions can share one.",
    package: duplicateFiles,
  },
  {
    code: "EqualVersions",
    severity: "error",
    checks: ["EqualVersionsCheck"],
    help: "Versions such as `1.0`, `1.00` and `1.0-r0` compare as equal, so Portage cannot choose between them.",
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
        yield { path, message: `\`${relativePath}\` is a copy of \`${first?.relativePath}\`. Use one of them.` };
      }
    }
  }
}
