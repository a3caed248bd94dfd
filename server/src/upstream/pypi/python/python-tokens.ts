import { MAX_NESTING } from "../../../base/limits";

/** Comments, strings, names, line ends and operators. */
export const TOKEN =
  /#.*|[A-Za-z]{0,2}(?:"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?)|\w+|\*\*|[-+*|=!<>]=|\\\n|[^ \t]/g;

export function nestingChange(token: string): number {
  return token.length > 1 ? 0 : "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
}

export function closerOf(tokens: readonly string[], opener: number): number {
  let depth = 0;
  for (let at = opener; at < tokens.length; at++) {
    depth += nestingChange(tokens[at] ?? "");
    if (depth === 0) return at;
  }
  return tokens.length;
}

export function splitAtCommas(tokens: readonly string[]): string[][] {
  const items: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nestingChange(token);
    if (token === "," && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

export function stringValue(token: string): string {
  const [, prefix = "", quote = ""] = /^([rRuU]?)("""|'''|["'])/.exec(token) ?? [];
  const body = token.slice(prefix.length + quote.length, -quote.length);
  const escapes: Record<string, string> = { n: "\n", t: "\t", "\n": "" };
  return /r/i.test(prefix) ? body : body.replace(/\\([nt\n\\"'])/g, (_, letter: string) => escapes[letter] ?? letter);
}

export function isString(token: string): boolean {
  return /^[A-Za-z]{0,2}["']/.test(token);
}

/** A logical line. The body of a compound statement is its children, also where it is on the same line. */
export interface Statement {
  readonly tokens: readonly string[];
  readonly children: Statement[];
}

const COMPOUND = /^(?:if|elif|else|try|except|finally|with|for|while|def|class|async)$/;

export function statementsOf(text: string): Statement[] {
  const top: Statement[] = [];
  const open: { indent: number; children: Statement[] }[] = [];
  let tokens: string[] = [];
  let [depth, indent, lineStart, colon] = [0, 0, 0, -1];
  for (const { 0: token, index } of `${text}\n`.matchAll(TOKEN)) {
    if (token === "\n" && depth === 0 && tokens.length > 0) {
      while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
      const body = colon < 0 ? [] : tokens.splice(colon).slice(1);
      const children: Statement[] = body.length > 0 ? [{ tokens: body, children: [] }] : [];
      (open.at(-1)?.children ?? top).push({ tokens, children });
      if (open.length < MAX_NESTING) open.push({ indent, children });
      [tokens, colon] = [[], -1];
    }
    if (token === "\n") lineStart = index + 1;
    if (token === "\n" || token === "\\\n" || token.startsWith("#")) continue;
    if (tokens.length === 0) indent = index - lineStart;
    if (token === ":" && depth === 0 && colon < 0 && COMPOUND.test(tokens[0] ?? "")) colon = tokens.length;
    depth = Math.max(0, depth + nestingChange(token));
    tokens.push(token);
  }
  return top;
}
