import { parseYaml, stringIn } from "../yaml-tree";

/** Python and YAML both read JSON's strings. */
export const quoted = (text: string): string => JSON.stringify(text);

/** Quoted only if YAML would read it as something else, as it does `2048` and `no`. */
export function yamlString(text: string): string {
  return /^\w[\w+./:-]*$/.test(text) && stringIn(parseYaml(text).root) === text ? text : quoted(text);
}

/** A Python regular expression, to stand inside `r"..."`, that matches just `text`. */
export function escapePattern(text: string): string {
  return text.replace(/[^\w/-]/g, "\\$&");
}

/** The first group takes a version of numbers and dots, which leaves out pre-releases. */
export const VERSION_GROUP = String.raw`(\d+(?:\.\d+)*)`;

/** Both arguments are Python expressions. */
export function requiring(value: string, message: string): string[] {
  return [`if not ${value}:`, `\traise hub.pkgtools.ebuild.BreezyError(${message})`];
}

/** The autogen.yaml of one package. `keys` are its lines, indented relative to each other. */
export function yamlAutogen(name: string, generator: string, keys: readonly string[]): string {
  const head = [`${name}_rule:`, `  generator: ${generator}`, "  packages:", `    - ${yamlString(name)}:`];
  return [...head, ...keys.map((line) => `        ${line}`), ""].join("\n");
}

/** An autogen.py whose `generate` has the lines of `body`, after the paragraphs of `head`. */
export function pythonAutogen(head: readonly string[], body: readonly string[]): string {
  const top = ["#!/usr/bin/env python3", ...head].join("\n\n");
  const indented = body.map((line) => (line === "" ? "" : `\t${line}`));
  return `${top}\n\n\nasync def generate(hub, **pkginfo):\n${indented.join("\n")}\n`;
}
