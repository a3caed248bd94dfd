import type * as bash from "unbash";
import type { SignatureHelp } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { matchesIn, type TextMatch } from "../../base/source-file";
import { markdown } from "../markdown";
import { cursorSite } from "./cursor-site";
import { helpOfFunction } from "./help/functions";

/** Their only argument is any text, so a popup after each space would be in the way. */
const FREE_TEXT = /^(?:\[-n\] )?\[?<(?:message|eclass)>/;

export function signatureHelp(analysis: Analysis, offset: number): SignatureHelp | undefined {
  const { calls, isComment, word } = cursorSite(analysis, offset);
  const call = calls.findLast(({ args }) => args.length > 0);
  // The list of a dependency helper runs over many lines.
  if (!call?.name || isComment || word?.text.includes("\n") || call !== calls.at(-1)) return undefined;
  const help = helpOfFunction(analysis, call.name);
  if (!help?.usage || FREE_TEXT.test(help.usage)) return undefined;
  const parameters = parametersOf(help.usage);
  const start = call.name.length + 1;
  const signature = {
    label: `${call.name} ${help.usage}`,
    documentation: markdown(...help.paragraphs),
    parameters: parameters.map(({ pos, end }) => ({ label: [start + pos, start + end] as [number, number] })),
  };
  return {
    signatures: [signature],
    activeSignature: 0,
    activeParameter: activeParameter(parameters, call.args, offset, analysis),
  };
}

/** `[-r] <file>...` has two. In `<a> [<b> [<c>]]` each of the three is one. */
function parametersOf(usage: string): TextMatch[] {
  return matchesIn(usage, /(?:\[[^[\]]*\]|<[^<>]*>|[^\s[\]<])+(?: ?\.\.\.)?/g);
}

function activeParameter(
  parameters: readonly TextMatch[],
  args: readonly bash.Word[],
  offset: number,
  { source }: Analysis,
): number {
  const isOption = ({ text }: TextMatch) =>
    /^\[?-|^\[.*(?:options>?\]|option>?\]\.\.\.)$/.test(text) && parameters.at(-1)?.text !== text;
  const current = args.at(-1);
  const isOnOption = current !== undefined && source.text[Math.min(current.pos, offset)] === "-";
  const option = parameters.findIndex(isOption);
  if (isOnOption && option >= 0) return option;
  const positional = parameters.filter((parameter) => !isOption(parameter));
  const position = args.slice(0, -1).filter(({ text }) => option < 0 || !text.startsWith("-")).length;
  const repeated = positional.findIndex(({ text }) => /\.\.\.\]?$|^\[(?:more|other) /.test(text));
  const active = positional[repeated >= 0 ? Math.min(position, repeated) : position];
  return active ? parameters.indexOf(active) : parameters.length;
}
