import type * as bash from "unbash";
import { type Unit } from "./state";

type Code = bash.PipelineNode | bash.AndOr | bash.CompoundList;

const INDENT = "    ";

/**
 * A function's body as `declare -f` lays it out. Words stay as they were written. So does a body with a
 * here-document, which means the same.
 */
export function functionText(unit: Unit, body: bash.Function["body"]): string {
  const source = unit.text.slice(body.pos, body.end);
  return /(?<!<)<<(?!<)/.test(source) ? source : bodyText(unit, body, "");
}

function bodyText(unit: Unit, body: bash.Function["body"], indent: string): string {
  const isGroup = (body.type === "Redirected" ? body.command : body).type === "BraceGroup";
  const inner = indent + INDENT;
  return isGroup ? codeText(unit, body, indent) : `{ \n${inner}${codeText(unit, body, inner)}\n${indent}}`;
}

function codeText(unit: Unit, node: Code, indent: string): string {
  const inner = indent + INDENT;
  const text = (code: Code): string => codeText(unit, code, indent);
  const terminated = (list: string): string => (/(^|[^\\])&$/.test(list) ? list : `${list};`);
  const block = (list: Code): string => `\n${inner}${terminated(codeText(unit, list, inner))}\n${indent}`;
  switch (node.type) {
    case "Command":
      return [
        ...node.prefix.filter((item) => item.type === "Assignment"),
        ...(node.name ? [node.name] : []),
        ...node.args,
      ]
        .map(wordText)
        .concat(node.redirects.map(redirectionText))
        .join(" ");
    case "CompoundList":
      return node.commands
        .map(({ command, background }, index) => {
          const isLast = index === node.commands.length - 1;
          return text(command) + (background ? (isLast ? " &" : " & ") : isLast ? "" : `;\n${indent}`);
        })
        .join("");
    case "AndOr":
      return node.commands
        .map((each, index) => (index > 0 ? ` ${node.operators[index - 1]} ` : "") + text(each))
        .join("");
    case "Pipeline": {
      const prefixes = node.prefixes.map((prefix) =>
        prefix.type === "Negation" ? "! " : prefix.posix ? "time -p " : "time ",
      );
      return (
        prefixes.join("") +
        node.commands.map((each, index) => text(each) + (node.operators[index] === "|&" ? " 2>&1" : "")).join(" | ")
      );
    }
    case "Redirected":
      return [text(node.command), ...node.redirects.map(redirectionText)].join(" ");
    case "BraceGroup":
      return `{ \n${inner}${codeText(unit, node.body, inner)}\n${indent}}`;
    case "Subshell":
      return `( ${text(node.body)} )`;
    case "If": {
      const [first, ...elif] = node.elif;
      const otherwise = first ? { ...node, clause: first.clause, then: first.then, elif } : node.else;
      return `if ${terminated(text(node.clause))} then${block(node.then)}${otherwise ? `else${block(otherwise)}` : ""}fi`;
    }
    case "While":
      return `${node.kind} ${terminated(text(node.clause))} do${block(node.body)}done`;
    case "For":
    case "Select": {
      const words = node.wordlist?.map(wordText).join(" ") ?? '"$@"';
      return `${node.type.toLowerCase()} ${node.name.text} in ${words};\n${indent}do${block(node.body)}done`;
    }
    case "ArithmeticFor": {
      const parts = [node.initialize, node.test, node.update].map((part) =>
        part ? unit.text.slice(part.pos, part.end) : "1",
      );
      return `for ((${parts.join("; ")}))\n${indent}do${block(node.body)}done`;
    }
    case "Case": {
      const items = node.items.map(({ pattern, body, terminator = ";;" }) => {
        const commands = body.commands.length > 0 ? inner + INDENT + codeText(unit, body, inner + INDENT) : "";
        return `\n${inner}${pattern.map(wordText).join(" | ")})\n${commands}\n${inner}${terminator}`;
      });
      return `case ${node.word.text} in ${items.join("")}\n${indent}esac`;
    }
    case "TestCommand":
      return `[[ ${conditionText(node.expression)} ]]`;
    case "Function":
      return `function ${node.name.text} () \n${indent}${bodyText(unit, node.body, indent)}`;
    case "ArithmeticCommand":
    case "Coproc":
      return unit.text.slice(node.pos, node.end);
  }
}

function wordText(word: bash.CommandArgument): string {
  if (word.type === "Word" || word.value.type === "Word") return word.text;
  return `${word.text.slice(0, word.value.pos - word.pos)}(${word.value.elements.map(wordText).join(" ")})`;
}

function redirectionText(redirection: bash.Redirection): string {
  const { descriptor, operator } = redirection;
  const target = redirection.type === "HereDoc" ? "" : (redirection.target?.text ?? "");
  const usual = operator.startsWith("<") ? "0" : "1";
  const written =
    descriptor?.type === "FileDescriptor" ? String(descriptor.value) : descriptor && `{${descriptor.name}}`;
  if (operator.endsWith("&"))
    return `${written ?? (/^(\d+-?|-)$/.test(target) ? usual : "")}${target === "-" ? ">&" : operator}${target}`;
  return `${written === usual ? "" : (written ?? "")}${operator} ${target}`;
}

function conditionText(node: bash.TestExpression): string {
  switch (node.type) {
    case "TestUnary":
      return `${node.operator} ${node.operand.text}`;
    case "TestBinary":
      return `${node.left.text} ${node.operator} ${node.right.text}`;
    case "TestLogical":
      return node.operands.map(conditionText).join(` ${node.operator} `);
    case "TestNot":
      return "! ".repeat(node.negations.length % 2) + conditionText(node.operand);
    case "TestGroup":
      return `( ${conditionText(node.expression)} )`;
  }
}
