import type { BuildOption, OptionSystem } from "./build-system";

const TOKEN = /'''[^]*?'''|'(?:\\.|[^'\\\n])*'|#.*|[\w-]+|[()[\]{}:,]/g;
const CHOICES: Readonly<Record<string, readonly string[]>> = {
  boolean: ["true", "false"],
  feature: ["enabled", "disabled", "auto"],
};

export const MESON: OptionSystem = {
  title: "Meson",
  program: "meson",
  folderVariable: "EMESON_SOURCE",
  ifUnknown: "Meson will refuse it.",
  read(sources, folder) {
    if (!sources.paths.includes(`${folder}meson.build`)) return undefined;
    const path = [`${folder}meson.options`, `${folder}meson_options.txt`].find((each) => sources.paths.includes(each));
    const text = path === undefined ? "" : sources.read(path);
    if (text === undefined) return undefined;
    const declared = new Map(callsIn(text).map(optionOf));
    return { declared, mayUse: (name) => declared.has(name) };
  },
};

/** The tokens of each `option(...)`, which is all that the file may hold. */
function callsIn(text: string): string[][] {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
  const starts = tokens.flatMap((token, index) => (token === "option" && tokens[index + 1] === "(" ? index : []));
  return starts.map((start, index) => tokens.slice(start + 2, starts[index + 1]));
}

function optionOf(tokens: readonly string[]): [string, BuildOption] {
  const unquoted = (token = "") => token.replace(/^'+|'+$/g, "");
  const argument = (key: string): string[] | undefined => {
    const start = tokens.findIndex((token, index) => token === key && tokens[index + 1] === ":") + 2;
    if (start < 2) return undefined;
    const items = tokens[start] === "[" ? tokens.slice(start + 1, tokens.indexOf("]", start)) : [tokens[start]];
    return items.filter((token) => token !== ",").map(unquoted);
  };
  const [type = ""] = argument("type") ?? [];
  const choices = type === "combo" ? argument("choices") : Object.hasOwn(CHOICES, type) ? CHOICES[type] : undefined;
  const initial = argument("value")?.join() ?? (type === "feature" ? "auto" : choices?.[0]);
  // `deprecated` may map the old values to new ones.
  return [unquoted(tokens[0]), { initial, choices: argument("deprecated") ? undefined : choices }];
}
