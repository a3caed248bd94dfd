import { UserError } from "../base/errors";
import type { Span } from "../base/source-file";

/** "unsupported" and "limit" are ours: Jinja2 itself might render the template. */
export type JinjaErrorKind = "syntax" | "runtime" | "unsupported" | "limit";

export class JinjaError extends UserError {
  readonly kind: JinjaErrorKind;
  /** In the template. An operation on values leaves it for the renderer to fill in. */
  span: Span | undefined;
  /** True when the failing expression read a guessed value, so that the real one may work. */
  isFromGuess = false;

  constructor(kind: JinjaErrorKind, message: string, span?: Span) {
    super(message);
    this.kind = kind;
    this.span = span && { pos: span.pos, end: span.end };
  }
}

export function fail(message: string): never {
  throw new JinjaError("runtime", message);
}

export function unsupported(what: string): never {
  throw new JinjaError("unsupported", `${what} works in Jinja2, but ebuildkit cannot render it.`);
}
