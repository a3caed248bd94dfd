import type { ClientCapabilities, Command, Position } from "vscode-languageserver";
import { recordOf, stringsOf } from "../../repository/settings";

/** The editor at the other end, as it described itself. */
export interface Client {
  readonly capabilities: ClientCapabilities;
  /** Either the client has the command, or it can ask the server to run it. */
  canRun(command: Command): boolean;
  /** False for a `command:` URL whose command the client lacks. */
  canFollow(url: string): boolean;
  /** The blanks that begin a line of an open document. */
  indentationAt(uri: string, position: Position): string;
}

export function describeClient(
  capabilities: ClientCapabilities,
  serverCommands: readonly string[],
  indentationAt: Client["indentationAt"],
): Client {
  const { clientCommands, showRuleCommand } = recordOf(capabilities.experimental);
  const own = [...stringsOf(clientCommands), ...(showRuleCommand === true ? ["ebuild.showRule"] : [])];
  const has = (command: string): boolean => clientCommands === true || own.includes(command);
  return {
    capabilities,
    canRun: ({ command }) => has(command) || serverCommands.includes(command),
    canFollow: (url) => !url.startsWith("command:") || has(url.replace(/^command:|\?.*/g, "")),
    indentationAt,
  };
}

/** A client that lists no kinds knows those of the protocol's first version. One that lists any copes with all. */
const LAST_ORIGINAL_KIND = 18;

export function knowsKind(support: { valueSet?: readonly number[] } | undefined, kind: number): boolean {
  return support?.valueSet !== undefined || kind <= LAST_ORIGINAL_KIND;
}

export function knownTags<Tag>(
  support: { valueSet?: readonly Tag[] } | undefined,
  tags: readonly Tag[] | undefined,
): Tag[] | undefined {
  const known = tags?.filter((tag) => support?.valueSet?.includes(tag));
  return known?.length ? known : undefined;
}
