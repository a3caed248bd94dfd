import { isAutogenFile } from "../autogen/file-kinds";
import { guessCodePage } from "../base/code-pages";
import { lineAt } from "../base/positions";
import { encodeText, readSource, type SourceFile } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import { replace } from "../changes/edits";
import type { CategoryContext, DocumentContext, Finding, Rule } from "./rule";

type Fault = "encoding" | "byteOrderMark" | "crlf";

const FIX_HELP = "Saves the file as UTF-8 with LF line endings and no byte-order mark.";

export const encodingRules: readonly Rule[] = [
  formRule("encoding", {
    code: "InvalidUTF8",
    checks: ["PkgDirCheck"],
    help: "Ebuilds, eclasses, metadata.xml and autogens are UTF-8. Bash cannot read UTF-16 at all, the letters of Latin-1 or Shift JIS are lost, and metatools stops at them.",
  }),
  formRule("byteOrderMark", {
    code: "ByteOrderMark",
    help: "Bash takes a byte-order mark for the start of a command. In metadata.xml it is legal but trips some tools.",
  }),
  formRule("crlf", {
    code: "CrlfLineEndings",
    help:
      "Bash keeps the carriage return of a CRLF line ending as part of the line's last word, so even `EAPI=8` is " +
      "misread. If git adds them on checkout, put `* text=auto eol=lf` in `.gitattributes`.",
  }),
];

function formRule(fault: Fault, description: Pick<Rule, "code" | "checks" | "help">): Rule {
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
  const document = fault === "encoding" ? inAutogen : undefined;
  const places = { ebuild: inScript, eclass: inScript, package: inXml, category: inXml, document };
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
