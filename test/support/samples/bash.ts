import type { Files } from "../memory-host";

/** A documented eclass. `tags` go into its first block. */
export function eclass(name: string, body: string, ...tags: string[]): Files {
  const header = [`@ECLASS: ${name}.eclass`, "@MAINTAINER:", "maintainer@example.org", "@BLURB: For tests", ...tags];
  return { [`eclass/${name}.eclass`]: `${header.map((line) => `# ${line}\n`).join("")}\n${body}\n` };
}

/** A documentation block, followed for a function by its definition. */
export function documented(name: string, ...tags: string[]): string {
  const isVariable = name === name.toUpperCase();
  const lines = [`@${isVariable ? "ECLASS_VARIABLE" : "FUNCTION"}: ${name}`, ...tags, "@DESCRIPTION:", "For tests."];
  return `${lines.map((line) => `# ${line}\n`).join("")}${isVariable ? "" : `${name}() { :; }\n`}\n`;
}

export function inPhase(phase: string, ...lines: string[]): string {
  return `${phase}() {\n${lines.map((line) => `\t${line}\n`).join("")}}`;
}

export const installing = (...lines: string[]) => inPhase("src_install", ...lines);
