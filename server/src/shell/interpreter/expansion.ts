import { parse } from "unbash";
import type * as bash from "unbash";
import { lazy } from "../../base/lazy";
import { escapeRegex } from "../../base/text";
import { compileArithmetic, numberValue } from "./arithmetic";
import { spend } from "./budget";
import { compileParameter, compilePlainParameter } from "./parameters";
import { escapePattern } from "./patterns";
import { captureOutput, runInFrame, runNested, runReturnable, withoutFinalNewlines } from "./scopes";
import { setOption } from "./shell-options";
import { FieldSink, StringSink, WILDCARD, type Sink } from "./sinks";
import { noteExpansion, siteOf, through, type Run, type Shell, type Unit } from "./state";
import { compileScript } from "./statements";
import { expandBraces, expandTildes, tokensOf, type Expansion, type Token } from "./tokens";
import { concat, EMPTY, plain, slice, UNKNOWN, withoutNulls, written, type Value } from "./value";
import { declareLocal, readScalar } from "./variables";

export type Emit = (shell: Shell, sink: Sink) => void;
export type Expand = (shell: Shell) => Value;
export type ExpandFields = (shell: Shell, fields: Value[]) => void;

/** `splitsLiterals` is for the word in `${a:-word}`, whose unquoted text is split like any result. */
export function compileTokens(unit: Unit, tokens: readonly Token[], splitsLiterals = false): Emit {
  const steps = tokens.map((token): Emit => {
    if (token.kind === "expansion") return compileExpansion(unit, token.part, token.isQuoted);
    const value = written(token.text, siteOf(unit, token));
    if (token.isQuoted) return (_shell, sink) => sink.quoted(value);
    return splitsLiterals ? (_shell, sink) => sink.expanded(value) : (_shell, sink) => sink.literal(value);
  });
  if (steps.length === 1 && steps[0]) return steps[0];
  return (shell, sink) => {
    for (const step of steps) step(shell, sink);
  };
}

function constantOf(unit: Unit, tokens: readonly Token[], protect?: (value: Value) => Value): Value | undefined {
  let constant = EMPTY;
  for (const token of tokens) {
    if (token.kind !== "text") return undefined;
    const value = written(token.text, siteOf(unit, token));
    constant = concat(constant, protect && token.isQuoted ? protect(value) : value);
  }
  return constant;
}

/** Text and plain parameters, as most words are, need no sink. Undefined if there is any other piece. */
function compileJoined(unit: Unit, tokens: readonly Token[]): Expand | undefined {
  const pieces: (Value | Expand)[] = [];
  for (const token of tokens) {
    const piece =
      token.kind === "text" ? written(token.text, siteOf(unit, token)) : compilePlainParameter(unit, token.part);
    if (!piece) return undefined;
    pieces.push(piece);
  }
  if (pieces.length === 1 && typeof pieces[0] === "function") return pieces[0];
  return (shell) => {
    let value = EMPTY;
    for (const piece of pieces) value = concat(value, typeof piece === "function" ? piece(shell) : piece);
    return value;
  };
}

export function compileString(unit: Unit, tokens: readonly Token[], protect?: (value: Value) => Value): Expand {
  const constant = constantOf(unit, tokens, protect);
  if (constant) return () => constant;
  const joined = protect ? undefined : compileJoined(unit, tokens);
  if (joined) return joined;
  const emit = compileTokens(unit, tokens);
  return (shell) => {
    const sink = new StringSink(shell, protect);
    emit(shell, sink);
    return sink.value;
  };
}

export function compileWordString(unit: Unit, word: bash.Word): Expand {
  return compileString(unit, tokensOf(word));
}

export function compilePatternSource(unit: Unit, word: bash.Word): Expand {
  return compileString(unit, tokensOf(word), (value) => plain(escapePattern(value.text)));
}

export function compileRegexSource(unit: Unit, word: bash.Word): Expand {
  return compileString(unit, tokensOf(word), (value) => plain(escapeRegex(value.text)));
}

type Word = Pick<bash.Word, "text" | "pos" | "parts">;

/** A field that is known beforehand, or the way to any number of them. */
type FieldStep = Value | ExpandFields;

export function compileFields(unit: Unit, word: Word): ExpandFields {
  return inSequence(fieldStepsOf(unit, word));
}

/** The fields of several words, such as a command's. */
export function compileAllFields(unit: Unit, words: readonly Word[]): ExpandFields {
  return inSequence(words.flatMap((word) => fieldStepsOf(unit, word)));
}

