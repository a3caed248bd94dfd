import { insertAt, replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import type { CommandCall, Syntax } from "../../shell/syntax-model";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import { unquoted } from "../source/queries";
import { isPieceOfCommand } from "./continuations";

/** These take no command, and no ebuild has a file named `die`. */
const TAKES_FILES =
  /^(sed|rm|rmdir|mv|cp|ln|cd|pushd|popd|mkdir|chmod|chown|touch|emake|(do|new)(bin|ins|exe|doc|man))$/;
const SENTENCE = /^["'][A-Za-z][\w']*:? [^\n]*["']$/;

export const malformedDie: Rule = {
  code: "MalformedDie",
  severity: "warning",
  help:
    "One half of `|| die` is missing. Without `die`, the message is run as a command and the build goes on. Without " +
    "`||`, `die` is passed to the command as one more argument.",
  fixHelp: "Adds the missing `||` or `die`.",
  example: {
    wrong: 'src_prepare() {\n\tdefault\n\trm -r vendor || "cannot unbundle"\n}',
    right: 'src_prepare() {\n\tdefault\n\trm -r vendor || die "cannot unbundle"\n}',
  },
  reference: devmanualLink("ebuild-writing/error-handling", "the-die-function"),
  ebuild: ({ syntax }) =>
    syntax.commands.flatMap((call) =>
      call.inFunction ? (withoutDie(syntax, call) ?? withoutOr(syntax, call) ?? []) : [],
    ),
};

function withoutDie(syntax: Syntax, { node, args }: CommandCall): Finding | undefined {
  if (!node.name || args.length > 0 || !SENTENCE.test(node.name.text)) return undefined;
  const list = syntax.parentOf(node);
  if (list?.type !== "AndOr" || list.operators[list.commands.indexOf(node) - 1] !== "||") return undefined;
  return {
    span: node.name,
    message: "This message runs as a command, and the build goes on. Put `die` before it.",
    fixes: () => offer("Add `die`", [insertAt(node.pos, "die ")]),
  };
}

function withoutOr(syntax: Syntax, { name, node, args }: CommandCall): Finding | undefined {
  const index = TAKES_FILES.test(name ?? "") ? args.findIndex(({ text }) => text === "die") : -1;
  const [die, message, ...others] = index < 0 ? [] : args.slice(index);
  if (!die || others.length > 0 || (message && unquoted(message) === message.text)) return undefined;
  if (syntax.parentOf(node)?.type !== "Statement" || isPieceOfCommand(syntax, node)) return undefined;
  return {
    span: die,
    message: `Here \`die\` is an argument of \`${name}\`. Put \`||\` before it.`,
    fixes: () => offer("Add `||`", [replace(die, "|| die")]),
  };
}
