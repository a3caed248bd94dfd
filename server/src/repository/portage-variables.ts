import { mergeLayers, readVariableLayers, type SystemView } from "./profile-variables";

/** What make.conf passes on to wget, of all that it may set. */
const NETWORK_VARIABLE = /^((https?|all|no)_proxy|SSL_CERT_FILE)$/i;

/** A variable as Portage has it before it reads a profile: from the environment, else make.conf, else make.globals. */
export function portageVariables(system: SystemView): (name: string) => string | undefined {
  const variables = mergeLayers(readVariableLayers(system, []));
  return (name) => system.host.environment[name] ?? variables.get(name);
}

export function networkVariables(system: SystemView): Record<string, string> {
  const { values } = readVariableLayers(system, []).conf;
  return Object.fromEntries([...values].filter(([name]) => NETWORK_VARIABLE.test(name)));
}

/** A list of paths, in which one with a space is quoted. */
export function quotedWordsOf(text = ""): string[] {
  const words = text.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+/g) ?? [];
  const unquoted = (_: string, single?: string, double?: string, escaped?: string) =>
    single ?? escaped ?? double?.replace(/\\(["\\])/g, "$1") ?? "";
  return words.map((word) => word.replace(/'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g, unquoted));
}
