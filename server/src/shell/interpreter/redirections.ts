import type * as bash from "unbash";
import { numberValue } from "./arithmetic";
import { compileFields, compileNestedScript, compileString, compileWordString, type Expand } from "./expansion";
import { writeNamed } from "./references";
import { captureOutput } from "./scopes";
import { print, printMessage, type Input, type Output, type Run, type Shell, type Status, type Unit } from "./state";
import { sliceToken, tokensOf, type Token } from "./tokens";
import { concat, EMPTY, isUnknown, NEWLINE, plain, UNKNOWN, type Value } from "./value";
import { readScalar } from "./variables";

type Stream = Input | Output | undefined;

/** Opens streams and puts them in place with `redirect`. False if bash refuses the redirection. */
type Redirect = (shell: Shell, redirect: (descriptor: number, stream: Stream) => void) => boolean;

const DEVICES: Readonly<Record<string, string>> = { "/dev/stdin": "0", "/dev/stdout": "1", "/dev/stderr": "2" };

/** Where bash starts to look for a free descriptor for `{name}>file`. */
const FIRST_NAMED_DESCRIPTOR = 10;

/**
 * Nothing is written and no file is read: output to a file is dropped, and input from one is unknown.
 * With `stays`, as for a bare `exec`, the redirections outlast the command.
 */
export function withRedirections<Extra extends unknown[]>(
  unit: Unit,
  redirections: readonly bash.Redirection[],
  run: (shell: Shell, ...extra: Extra) => Status,
  stays = false,
): typeof run {
  if (redirections.length === 0) return run;
  const steps = redirections.map((redirection) => compileRedirection(unit, redirection));
  return (shell, ...extra) => {
    const replaced: [number, Stream][] = [];
    const redirect = (descriptor: number, stream: Stream): void => {
      if (!stays) replaced.unshift([descriptor, streamAt(shell, descriptor)]);
      else if (shell.doubt > 0) return forgetStreams(shell, descriptor, stream);
      setStream(shell, descriptor, stream);
    };
    const status = steps.every((step) => step(shell, redirect)) ? run(shell, ...extra) : 1;
    if (shell.options.has("xtrace")) printMessage(shell);
    for (const [descriptor, stream] of replaced) setStream(shell, descriptor, stream);
    return status;
  };
}

/** For the left side of `|&`, whose subshell undoes it. */
export function withErrorsInOutput(run: Run): Run {
  return (shell) => {
    setStream(shell, 2, shell.output);
    return run(shell);
  };
}

function streamAt(shell: Shell, descriptor: number): Stream {
  return descriptor === 0 ? shell.input : descriptor === 1 ? shell.output : shell.descriptors.get(descriptor);
}

export function inputAt(shell: Shell, descriptor: number): Input {
  return asInput(streamAt(shell, descriptor));
}

function asInput(stream: Stream): Input {
  return stream && "offset" in stream ? stream : { value: UNKNOWN, offset: 0 };
}

function setStream(shell: Shell, descriptor: number, stream: Stream): void {
  if (descriptor === 0) shell.input = asInput(stream);
  else if (descriptor === 1) shell.output = stream;
  else shell.descriptors = new Map(shell.descriptors).set(descriptor, stream);
}

/** After a redirection that may not have happened, neither stream's content is known. */
function forgetStreams(shell: Shell, descriptor: number, stream: Stream): void {
  for (const each of [stream, streamAt(shell, descriptor)]) if (each) each.value = concat(each.value, UNKNOWN);
}

function compileRedirection(unit: Unit, redirection: bash.Redirection): Redirect {
  const { descriptor, operator } = redirection;
  const open = compileOpening(unit, redirection);
  if (descriptor?.type === "FileDescriptorVariable") return compileNamedDescriptor(descriptor.name, redirection, open);
  const number = descriptor?.value ?? (operator.startsWith("<") ? 0 : 1);
  const target = redirection.type === "Redirect" ? (redirection.target?.text ?? "") : "";
  const takesErrors = operator.startsWith("&") || (operator === ">&" && !descriptor && !/^[-\d$"]/.test(target));
  return (shell, redirect) => {
    const stream = open(shell);
    if (stream === false) return false;
    redirect(number, stream);
    if (takesErrors) redirect(2, stream);
    return true;
  };
}

function compileNamedDescriptor(name: string, redirection: bash.Redirection, open: Opening): Redirect {
  const closes = redirection.type === "Redirect" && redirection.target?.text === "-";
  return (shell) => {
    const stream = open(shell);
    if (stream === false) return false;
    const descriptors = new Map(shell.descriptors);
    let number = closes ? Number(readScalar(shell, name)?.text) : FIRST_NAMED_DESCRIPTOR;
    if (closes) {
      descriptors.delete(number);
    } else {
      while (descriptors.has(number)) number++;
      descriptors.set(number, stream);
      writeNamed(shell, plain(name), numberValue(number));
    }
    shell.descriptors = descriptors;
    return true;
  };
}

/** False if the target is not one word. */
type Opening = (shell: Shell) => Stream | false;

function compileOpening(unit: Unit, redirection: bash.Redirection): Opening {
  const reads = redirection.operator.startsWith("<");
  const word = redirection.type === "Redirect" ? redirection.target : undefined;
  if (!word || word.parts?.[0]?.type === "ProcessSubstitution") {
    // What `>(command)` prints arrives at no certain time.
    if (!reads) return (shell) => void print(shell, UNKNOWN);
    const expand = compileInput(unit, redirection);
    return (shell) => ({ value: expand(shell), offset: 0, doubt: shell.doubt });
  }
  const expand = compileFields(unit, word);
  const copies = redirection.operator.endsWith("&");
  return (shell) => {
    const fields: Value[] = [];
    expand(shell, fields);
    const [target] = fields;
    if (!target || target.text === "" || (fields.length > 1 && !fields.some(isUnknown))) return false;
    if (copies && target.isUnknown && !reads) print(shell, UNKNOWN);
    const device = Object.hasOwn(DEVICES, target.text) ? DEVICES[target.text] : undefined;
    const source = device ?? (copies ? /^(\d+)-?$/ : /^\/dev\/fd\/(\d+)$/).exec(target.text)?.[1];
    if (source !== undefined) return streamAt(shell, Number(source));
    return reads ? { value: target.text === "/dev/null" ? EMPTY : UNKNOWN, offset: 0 } : undefined;
  };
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
  return () => UNKNOWN;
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
