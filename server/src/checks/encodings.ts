import { isAutogenFile } from "../autogen/file-kinds";
import { guessCodePage } from "../base/code-pages";
import { lineAt } from "../base/positions";
import { encodeText, readSource, type SourceFile } from "../base/source-file";
import { devmanualLink, pmsLink } from "../pms/reference-links";
import { profileFileAt } from "../repository/profile-files/kinds";
import type { Workspace } from "../repository/workspace";
import { replace } from "../changes/edits";
import type { CategoryContext, DocumentContext, Finding, RepositoryContext, Rule } from "./rule";

type Fault = "encoding" | "byteOrderMark" | "crlf";

const FIX_HELP = "Saves the file as UTF-8 with LF line endings and no byte-order mark.";

/** Portage reads these files of `profiles` too, though no rule looks into them. It strips a mark from `repo_name`. */
const OTHER_PROFILE_FILES: Record<Fault, readonly string[]> = {
  encoding: ["thirdpartymirrors", "info_pkgs", "info_vars", "repo_name"],
  byteOrderMark: ["thirdpartymirrors", "info_pkgs", "info_vars"],
  crlf: [],
};

export const encodingRules: readonly Rule[] = [
  formRule("encoding", {
    code: "InvalidUTF8",
    checks: ["PkgDirCheck"],
    help:
      "The file is not encoded in UTF-8, as ebuilds, eclasses, metadata.xml and autogens must be. Bash cannot read " +
      "UTF-16 at all, nor can Portage in a profile or in layout.conf. Letters in an older encoding, such as Latin-1 " +
      "or Shift JIS, are lost, and Funtoo's metatools stops when it meets them. Save the file as UTF-8.",
    example: {
      wrong: 'DESCRIPTION="Prints the menu of a caf⟨byte E9⟩"',
      right: 'DESCRIPTION="Prints the menu of a café"',
    },
    reference: devmanualLink("ebuild-writing/file-format", "character-set"),
  }),
  formRule("byteOrderMark", {
    code: "ByteOrderMark",
    help:
      "The file starts with a byte-order mark, which some editors add to UTF-8. Bash takes the mark for the start " +
      "of a command, so an ebuild or eclass fails on its first line. In a profile or in layout.conf, Portage takes " +
      "it for part of the first word, and misreads that line or refuses the file. In metadata.xml the mark is legal, " +
      "but some tools cannot read it. Save the file without it.",
    example: { wrong: "⟨BOM⟩EAPI=8", right: "EAPI=8" },
    reference: devmanualLink("ebuild-writing/file-format", "character-set"),
  }),
  formRule("crlf", {
    code: "CrlfLineEndings",
    help:
      "The file has Windows line endings. Bash keeps the carriage return as part of each line's last word, so even " +
      "`EAPI=8` is misread. Save the file with LF line endings. If git adds the carriage returns on checkout, put " +
      "`* text=auto eol=lf` in `.gitattributes`.",
    example: { wrong: "EAPI=8⟨CR⟩", right: "EAPI=8" },
    reference: pmsLink("ebuild-file-format"),
  }),
];

function formRule(fault: Fault, description: Pick<Rule, "code" | "checks" | "help" | "example" | "reference">): Rule {
  const inScript = ({ workspace, source }: DocumentContext) => findingsOf(fault, workspace, source);
  const inXml = ({ workspace, metadataXml }: CategoryContext) =>
    (metadataXml ? findingsOf(fault, workspace, metadataXml) : []).map((finding): Finding => {
      return fault === "encoding" ? finding : { ...finding, severity: "warning" };
    });
  // Python, YAML and Jinja take a mark and any line ends.
  const inAutogen = async (context: DocumentContext) =>
    isAutogenFile(context.source.path) && (await import("./autogen/rules")).isReadAsUtf8(context)
      ? inScript(context)
      : [];
  // Portage takes any line ends there, and another code page harms only comments.
  const inProfile = (workspace: Workspace, source: SourceFile) => {
    const { charset, hasByteOrderMark } = savedFileOf(workspace, source).encoding;
    return hasByteOrderMark || charset.startsWith("utf-16") ? findingsOf(fault, workspace, source) : [];
  };
  const document = (context: DocumentContext) => {
    const { workspace, source } = context;
    if (profileFileAt(workspace, source.path)) return inProfile(workspace, source);
    return fault === "encoding" ? inAutogen(context) : [];
  };
  const repository = ({ workspace, repository: { root } }: RepositoryContext) =>
    OTHER_PROFILE_FILES[fault]
      .flatMap((name) => workspace.readSource(`${root}/profiles/${name}`) ?? [])
      .flatMap((source) => inProfile(workspace, source));
  const places = { ebuild: inScript, eclass: inScript, package: inXml, category: inXml, document, repository };
  return { ...description, ...places, severity: "error", needs: "text", fixHelp: FIX_HELP };
}

/** One finding names every fault, under the code of the gravest. */
function findingsOf(fault: Fault, workspace: Workspace, source: SourceFile): Finding[] {
  const saved = savedFileOf(workspace, source);
  const { charset: encoding, hasByteOrderMark } = saved.encoding;
  const { lineEnd } = source.encoding;
  const codePage = encoding === "latin1" ? guessCodePage(encodeText(saved.text, saved.encoding)) : undefined;
  const encodingName = encoding === "latin1" ? (codePage?.name ?? "Latin-1") : "UTF-16";
  const causes: [Fault, string][] = [];
  if (encoding !== "utf-8") causes.push(["encoding", `${encodingName} encoding`]);
  else if (hasByteOrderMark) causes.push(["byteOrderMark", "a byte-order mark"]);
  if (lineEnd !== "\n") causes.push(["crlf", `${lineEnd === "\r" ? "CR" : "CRLF"} line endings`]);
  if (causes[0]?.[0] !== fault) return [];

  const { path, text } = source;
  const letter = encoding === "latin1" ? text.search(/[^\0-\x7f]/) : -1;
  const declared = /^(<\?xml[^>]*\sencoding=["'])(?!utf-8)([\w-]+)/i.exec(text);
  const edits = declared ? [replace({ pos: declared[1]?.length ?? 0, end: declared[0].length }, "UTF-8")] : [];
  // Which of the older encodings it is remains a guess, so someone has to read the result.
  const isSafe = encoding !== "latin1";
  const title = "Save as UTF-8 with LF line endings";
  return [
    {
      path,
      span: letter < 0 ? lineAt(text, 0) : { pos: letter, end: letter + 1 },
      message: `The file is saved with ${causes.map(([, cause]) => cause).join(" and ")}. Save it as plain UTF-8 with LF.`,
      fixes: () => [{ title, isSafe, edits, operations: [{ kind: "saveClean", path, from: codePage?.label }] }],
    },
  ];
}

// An editor sends decoded text, so only the disk shows the encoding and the mark.
function savedFileOf(workspace: Workspace, source: SourceFile): SourceFile {
  const onDisk = workspace.openDocument(source.path) === source && readSource(workspace.host.files, source.path);
  return onDisk || source;
}
