import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { insertAt, replace } from "../../changes/edits";
import type { Finding, Fix, Rule } from "../rule";
import { rewrite } from "./fixes";
import { ancestorsOf } from "./queries";

const MAY_BE_EMPTY = ["ROOT", "EROOT", "BROOT", "SYSROOT", "ESYSROOT", "EPREFIX"];
const PATHS = new Set([...MAY_BE_EMPTY, ..."D ED S T WORKDIR FILESDIR DISTDIR TMPDIR HOME BUILD_DIR".split(" ")]);

/** Commands that only print their words, or whose words are names and assignments. */
const HARMLESS_COMMANDS = new Set([
  ...[":", "[", "echo", "die", "einfo", "elog", "ewarn", "eerror", "eqawarn"],
  ...["local", "declare", "typeset", "export", "readonly", "unset"],
]);

function isSplit(ancestors: readonly bash.SyntaxNode[]): boolean {
  for (const node of ancestors) {
    if (node.type === "Command") return !HARMLESS_COMMANDS.has(node.name?.text ?? "");
    if (/^(ArrayValue|Redirect|For|Select)$/.test(node.type)) return true;
    if (/^(Assignment|Test|Case|HereString|Arithmetic|Remove)/.test(node.type)) return false;
  }
  return false;
}

function quote(text: string, name: string, nodes: readonly bash.SyntaxNode[], expansion: bash.SyntaxNode): Fix[] {
  const word = nodes.find((node) => node.type === "Word");
  const written = text.slice(expansion.pos, expansion.end);
  const isBraced = written.startsWith("${");
  // A string that follows is widened instead, so that two do not meet.
  const edits =
    isBraced && text[expansion.end] === '"'
      ? [insertAt(expansion.pos, '"'), replace({ pos: expansion.end, end: expansion.end + 1 }, "")]
      : [replace(expansion, `"${written}"`)];
  const isPlain = /^\$(\w+|\{\w+(%\/)?\})$/.test(written) && !nodes.some(({ type }) => type === "ParameterExpansion");
  const becomesEmptyWord = MAY_BE_EMPTY.includes(name) && word?.text === written;
  return rewrite(text, `Quote \`${written}\``, edits, isPlain && !becomesEmptyWord);
}

function* unquotedPaths({ syntax }: Analysis): Iterable<Finding> {
  for (const { name, node, isQuoted } of syntax.references) {
    if (isQuoted || !PATHS.has(name) || node.type === "ArithmeticWord") continue;
    const isValueUnused = /^\$\{(#|\w+:?\+)/.test(node.text);
    const nodes = isValueUnused ? [] : ancestorsOf(syntax, node);
    if (!isSplit(nodes)) continue;
    yield {
      span: node,
      message: `\`${name}\` may hold spaces, and is split at them here. Write \`"${node.text}"\`.`,
      fixes: () => quote(syntax.text, name, nodes, node),
    };
  }
}

const description = {
  severity: "warning",
  help:
    "A directory such as `${S}`, `${D}` or `${FILESDIR}` is not quoted in a place where bash splits words, so the " +
    "build breaks if its path contains a space. Quotes are not needed in assignments, `[[ ]]`, `case` or messages.",
  fixHelp: "Quotes the expansion.",
} as const;

export const quotingRules: readonly Rule[] = [
  {
    ...description,
    code: "EbuildUnquotedVariable",
    checks: ["EbuildUnquotedVariablesCheck"],
    example: {
      wrong: "src_install() {\n\temake DESTDIR=${D} install\n}",
      right: 'src_install() {\n\temake DESTDIR="${D}" install\n}',
    },
    ebuild: unquotedPaths,
  },
  {
    ...description,
    code: "EclassUnquotedVariable",
    checks: ["EclassUnquotedVariablesCheck"],
    example: {
      path: "eclass/gadget.eclass",
      wrong: "gadget_src_install() {\n\temake DESTDIR=${D} install\n}",
      right: 'gadget_src_install() {\n\temake DESTDIR="${D}" install\n}',
    },
    eclass: unquotedPaths,
  },
];
