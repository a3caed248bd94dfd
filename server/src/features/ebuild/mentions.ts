import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { matchesIn, touches, type Span } from "../../base/source-file";
import { isUseFlagName } from "../../pms/names";
import type { FunctionDefinition, Syntax } from "../../shell/syntax-model";
import { literalOf } from "../../shell/words";
import { findFunction } from "./calls";
import { pathsUnderFiles } from "./files-directory";
import { atomOfToken, packageNameOf } from "./packages";
import { wordOnPath, type PlacedWord, type Role } from "./roles";
import { syntaxAround } from "./unfinished-text";
import { atomPartsOf, tokensOf, type Token } from "./word-tokens";

/** A name in the text, and what it names. Hover, definition, references and rename all start from one. */
export type Mention = { readonly name: string; readonly span: Span } & (
  | { readonly kind: "function" }
  | { readonly kind: "eclass" }
  | VariableMention
  | FlagMention
  /** `atom` is computed, and has no USE dependencies. */
  | { readonly kind: "package"; readonly atom: string }
  /** One word of a variable such as LICENSE. */
  | { readonly kind: "word"; readonly variable: string }
  | { readonly kind: "file"; readonly paths: readonly string[] }
);

interface VariableMention {
  readonly kind: "variable";
  readonly syntax: Syntax;
  readonly inFunction: FunctionDefinition | undefined;
  /** The whole of `${A/b/c}`. */
  readonly expansion?: bash.ParameterExpansionPart | undefined;
}

interface FlagMention {
  readonly kind: "flag";
  readonly role: Role;
  readonly token: Token;
  /** The package in whose USE dependencies it stands. */
  readonly atom?: string | undefined;
  /** One of the ebuild's own flags. In `a/b[flag?]` it is both. */
  readonly isOwn: boolean;
}

export type MentionOf<Kind extends Mention["kind"]> = Mention & { readonly kind: Kind };

export function mentionAt(analysis: Analysis, offset: number): Mention | undefined {
  const syntax = syntaxAround(analysis.syntax, offset);
  const isHere = ({ nameSpan }: { nameSpan: Span }) => touches(nameSpan, offset);
  const reference = syntax.references.find(({ nameSpan, node }) =>
    touches({ pos: node.pos + 1, end: nameSpan.end }, offset),
  );
  const variable = reference ?? syntax.assignments.find(isHere);
  if (variable) {
    const expansion = reference?.node.type === "ParameterExpansion" ? reference.node : undefined;
    return {
      kind: "variable",
      name: variable.name,
      span: variable.nameSpan,
      syntax,
      inFunction: variable.inFunction,
      expansion,
    };
  }
  const path = syntax.nodesAt(offset);
  const placed = wordOnPath(analysis, path.slice(path.findLastIndex(({ type }) => type === "Script")));
  return placed ? mentionInWord(analysis, syntax, placed, offset) : mentionInDocs(analysis, offset);
}

/** The mentions that are spelt `name`. */
export function mentionsNamed(analysis: Analysis, name: string): Mention[] {
  const { text } = analysis.source;
  const mentions: Mention[] = [];
  for (let pos = text.indexOf(name); pos >= 0; pos = text.indexOf(name, pos + name.length)) {
    const isWhole = !/\w/.test((text[pos - 1] ?? "") + (text[pos + name.length] ?? ""));
    const mention = isWhole ? mentionAt(analysis, pos + name.length - 1) : undefined;
    if (mention?.name === name && mention.span.pos === pos) mentions.push(mention);
  }
  return mentions;
}

function mentionInDocs(analysis: Analysis, offset: number): Mention | undefined {
  const block = analysis.ownEclass?.docs.blocks.find(({ tags }) => touches(tags[0].inlineSpan, offset));
  if (!block?.tags[0].inline) return undefined;
  const { inline: name, inlineSpan: span } = block.tags[0];
  if (block.kind === "ECLASS") return { kind: "eclass", name: name.replace(/\.eclass$/, ""), span };
  if (block.kind === "FUNCTION") return { kind: "function", name, span };
  return { kind: "variable", name, span, syntax: analysis.syntax.recovered, inFunction: undefined };
}

