import { getOrCompute } from "../base/lazy";

/** Keys by section. Keys are lower case, and those before any heading are in the section "". */
export type Ini = Map<string, Map<string, string>>;

/** As Python's configparser reads repos.conf: `key = value` or `key: value`, continued on lines indented further. */
export function parseIni(text: string, lineSeparator = " "): Ini {
  let section = new Map<string, string>();
  const sections: Ini = new Map([["", section]]);
  let last: { key: string; indent: number } | undefined;
  for (const raw of text.split("\n")) {
    const line = raw.trim();
    if (line === "" || line.startsWith("#") || line.startsWith(";")) continue;
    const indent = raw.length - raw.trimStart().length;
    const separator = line.search(/[=:]/);
    if (last && indent > last.indent) {
      const value = section.get(last.key);
      section.set(last.key, value ? `${value}${lineSeparator}${line}` : line);
    } else if (line.startsWith("[") && line.includes("]")) {
      const name = line.slice(1, line.indexOf("]"));
      section = getOrCompute(sections, name, () => new Map<string, string>());
      last = undefined;
    } else if (separator > 0) {
      last = { key: line.slice(0, separator).trim().toLowerCase(), indent };
      section.set(last.key, line.slice(separator + 1).trim());
    }
  }
  return sections;
}
