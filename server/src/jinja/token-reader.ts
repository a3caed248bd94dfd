import type { Span } from "../base/source-file";
import { JinjaError } from "./errors";
import { syntaxError, type Tag, type Token } from "./lexer";
import { MAX_TEMPLATE_NESTING } from "./limits";

/** A cursor over the tokens of one tag. */
export interface TokenReader {
  peek(ahead?: number): Token | undefined;
  /** True if the next token is one of these operators or words. */
  isAt(...texts: readonly string[]): boolean;
  take(): Token;
  accept(text: string): boolean;
  expect(text: string): void;
  expectName(): Token;
  expectEnd(): void;
  unexpected(wanted: string): never;
  /** From `start` to the end of the last token taken. */
  spanFrom(start: Span): Span;
  nested<Result>(parse: () => Result): Result;
}

export function readTokens(tag: Tag): TokenReader {
  let index = 0;
  let depth = 0;
  const reader: TokenReader = {
    peek: (ahead = 0) => tag.tokens[index + ahead],
    isAt: (...texts) => texts.includes(reader.peek()?.text ?? ""),
    take() {
      const token = reader.peek() ?? reader.unexpected("more");
      index++;
      return token;
    },
    accept: (text) => reader.isAt(text) && Boolean(reader.take()),
    expect(text) {
      if (!reader.accept(text)) reader.unexpected(`\`${text}\``);
    },
    expectName: () => (reader.peek()?.kind === "name" ? reader.take() : reader.unexpected("a name")),
    expectEnd() {
      if (reader.peek()) reader.unexpected("the end of the tag");
    },
    unexpected(wanted) {
      const token = reader.peek();
      throw syntaxError(`Expected ${wanted}, but ${token ? `found \`${token.text}\`` : "the tag ends"}.`, token ?? tag);
    },
    spanFrom: (start) => ({ pos: start.pos, end: tag.tokens[index - 1]?.end ?? start.end }),
    nested(parse) {
      checkNesting(++depth, tag);
      const result = parse();
      depth--;
      return result;
    },
  };
  return reader;
}

export function checkNesting(depth: number, at: Span): void {
  if (depth > MAX_TEMPLATE_NESTING) {
    throw new JinjaError("limit", `The template nests more than ${MAX_TEMPLATE_NESTING} levels deep.`, at);
  }
}
