const TOKEN = new RegExp(
  [
    /\\(?<escaped>[$}\\])/,
    /\$\{(?<chooser>\d+)\|(?<choice>(?:\\.|[^\\,|])*)(?:\\.|[^\\|])*\|\}/,
    /\$\{(?<opened>\w+):/,
    /\$\{(?<braced>\w+)\}|\$(?<bare>\d+|[A-Za-z_]\w*)/,
    /[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** What a snippet inserts when every placeholder is left as it is. */
export function textOfSnippet(snippet: string): string {
  const values = new Map<string, string>();
  // A tab stop may mirror a placeholder that comes after it, so the first pass only learns the values.
  expand(snippet, values);
  return expand(snippet, values);
}

function expand(snippet: string, values: Map<string, string>): string {
  const open: { name: string; start: number }[] = [];
  let text = "";
  for (const { 0: token, groups = {} } of snippet.matchAll(TOKEN)) {
    const { escaped, chooser, choice = "", opened, braced, bare } = groups;
    const closed = token === "}" ? open.pop() : undefined;
    if (closed) values.set(closed.name, text.slice(closed.start));
    else if (opened) open.push({ name: opened, start: text.length });
    else if (chooser) {
      values.set(chooser, choice.replace(/\\([$}\\,|])/g, "$1"));
      text += values.get(chooser);
    } else {
      const name = braced ?? bare;
      text += name ? (values.get(name) ?? "") : (escaped ?? token);
    }
  }
  return text;
}