function mentionInWord(
  analysis: Analysis,
  syntax: Syntax,
  { word, role }: PlacedWord,
  offset: number,
): Mention | undefined {
  const token = tokensOf(word).find((candidate) => touches(candidate, offset));
  if (!token) return undefined;
  const inFunction = syntax.functions.findLast(({ node }) => touches(node, offset));
  const whole = { name: token.text, span: { pos: token.pos, end: token.end } };
  const isLiteral = literalOf(word) === token.text;
  switch (role.kind) {
    case "command":
    case "function-name":
    case "phase":
      return isLiteral ? { kind: "function", ...whole } : undefined;
    case "eclass":
      return isLiteral ? { kind: "eclass", ...whole } : undefined;
    case "variable-name": {
      const found = matchAt(syntax.text, token, /\b[A-Za-z_]\w*/g, offset);
      return found && { kind: "variable", ...found, syntax, inFunction };
    }
    case "flag":
      return isLiteral ? ownFlag(token, role, /^(!?)(.*)$/) : undefined;
  }
  if (word.text.includes("FILESDIR")) {
    const paths = pathsUnderFiles(analysis, word.text, offset);
    return paths.length > 0
      ? { kind: "file", name: word.text, span: { pos: word.pos, end: word.end }, paths }
      : undefined;
  }
  if (role.kind === "argument" && isLiteral && isPassedFunction(analysis, role.call.name, token.text)) {
    return { kind: "function", ...whole };
  }
  if (role.kind === "dependencies") {
    const deferred = matchAt(syntax.text, token, /(?<=\$\{)\w+(?=\})/g, offset);
    if (deferred) return { kind: "variable", ...deferred, syntax, inFunction: undefined };
    return ownFlag(token, role, /^(!?)(.*)\?$/) ?? mentionInAtom(analysis, token, role, offset);
  }
  return (
    (role.kind === "value" ? mentionInValue(token, role) : undefined) ?? existingPackage(analysis, token, role, offset)
  );
}

/** `emake check` names no function even if there is one called `check`, but `run_each check` may. */
function isPassedFunction(analysis: Analysis, command: string | undefined, name: string): boolean {
  if (!command || !analysis.syntax.recovered.functions.some((definition) => definition.name === name)) return false;
  return (
    /^(?:trap|register_\w+_hook)$/.test(command) || (/[_-]/.test(name) && findFunction(analysis, command) !== undefined)
  );
}

function ownFlag(token: Token, role: Role, form: RegExp): Mention | undefined {
  const [, prefix = "", name = ""] = form.exec(token.text) ?? [];
  const pos = token.pos + prefix.length;
  return isUseFlagName(name)
    ? { kind: "flag", name, span: { pos, end: pos + name.length }, role, token, isOwn: true }
    : undefined;
}

function mentionInValue(token: Token, role: Role & { kind: "value" }): Mention | undefined {
  const { variable } = role;
  if (variable === "IUSE") return ownFlag(token, role, /^([+-]?)(.*)$/);
  if (variable === "REQUIRED_USE") return ownFlag(token, role, /^(!?)([^?]*)\??$/);
  const condition = ownFlag(token, role, /^(!?)(.*)\?$/);
  const mirror = /^((?:\w+\+)?mirror:\/\/)([\w.+-]+)/.exec(token.text);
  if (condition || !(mirror || /^[\w.+~*-]+$/.test(token.text))) return condition;
  const [, prefix = "", name = token.text] = mirror ?? [];
  const pos = token.pos + prefix.length;
  return { kind: "word", name, span: { pos, end: pos + name.length }, variable };
}

/** The match of `pattern` within `span` that the cursor touches. */
function matchAt(text: string, span: Span, pattern: RegExp, offset: number) {
  const match = matchesIn(text, pattern, span).find((each) => touches(each, offset));
  return match && { name: match.text, span: { pos: match.pos, end: match.end } };
}

function mentionInAtom(analysis: Analysis, token: Token, role: Role, offset: number): Mention | undefined {
  const { target, flags } = atomPartsOf(token);
  const atom = atomOfToken(analysis, token);
  const flag = flags.find(({ span }) => touches(span, offset));
  if (flag) return { kind: "flag", name: flag.name, span: flag.span, role, token, atom, isOwn: flag.suffix !== "" };
  const name = packageNameOf(atom);
  if (name === undefined || offset > target.end) return undefined;
  const pos = target.pos + token.text.search(/[^!<>=~]/);
  const isSpelt = token.text.startsWith(name, pos - target.pos);
  return { kind: "package", name, atom, span: { pos, end: isSpelt ? pos + name.length : target.end } };
}

/** Anywhere else, as in a message, `a/b` is a package only if there is one. */
function existingPackage(analysis: Analysis, token: Token, role: Role, offset: number): Mention | undefined {
  if (!/^[!<>=~]*[\w+.-]+\/[\w+-]/.test(token.text)) return undefined;
  const text = token.text.replace(/[.,;]$/, "");
  const mention = mentionInAtom(analysis, { text, pos: token.pos, end: token.pos + text.length }, role, offset);
  const [category = "", name = ""] = mention?.kind === "package" ? mention.name.split("/") : [];
  return analysis.repository?.ebuildsOf(category, name).length ? mention : undefined;
}
