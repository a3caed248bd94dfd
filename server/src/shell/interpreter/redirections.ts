import type * as bash from "unbash";
import { compileNestedScript, compileString, compileWordString, type Expand } from "./expansion";
import { captureOutput } from "./scopes";
import type { Shell, Status, Unit } from "./state";
import { sliceToken, tokensOf, type Token } from "./tokens";
import { concat, EMPTY, NEWLINE, UNKNOWN } from "./value";

/** Nothing is written and no file is read: redirected output is dropped, and input from a file is unknown. */
export function withRedirections<Extra extends unknown[]>(
  unit: Unit,
  redirections: readonly bash.Redirection[],
  run: (shell: Shell, ...extra: Extra) => Status,
): typeof run {
  if (redirections.length === 0) return run;
  const dropsOutput = redirections.some(leavesStandardOutput);
  const source = redirections.findLast((each) => each.operator.startsWith("<") && descriptorOf(each, 0) === 0);
  const readInput = source && compileInput(unit, source);
  return (shell, ...extra) => {
    const { input, output } = shell;
    if (readInput) shell.input = { value: readInput(shell), offset: 0 };
    if (dropsOutput) shell.output = undefined;
    const status = run(shell, ...extra);
    shell.input = input;
    shell.output = output;
    return status;
  };
}

function descriptorOf({ descriptor }: bash.Redirection, otherwise: number): number | undefined {
  return descriptor ? (descriptor.type === "FileDescriptor" ? descriptor.value : undefined) : otherwise;
}

function leavesStandardOutput(redirection: bash.Redirection): boolean {
  if (redirection.type !== "Redirect" || redirection.operator.startsWith("<")) return false;
  const staysPut = redirection.target?.text === (redirection.operator === ">&" ? "1" : "/dev/stdout");
  return descriptorOf(redirection, 1) === 1 && !staysPut;
}

function compileInput(unit: Unit, redirection: bash.Redirection): Expand {
  if (redirection.type === "HereDoc") {
    const { body, delimiter, operator } = redirection;
    const tokens: Token[] = delimiter?.quoted
      ? [{ kind: "text", text: body.text, isQuoted: true, pos: body.pos, end: body.end }]
      : tokensOf(body, "document");
    return compileString(unit, operator === "<<-" ? withoutLeadingTabs(unit, body, tokens) : tokens);
  }
  const { target } = redirection;
  if (redirection.type === "HereString" && target) {
    const expand = compileWordString(unit, target);
    return (shell) => concat(expand(shell), NEWLINE);
  }
  const part = target?.parts?.[0];
  if (part?.type === "ProcessSubstitution" && part.script) {
    const run = compileNestedScript(unit, part.script);
    return (shell) => captureOutput(shell, run);
  }
  return () => (target?.text === "/dev/null" ? EMPTY : UNKNOWN);
}

function withoutLeadingTabs(unit: Unit, body: bash.HereDocBody, tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token): Token[] => {
    if (token.kind !== "text" || !token.text.includes("\t")) return [token];
    const startsLine =
      token.pos === body.pos || (unit.text[token.pos - 1] === "\n" && unit.text[token.pos - 2] !== "\\");
    return Array.from(token.text.matchAll(/(\t*)[^\n]*\n?/g), ({ 0: line, 1: tabs = "", index }) =>
      sliceToken(token, index > 0 || startsLine ? index + tabs.length : 0, index + line.length),
    );
  });
}
