import { memoize } from "../base/lazy";
import type { SourceFile, Span } from "../base/source-file";
import { JinjaError } from "./errors";
import { isTag, splitTemplate, syntaxError, type Piece, type Tag } from "./lexer";
import { MAX_TEMPLATE_LENGTH } from "./limits";
import { CONSTANTS, parseExpression, parseFilter, parseList, parseName, parseOr, parseTuple } from "./parse-expression";
import type { Application, Body, Expression, Parameter, Statement } from "./syntax-model";
import { checkNesting, readTokens, type TokenReader } from "./token-reader";

export interface Template {
  readonly text: string;
  readonly pieces: readonly Piece[];
  /** Empty when there is an error. */
  readonly body: Body;
  /** The first syntax error. */
  readonly error: JinjaError | undefined;
}

export const parseTemplate = memoize((source: SourceFile): Template => {
  // Jinja takes a lone carriage return for a line end too.
  const text = source.text.replaceAll("\r", "\n");
  let pieces: Piece[] = [];
  try {
    if (text.length > MAX_TEMPLATE_LENGTH) {
      throw new JinjaError("limit", `The template is longer than ${MAX_TEMPLATE_LENGTH} characters.`);
    }
    pieces = splitTemplate(text);
    return { text, pieces, body: parseBody({ pieces, next: 0, depth: 0 }, undefined, []).body, error: undefined };
  } catch (error) {
    if (error instanceof JinjaError) return { text, pieces, body: [], error };
    throw error;
  }
});

interface Progress {
  readonly pieces: readonly Piece[];
  next: number;
  depth: number;
}

/** A statement tag whose keyword has been read. */
interface Opening {
  readonly tag: Tag;
  readonly keyword: string;
  readonly reader: TokenReader;
}

function parseBody(
  progress: Progress,
  parent: Opening | undefined,
  stops: readonly string[],
): { body: Body; stop: Opening | undefined } {
  const body: Statement[] = [];
  for (;;) {
    const piece = progress.pieces[progress.next++];
    if (!piece) return { body, stop: undefined };
    if (piece.kind === "text") body.push(piece);
    else if (piece.error) throw piece.error;
    if (!isTag(piece)) continue;
    const reader = readTokens(piece);
    if (piece.kind === "output") {
      body.push({ kind: "output", pos: piece.pos, end: piece.end, value: parseTuple(reader) });
      reader.expectEnd();
      continue;
    }
    const opening = { tag: piece, keyword: reader.expectName().text, reader };
    if (stops.includes(opening.keyword)) return { body, stop: opening };
    checkNesting(++progress.depth, piece);
    body.push(parseStatement(progress, opening) ?? rejectKeyword(opening, parent));
    progress.depth--;
  }
}

function rejectKeyword({ keyword, tag }: Opening, parent: Opening | undefined): never {
  if (!/^(end|else$|elif$)/.test(keyword)) throw syntaxError(`Jinja, as autogens use it, has no \`${keyword}\`.`, tag);
  const reason = parent ? `the open \`${parent.keyword}\` needs \`end${parent.keyword}\`` : "nothing is open";
  throw syntaxError(`Unexpected \`${keyword}\`: ${reason}.`, tag);
}

function parseStatement(progress: Progress, opening: Opening): Statement | undefined {
  const { tag, keyword } = opening;
  let current = opening;
  const { reader } = opening;
  /** Reads on to the closing tag, or to one of `others`, which becomes `current`. */
  const readBody = (...others: readonly string[]): Body => {
    current.reader.accept(":");
    current.reader.expectEnd();
    const { body, stop } = parseBody(progress, opening, [`end${keyword}`, ...others]);
    if (!stop) throw syntaxError(`\`${keyword}\` has no \`end${keyword}\`.`, tag);
    current = stop;
    return body;
  };
  const finish = (): Span => {
    current.reader.expectEnd();
    return { pos: tag.pos, end: current.tag.end };
  };

  switch (keyword) {
    case "if": {
      const branches = [];
      while (current.keyword !== "endif") {
        const test = current.keyword === "else" ? undefined : parseTuple(current.reader, parseOr);
        branches.push({ test, body: test ? readBody("elif", "else") : readBody() });
      }
      return { kind: "if", branches, ...finish() };
    }
    case "for": {
      const target = parseTarget(reader);
      reader.expect("in");
      const items = parseTuple(reader, parseOr);
      const condition = reader.accept("if") ? parseExpression(reader) : undefined;
      const isRecursive = reader.accept("recursive");
      const body = readBody("else");
      const otherwise = current.keyword === "else" ? readBody() : [];
      return { kind: "for", target, items, condition, isRecursive, body, otherwise, ...finish() };
    }
    case "set": {
      const target = reader.peek(1)?.text === "." ? parseNamespaceTarget(reader) : parseTarget(reader);
      if (reader.accept("=")) return { kind: "set", target, value: parseTuple(reader), ...finish() };
      return { kind: "capture", target, filters: parseFilters(reader), body: readBody(), ...finish() };
    }
    case "filter": {
      const filters = [parseFilter(reader), ...parseFilters(reader)];
      return { kind: "capture", target: undefined, filters, body: readBody(), ...finish() };
    }
    case "macro":
      return {
        kind: "macro",
        name: parseName(reader),
        parameters: parseParameters(reader),
        body: readBody(),
        ...finish(),
      };
    case "call": {
      const parameters = reader.isAt("(") ? parseParameters(reader) : [];
      const call = parseExpression(reader);
      if (call.kind !== "call") throw syntaxError("`call` needs a call of a macro.", call);
      return { kind: "callBlock", call, parameters, body: readBody(), ...finish() };
    }
    case "with": {
      const bindings: [Expression, Expression][] = [];
      while (reader.peek()) {
        if (bindings.length > 0) reader.expect(",");
        const target = parseTarget(reader);
        reader.expect("=");
        bindings.push([target, parseExpression(reader)]);
      }
      return { kind: "scope", bindings, body: readBody(), ...finish() };
    }
    case "block": {
      const name = reader.expectName().text;
      reader.accept("scoped");
      const body = readBody();
      current.reader.accept(name);
      return { kind: "scope", bindings: [], body, ...finish() };
    }
    case "print":
      return { kind: "output", value: parseExpression(reader), ...finish() };
    case "autoescape":
      parseExpression(reader);
      readBody();
      return { kind: "refused", keyword, ...finish() };
    case "extends":
    case "include":
    case "import":
    case "from":
      return { kind: "refused", keyword, pos: tag.pos, end: tag.end };
    default:
      return undefined;
  }
}

function parseTarget(reader: TokenReader): Expression {
  return parseTuple(reader, () => {
    if (reader.accept("(")) {
      const inner = reader.nested(() => parseTarget(reader));
      reader.expect(")");
      return inner;
    }
    const name = parseName(reader);
    if (CONSTANTS.has(name.name)) throw syntaxError(`\`${name.name}\` cannot be assigned to.`, name);
    return name;
  });
}

function parseNamespaceTarget(reader: TokenReader): Expression {
  const owner = parseName(reader);
  reader.expect(".");
  const name = reader.expectName().text;
  return { kind: "attribute", ...reader.spanFrom(owner), owner, name };
}

function parseFilters(reader: TokenReader): Application[] {
  const filters = [];
  while (reader.accept("|")) filters.push(parseFilter(reader));
  return filters;
}

function parseParameters(reader: TokenReader): Parameter[] {
  reader.expect("(");
  return parseList(reader, ")", () => ({
    name: parseName(reader),
    fallback: reader.accept("=") ? parseExpression(reader) : undefined,
  }));
}
