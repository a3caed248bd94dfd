import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import type { Span } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import { visitNodes } from "../../shell/syntax-index";
import type { Syntax } from "../../shell/syntax-model";
import type { Finding, Rule } from "../rule";
import { offerToWrite } from "../source/fixes";
import { hasFunction, isRedefined, unquoted } from "../source/queries";

const SILENT_CALL =
  /^"?\$\(((use|has|has_version|in_iuse|ver_test|tc-is-(?:gcc|clang|cross-compiler))\b(?: [^;|&()]*)?)\)"?$/;
const YES_OR_NO = /^"?\$\(usex ([^\s()]+)\)"?$/;

/** A test of whether one word is empty. */
interface WordTest {
  readonly word: bash.Word;
  /** The whole `[ ]` or `[[ ]]`, if it asks only that the word is not empty. */
  readonly whole: Span | undefined;
}

export const constantCondition: Rule = {
  code: "ConstantCondition",
  severity: "warning",
  help:
    "A condition in `[[ ]]` always has the same result, because the brackets test text and not a command's exit " +
    "status. `use` prints nothing, so `[[ $(use doc) ]]` is never true. `[[ tc-is-gcc ]]` runs no command and is " +
    "always true. Write the command without the brackets.",
  fixHelp: "Drops the brackets.",
  example: {
    wrong: 'IUSE="doc"\n\nsrc_install() {\n\t[[ $(use doc) ]] && dodoc manual.pdf\n}',
    right: 'IUSE="doc"\n\nsrc_install() {\n\tuse doc && dodoc manual.pdf\n}',
  },
  reference: devmanualLink("ebuild-writing/use-conditional-code"),
  ebuild: (analysis) => wordTestsOf(analysis.syntax).flatMap((test) => findingOnTest(analysis, test) ?? []),
};

function wordTestsOf(syntax: Syntax): WordTest[] {
  const tests: WordTest[] = [];
  for (const { args, node } of syntax.callsOf("[")) {
    const [word, operator, ...others] = args.slice(0, -1).reverse();
    if (word && others.length === 0 && /^(-[nz]|!)$/.test(operator?.text ?? "-n"))
      tests.push({ word, whole: (operator?.text ?? "-n") === "-n" ? node : undefined });
  }
  if (!syntax.text.includes("[[")) return tests;
  let command: bash.TestCommand | undefined;
  visitNodes(syntax.script, (node) => {
    if (node.type === "TestCommand") command = node;
    if (node.type !== "TestUnary" || !/^-[nz]$/.test(node.operator)) return;
    const isWhole = node.operator === "-n" && command?.expression === node;
    tests.push({ word: node.operand, whole: isWhole ? command : undefined });
  });
  return tests;
}

function findingOnTest(analysis: Analysis, { word, whole }: WordTest): Finding | undefined {
  const finding = (why: string, command: string): Finding => ({
    span: word,
    message: `${why}, so this test always comes out the same. Write \`${command}\` without brackets.`,
    fixes: () => offerToWrite(whole, command),
  });
  const [, call, name = ""] = SILENT_CALL.exec(word.text) ?? [];
  if (call && !hasFunction(analysis.syntax, name)) return finding(`\`${name}\` prints nothing`, call.trim());
  const [, flag] = YES_OR_NO.exec(word.text) ?? [];
  if (flag) return finding("`usex` prints `yes` or `no`", `use ${flag}`);
  const bare = unquoted(word);
  return /^\w[\w.-]*$/.test(bare) && isRedefined(analysis, bare)
    ? finding(`\`${bare}\` is only text here`, bare)
    : undefined;
}
