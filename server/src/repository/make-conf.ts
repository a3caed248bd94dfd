/** The longest real value, USE_EXPAND, has under 2,000 characters; `A="$A$A"` over and over would fill the memory. */
export const MAX_VALUE_LENGTH = 1024 * 1024;

export type MakeStatement = { readonly offset: number } & (
  | { readonly kind: "assignment"; readonly name: string; readonly written: string }
  | { readonly kind: "source"; readonly written: string }
);

/** The assignments and `source` lines of make.defaults or make.conf, which look like bash but are never run by it. */
export function parseMakeConf(text: string): MakeStatement[] {
  const statements: MakeStatement[] = [];
  const head = /[ \t]*(?:(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*=|(source)[ \t])[ \t]*/y;
  for (let offset = 0; offset < text.length;) {
    head.lastIndex = offset;
    const match = head.exec(text);
    if (match) {
      const end = endOfWord(text, head.lastIndex);
      const written = text.slice(head.lastIndex, end);
      const name = match[1];
      statements.push(name ? { kind: "assignment", name, written, offset } : { kind: "source", written, offset });
      offset = end;
    } else {
      offset = text.indexOf("\n", offset) + 1 || text.length;
    }
  }
  return statements;
}

function endOfWord(text: string, start: number): number {
  let quote = "";
  for (let index = start; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === "\\" && quote !== "'") index++;
    else if (character === quote) quote = "";
    else if (quote === "" && (character === '"' || character === "'")) quote = character;
    else if (quote === "" && " \t\n#".includes(character)) return index;
  }
  return text.length;
}

/** Removes quotes and replaces `$NAME` and `${NAME}`. Undefined when the value outgrows the limit. */
export function expandMakeValue(written: string, lookUp: (name: string) => string | undefined): string | undefined {
  if (written.length <= MAX_VALUE_LENGTH && /^"[^"$\\]*"$/.test(written)) return written.slice(1, -1);
  let value = "";
  let quote = "";
  for (const [token, braced, bare] of written.matchAll(/\$\{(\w+)\}|\$(\w+)|\\[^']|[^"'$\\]+|[^]/g)) {
    const name = braced ?? bare;
    if (token === quote) quote = "";
    else if (quote === "'") value += token;
    else if (quote === "" && (token === '"' || token === "'")) quote = token;
    else if (name !== undefined) value += lookUp(name) ?? "";
    else if (/^\\[\n"$\\]/.test(token)) value += token === "\\\n" ? "" : token.slice(1);
    else value += token;
    if (value.length > MAX_VALUE_LENGTH) return undefined;
  }
  return value;
}