function fieldStepsOf(unit: Unit, word: Word): FieldStep[] {
  return expandBraces(tokensOf(word)).map((choice): FieldStep => {
    const tokens = expandTildes(choice, false);
    const isPattern = tokens.some((token) => token.kind === "text" && !token.isQuoted && WILDCARD.test(token.text));
    const constant = tokens.length > 0 && !isPattern && constantOf(unit, tokens);
    if (constant) return constant;
    const emit = compileTokens(unit, tokens);
    return (shell, fields) => {
      const sink = new FieldSink(shell, fields);
      const count = fields.length;
      emit(shell, sink);
      sink.endField();
      // `"$a$@"` is no word at all when both are empty.
      if (sink.hasEmptyList && isOneString(word) && fields.length === count + 1 && fields[count]?.text === "")
        fields.pop();
    };
  });
}

function isOneString({ parts }: Pick<bash.Word, "parts">): boolean {
  return parts?.length === 1 && parts[0]?.type === "DoubleQuoted" && parts[0].parts.length > 1;
}

function inSequence(steps: readonly FieldStep[]): ExpandFields {
  const [first] = steps;
  if (steps.length === 1 && first)
    return typeof first === "function" ? first : (_shell, fields) => void fields.push(first);
  return (shell, fields) => {
    spend(shell, steps.length / 8);
    for (const step of steps) {
      if (typeof step === "function") step(shell, fields);
      else fields.push(step);
    }
  };
}

/** Expands text as arithmetic does: as between double quotes, with any further ones dropped. */
export function compileQuotedText(text: string): Expand {
  const source = `<<END_OF_TEXT\n${text}\nEND_OF_TEXT`;
  const { commands, errors } = parse(source);
  const command = commands[0]?.command;
  const document = !errors && commands.length === 1 && command?.type === "Command" ? command.redirects[0] : undefined;
  if (document?.type !== "HereDoc") return () => UNKNOWN;
  const tokens = tokensOf(document.body, "document").map((token) =>
    token.kind === "text" ? { ...token, text: token.text.replaceAll('"', "").replace(/\n$/, " ") } : token,
  );
  const expand = compileString({ text: source, file: undefined }, tokens);
  return (shell) => {
    const value = expand(shell);
    return slice(value, 0, value.text.length - 1);
  };
}

export function compileNestedScript(unit: Unit, script: bash.ParsedScript): Run {
  const run = lazy(() =>
    compileScript(script.source === undefined ? unit : { text: script.source, file: undefined }, script),
  );
  return (shell) => runNested(shell, run());
}

function compileExpansion(unit: Unit, part: Expansion, isQuoted: boolean): Emit {
  if (part.type === "SimpleExpansion" || part.type === "ParameterExpansion")
    return compileParameter(unit, part, isQuoted);
  const site = siteOf(unit, part);
  const expand = compileSubstitution(unit, part);
  return (shell, sink) => {
    const value = through(shell, site, expand(shell));
    noteExpansion(shell, site, value.text);
    if (isQuoted) sink.quoted(value);
    else sink.expanded(value);
  };
}

function compileSubstitution(unit: Unit, part: Expansion): Expand {
  if (part.type === "ArithmeticExpansion") {
    const evaluate = compileArithmetic(part.text.startsWith("$[") ? part.text.slice(2, -1) : part.text.slice(3, -2));
    return (shell) => numberValue(evaluate(shell));
  }
  if (part.type !== "CommandExpansion" || !part.script || part.script.errors) return () => UNKNOWN;
  const run = compileNestedScript(unit, withoutContinuations(part.text, part.script));
  // `${ command; }` and `${| command; }` run in the shell itself.
  if (part.text.startsWith("${")) return (shell) => substituteInPlace(shell, run, part.text.startsWith("${|"));
  if (/^\$\(\s*<[^<]/.test(part.text)) return () => UNKNOWN;
  const runAlone: Run = (shell) => {
    if (!shell.options.has("inherit_errexit") && shell.options.has("errexit")) setOption(shell, "errexit", false);
    shell.substitutionDepth++;
    const status = run(shell);
    shell.substitutionDepth--;
    return status;
  };
  return (shell) => withoutFinalNewlines(withoutNulls(captureOutput(shell, runAlone)));
}

/** Between backquotes, a backslash joins lines even inside single quotes. */
function withoutContinuations(text: string, script: bash.ParsedScript): bash.ParsedScript {
  if (!text.startsWith("`") || !/'[^']*[^\\]\\\n/.test(text)) return script;
  const source = (script.source ?? text.slice(1, -1)).replaceAll("\\\n", "");
  return { ...parse(source), source };
}

function substituteInPlace(shell: Shell, run: Run, usesReply: boolean): Value {
  const { output } = shell;
  const captured = { value: EMPTY };
  let reply = EMPTY;
  if (!usesReply) shell.output = captured;
  shell.substitutionStatus = runInFrame(shell, shell.frame.name, shell.frame.args, () => {
    if (usesReply) declareLocal(shell, "REPLY");
    const status = runReturnable(shell, run);
    reply = readScalar(shell, "REPLY") ?? EMPTY;
    return status;
  });
  shell.output = output;
  return usesReply ? reply : withoutFinalNewlines(captured.value);
}
