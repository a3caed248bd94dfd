import { wrapWords } from "../../../base/text";
import type { PackageIdentity } from "../../../pms/identity";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { continued, listAssignment, multiline, pathWord, phaseText } from "../../drafting/layout";
import { versionText, workDirectory } from "../../drafting/variables";
import { fileNameOf, type ReleaseFile } from "../archive/archives";
import type { Context } from "../context";
import { joinVersion, withoutFinalZeros, type VersionList } from "../emacs/versions";
import type { Files } from "./files";

/** The lines of each variable and function that follows from the release. One that is not needed has none. */
export type Statements<Name extends string> = Readonly<Record<Name, readonly string[]>>;

export const SOURCE_STATEMENTS = ["MY_PV", "SRC_URI", "S", "src_unpack"] as const;
export const FILE_STATEMENTS = ["RESTRICT", "ELISP_REMOVE", "DOCS", "src_compile", "src_install"] as const;

const LINE_WIDTH = 72;

export function sourceStatements(
  identity: PackageIdentity,
  release: ReleaseFile,
): Statements<(typeof SOURCE_STATEMENTS)[number]> {
  const upstream = joinVersion(release.version);
  const { assignments, template } = versionText(identity, upstream);
  const stem = template(`${release.name}-${upstream}`);
  const file = stem + fileNameOf(release).replace(/.*\./, ".");
  const isSingle = release.kind === "single";
  const library = release.name === identity.name ? "${PN}" : release.name;
  return {
    MY_PV: assignments,
    SRC_URI: [`SRC_URI="${escapeDoubleQuoted(release.archive.url)}${file}"`],
    S: isSingle || stem !== "${P}" ? [`S="${workDirectory(isSingle ? "" : stem)}"`] : [],
    // `unpack` passes over a file that is not compressed.
    src_unpack: phaseText("src_unpack", isSingle ? [`cp "\${DISTDIR}/${file}" "${library}.el" || die`] : []),
  };
}

export function fileStatements(
  { name: pn }: PackageIdentity,
  files: Files,
): Statements<(typeof FILE_STATEMENTS)[number]> {
  const { libraries, uncompiled, isCompiled, assumesClLib, hasAutoloads, manuals, docs, data, scripts } = files;

  const flags = assumesClLib ? ['local BYTECOMPFLAGS="${BYTECOMPFLAGS} -l cl-lib"'] : [];
  const compile =
    uncompiled.length === 0
      ? ["elisp_src_compile"]
      : [
          "# The other files need optional packages.",
          ...command(
            "elisp-compile",
            libraries.filter((path) => !uncompiled.includes(path)),
          ),
        ];
  const autoloads = hasAutoloads ? ["elisp-make-autoload-file"] : [];
  const extras = [
    ...command("doinfo", manuals),
    ...(data.length > 0 ? ["", 'insinto "${SITELISP}/${PN}"', ...command("doins -r", data)] : []),
    ...scripts.map((path) => `fperms +x "\${SITELISP}/\${PN}/${escapeDoubleQuoted(path)}"`),
  ];
  // The eclass's phase fails where there is no *.elc.
  const withoutBytecode = [
    'elisp-install "${PN}" *.el',
    'elisp-site-file-install "${FILESDIR}/${SITEFILE}"',
    ...(docs.length > 0 ? ["einstalldocs"] : []),
  ];
  const usual = extras.length > 0 ? ["elisp_src_install"] : [];
  return {
    RESTRICT: files.hasTestTarget ? ['RESTRICT="test"'] : [],
    ELISP_REMOVE: names(
      "ELISP_REMOVE",
      files.removed.map((path) => (path.startsWith(`${pn}-`) ? `\${PN}${path.slice(pn.length)}` : path)),
    ),
    DOCS: names("DOCS", docs),
    src_compile: phaseText(
      "src_compile",
      hasAutoloads || assumesClLib || uncompiled.length > 0 ? [...flags, ...compile, ...autoloads] : [],
    ),
    src_install: phaseText("src_install", [...(isCompiled ? usual : withoutBytecode), ...extras]),
  };
}

/** The value of NEED_EMACS. Undefined where the eclass's default is enough. */
export function neededEmacsOf(context: Context, emacs: VersionList): string | undefined {
  const { isMajorOnly, least } = context.eclass();
  // Emacs reports only numbers as its version.
  const numbers = emacs.slice(0, isMajorOnly ? 1 : [...emacs, -1].findIndex((item) => item < 0));
  const needed = withoutFinalZeros(numbers).join(".");
  return needed === "" || needed === least.join(".") ? undefined : needed;
}

export function siteFileOf({ name: pn }: PackageIdentity, { hasAutoloads }: Files): string {
  const autoloads = hasAutoloads ? [`(load "${pn}-autoloads" nil t)`] : [];
  return [`(add-to-list 'load-path "@SITELISP@")`, ...autoloads, ""].join("\n");
}

function names(variable: string, words: readonly string[]): string[] {
  if (words.length === 0) return [];
  return words.join(" ").length > LINE_WIDTH - variable.length
    ? multiline(variable, words)
    : listAssignment(variable, [words.join(" ")]);
}

function command(start: string, paths: readonly string[]): string[] {
  return paths.length > 0 ? continued(wrapWords([start, ...paths.map(pathWord)], LINE_WIDTH)) : [];
}
