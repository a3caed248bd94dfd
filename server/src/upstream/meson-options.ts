const TOKEN = /'''[^]*?(?:'''|$)|'(?:\\.|[^'\\\n])*'?|#.*|[\w-]+|[()[\]{}:,]/g;
const CHOICES: Readonly<Record<string, readonly string[]>> = {
  boolean: ["true", "false"],
  feature: ["enabled", "disabled", "auto"],
};
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t" };

export interface MesonOption {
  readonly name: string;
  readonly type: string;
  readonly description: string;
  /** The default: an array's items, or else one item. */
  readonly value: readonly string[];
  readonly choices: readonly string[] | undefined;
  readonly isDeprecated: boolean;
}

/** Reads meson.options or meson_options.txt, which may hold nothing but calls of `option`. */
export function readMesonOptions(text: string): MesonOption[] {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
  const starts = tokens.flatMap((token, index) => (token === "option" && tokens[index + 1] === "(" ? index : []));
  return starts.map((start, index) => optionOf(tokens.slice(start + 2, starts[index + 1])));
}

function optionOf(tokens: readonly string[]): MesonOption {
  function argument(key: string): string[] | undefined {
    const start = tokens.findIndex((token, index) => token === key && tokens[index + 1] === ":") + 2;
    if (start < 2) return undefined;
    return tokens[start] === "["
      ? itemsOf(tokens.slice(start + 1, tokens.indexOf("]", start)))
      : itemsOf(tokens.slice(start)).slice(0, 1);
  }
  const [name = ""] = itemsOf(tokens);
  const [type = ""] = argument("type") ?? [];
  const choices = Object.hasOwn(CHOICES, type) ? CHOICES[type] : argument("choices");
  const implied = type === "array" ? (choices ?? []) : [type === "feature" ? "auto" : (choices?.[0] ?? "")];
  return {
    name,
    type,
    description: argument("description")?.[0] || name,
    value: argument("value") ?? implied,
    choices,
    isDeprecated: argument("deprecated") !== undefined,
  };
}

/** Strings with no comma between them were joined by `+`. */
function itemsOf(tokens: readonly string[]): string[] {
  const items: string[][] = [[]];
  for (const token of tokens) {
    if (token === "," || token === ")") items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((parts) => parts.length > 0).map((parts) => parts.map(unquoted).join(""));
}

function unquoted(token: string): string {
  if (token.startsWith("'''")) return token.slice(3, -3);
  if (!token.startsWith("'")) return token;
  return token.slice(1, -1).replace(/\\([\\'nt])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
