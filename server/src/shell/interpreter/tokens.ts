import type * as bash from "unbash";
import { UNKNOWN_MARK } from "../unknown-mark";
import { checkArrayLength } from "./budget";
import { decodeAnsiQuoted } from "./builtins/escapes";

export interface TextToken {
  readonly kind: "text";
  readonly text: string;
  readonly isQuoted: boolean;
  /** `end - pos` is the length of `text` only if it was written just so. */
  readonly pos: number;
  readonly end: number;
}

export type Expansion =
  | bash.SimpleExpansionPart
  | bash.ParameterExpansionPart
  | bash.CommandExpansionPart
  | bash.ArithmeticExpansionPart
  | bash.ProcessSubstitutionPart;

/** A word, flattened: quotes and escapes are gone, and each piece knows whether it was quoted. */
export type Token = TextToken | { readonly kind: "expansion"; readonly part: Expansion; readonly isQuoted: boolean };

/** What a backslash escapes in each setting. */
const ESCAPES = {
  none: /\\(.)/gs,
  double: /\\([$`"\\\n])/g,
  nested: /\\(.)/gs,
  operand: /\\([$`"\\\n}])/g,
  document: /\\([$`\\\n])/g,
};
export type Quoting = keyof typeof ESCAPES;

export function tokensOf(word: Pick<bash.Word, "text" | "pos" | "parts">, quoting: Quoting = "none"): Token[] {
  const tokens: Token[] = [];
  const addText = (text: string, pos: number, isQuoted: boolean, end = pos + text.length): void => {
    tokens.push({ kind: "text", text, isQuoted, pos, end });
  };

  function addRaw(raw: string, pos: number, mode: Quoting): void {
    let done = 0;
    if (raw.includes("\\")) {
      for (const { 1: escaped = "", index } of raw.matchAll(ESCAPES[mode])) {
        if (index > done) addText(raw.slice(done, index), pos + done, mode !== "none");
        if (escaped !== "\n") addText(escaped, pos + index, true, pos + index + 2);
        done = index + 2;
      }
    }
    if (done < raw.length) addText(raw.slice(done), pos + done, mode !== "none");
  }

  function addPart(part: bash.WordPart, mode: Quoting): void {
    switch (part.type) {
      case "Literal":
        return addRaw(part.text, part.pos, mode);
      case "SingleQuoted":
        return mode === "none" ? addText(part.value, part.pos + 1, true) : addRaw(part.text, part.pos, mode);
      case "AnsiCQuoted":
        return mode === "document"
          ? addRaw(part.text, part.pos, mode)
          : addText(decodeAnsiQuoted(part.text), part.pos, true, part.end);
      case "DoubleQuoted":
      case "LocaleString":
        if (part.parts.every(isEmptyLiteral)) addText("", part.pos, true);
        return part.parts.forEach((child) => addPart(child, mode === "operand" ? "nested" : "double"));
      case "Glob":
      case "ExtendedGlob":
      case "BraceExpansion": {
        if (!part.parts) return addRaw(part.text, part.pos, mode);
        const opener = part.type === "ExtendedGlob" ? 2 : 1;
        addRaw(part.text.slice(0, opener), part.pos, mode);
        part.parts.forEach((child) => addPart(child, mode));
        return addRaw(part.text.slice(-1), part.end - 1, mode);
      }
      default:
        tokens.push({ kind: "expansion", part, isQuoted: mode !== "none" });
    }
  }

  if (word.parts) word.parts.forEach((part) => addPart(part, quoting));
  else addRaw(word.text, word.pos, quoting);
  return tokens;
}

/** Between double quotes, nothing but line continuations still makes a word. */
function isEmptyLiteral(part: bash.WordPart): boolean {
  return part.type === "Literal" && /^(\\\n)*$/.test(part.text);
}

export function sliceToken(token: TextToken, from: number, to = token.text.length): TextToken {
  return { ...token, text: token.text.slice(from, to), pos: token.pos + from, end: token.pos + to };
}

function unquotedText(token: Token | undefined): string | undefined {
  return token?.kind === "text" && !token.isQuoted ? token.text : undefined;
}

/** Splits unquoted text so that each of `delimiters` is a token of its own. */
function isolate(tokens: readonly Token[], delimiters: RegExp): Token[] {
  return tokens.flatMap((token): Token[] => {
    if (token.kind !== "text" || token.isQuoted) return [token];
    let pos = 0;
    const pieces = token.text.split(delimiters).filter((piece) => piece !== "");
    return pieces.map((piece) => sliceToken(token, pos, (pos += piece.length)));
  });
}

/** The key and value of an array element written `[key]=value` or `[key]+=value`. */
export function splitKeyed(tokens: readonly Token[]): { key: Token[]; value: Token[]; appends: boolean } | undefined {
  if (!unquotedText(tokens[0])?.startsWith("[")) return undefined;
  const pieces = isolate(tokens, /([[\]=+])/);
  let depth = 0;
  const close = pieces.findIndex((piece) => {
    depth += Number(unquotedText(piece) === "[") - Number(unquotedText(piece) === "]");
    return depth === 0;
  });
  const appends = unquotedText(pieces[close + 1]) === "+";
  const equals = close + (appends ? 2 : 1);
  if (close < 0 || unquotedText(pieces[equals]) !== "=") return undefined;
  return { key: pieces.slice(1, close), value: pieces.slice(equals + 1), appends };
}

export function expandBraces(tokens: readonly Token[]): (readonly Token[])[] {
  if (!tokens.some((token) => unquotedText(token)?.includes("{"))) return [tokens];
  const words: (readonly Token[])[] = [];
  const pending = [{ word: isolate(tokens, /([{},])/), from: 0 }];
  let tokenCount = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { word, from } = next;
    const brace = firstBrace(word, from);
    if (!brace) words.push(withLongerNames(word));
    for (const choice of brace?.choices.toReversed() ?? []) {
      const { open = 0, close = 0 } = brace ?? {};
      pending.push({ word: [...word.slice(0, open), ...choice, ...word.slice(close + 1)], from: open });
      tokenCount += 1 + word.length / 16;
      checkArrayLength(tokenCount);
    }
  }
  return words;
}

/** Braces expand before anything else is read, so `$a{b,c}` is `$ab $ac`. */
function withLongerNames(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (const token of tokens) {
    const last = result.at(-1);
    const part = last?.kind === "expansion" && !last.isQuoted ? last.part : undefined;
    const rest =
      part?.type === "SimpleExpansion" && /^\$[A-Za-z_]/.test(part.text) && /^\w+/.exec(unquotedText(token) ?? "")?.[0];
    if (part && rest && token.kind === "text") {
      result.splice(-1, 1, { kind: "expansion", part: { ...part, text: part.text + rest }, isQuoted: false });
      if (rest.length < token.text.length) result.push(sliceToken(token, rest.length));
    } else {
      result.push(token);
    }
  }
  return result;
}

const TILDE_VARIABLES: Readonly<Record<string, string>> = { "~": "$HOME", "~+": "$PWD", "~-": "$OLDPWD" };

/** A tilde before a name stays, as it does when no user is so called: `~amd64` is far likelier than `~root`. */
export function expandTildes(tokens: readonly Token[], isAssignment: boolean): readonly Token[] {
  if (!tokens.some((token) => unquotedText(token)?.includes("~"))) return tokens;
  const pieces = isolate(tokens, isAssignment ? /([/:])/ : /(\/)/);
  return pieces.map((piece, index) => {
    const text = unquotedText(piece) ?? "";
    const starts = index === 0 || (isAssignment && unquotedText(pieces[index - 1]) === ":");
    const ends = index === pieces.length - 1 || /^[/:]$/.test(unquotedText(pieces[index + 1]) ?? "");
    const variable = starts && ends && text.startsWith("~") ? TILDE_VARIABLES[text] : undefined;
    if (!variable || piece.kind !== "text") return piece;
    const part = { type: "SimpleExpansion", text: variable, pos: piece.pos, end: piece.end } as const;
    return { kind: "expansion", part, isQuoted: true };
  });
}

function firstBrace(
  tokens: readonly Token[],
  from: number,
): { open: number; close: number; choices: Token[][] } | undefined {
  const unclosed: { open: number; commas: number[] }[] = [];
  let first: ReturnType<typeof firstBrace>;
  for (let index = from; index < tokens.length && !(first && unclosed.length === 0); index++) {
    const text = unquotedText(tokens[index]);
    if (text === "{") unclosed.push({ open: index, commas: [] });
    if (text === ",") unclosed.at(-1)?.commas.push(index);
    const pair = text === "}" ? unclosed.pop() : undefined;
    if (!pair || (first && first.open < pair.open)) continue;
    const starts = [pair.open, ...pair.commas];
    const choices =
      pair.commas.length > 0
        ? starts.map((start, nth) => tokens.slice(start + 1, starts[nth + 1] ?? index))
        : index === pair.open + 2 && sequence(tokens[pair.open + 1]);
    if (choices) first = { open: pair.open, close: index, choices };
  }
  return first;
}

function sequence(token: Token | undefined): Token[][] | undefined {
  const match = /^(?:([-+]?\d+)\.\.([-+]?\d+)|([A-Za-z])\.\.([A-Za-z]))(?:\.\.([-+]?\d+))?$/.exec(
    unquotedText(token) ?? "",
  );
  if (!match || token?.kind !== "text") return undefined;
  const [, firstNumber = "", lastNumber = "", firstLetter, lastLetter, increment] = match;
  const first = firstLetter ? firstLetter.charCodeAt(0) : Number(firstNumber);
  const last = lastLetter ? lastLetter.charCodeAt(0) : Number(lastNumber);
  const step = (Math.abs(Number(increment ?? 1)) || 1) * (last < first ? -1 : 1);
  const isPadded = [firstNumber, lastNumber].some((bound) => /^-?0\d/.test(bound));
  const width = isPadded ? Math.max(firstNumber.length, lastNumber.length) : 0;
  if (!Number.isSafeInteger(first) || !Number.isSafeInteger(last)) return [[{ ...token, text: UNKNOWN_MARK }]];
  const length = Math.floor((last - first) / step) + 1;
  checkArrayLength(length);
  return Array.from({ length }, (_, nth) => {
    const item = first + nth * step;
    const digits = String(Math.abs(item)).padStart(item < 0 ? width - 1 : width, "0");
    const text = firstLetter ? String.fromCharCode(item) : `${item < 0 ? "-" : ""}${digits}`;
    // The range takes in the braces, so that it is never mistaken for the text itself.
    return [
      {
        ...token,
        text: text === "\\" ? "" : text,
        isQuoted: !/^\w+$/.test(text),
        pos: token.pos - 1,
        end: token.end + 1,
      },
    ];
  });
}
