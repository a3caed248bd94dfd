import type { Span } from "../base/source-file";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import { parseAtom } from "./atom";
import type { Condition, Group, Leaf, SpecNode, Word } from "./dependency-tree";
import { lifetimeOf, type Eapi } from "./eapi";
import { isLicenseName, isUseFlagName } from "./names";

export const DEPENDENCY_VARIABLES = ["DEPEND", "RDEPEND", "BDEPEND", "PDEPEND", "IDEPEND"] as const;
export const SPEC_VARIABLES = [
  ...DEPENDENCY_VARIABLES,
  "SRC_URI",
  "HOMEPAGE",
  "LICENSE",
  "REQUIRED_USE",
  "RESTRICT",
  "PROPERTIES",
] as const;
export type SpecVariable = (typeof SPEC_VARIABLES)[number];

export interface SpecProblem extends Span {
  readonly message: string;
}

/** Spans, those inside atoms too, are offsets into the parsed text. */
export interface DependencySpec {
  readonly nodes: readonly SpecNode[];
  /** In source order, one for each cause. */
  readonly problems: readonly SpecProblem[];
}

/** Real specifications nest fewer than ten groups. */
export const MAX_GROUP_DEPTH = 100;

interface OpenGroup extends Omit<Group, "end" | "children"> {
  readonly children: SpecNode[];
  readonly parenthesis: Span;
}

interface Parser {
  readonly variable: SpecVariable;
  readonly eapi: Eapi;
  readonly tokens: readonly Word[];
  readonly problems: SpecProblem[];
  next: number;
  /** An unknown word may hold any parentheses, and one glued to a word has been reported already. */
  isBalanceDoubtful: boolean;
}

const OPERATOR_GROUPS: ReadonlyMap<string, Group["type"]> = new Map([
  ["||", "any-of"],
  ["^^", "exactly-one-of"],
  ["??", "at-most-one-of"],
]);

export function isDependencyVariable(name: string): name is (typeof DEPENDENCY_VARIABLES)[number] {
  return (DEPENDENCY_VARIABLES as readonly string[]).includes(name);
}

export function isSpecVariable(name: string): name is SpecVariable {
  return (SPEC_VARIABLES as readonly string[]).includes(name);
}

/** Never throws, and keeps all that it can read of a faulty text. */
export function parseDependencySpec(text: string, variable: SpecVariable, eapi: Eapi): DependencySpec {
  // What was meant as a comment is one token, so that it is one problem.
  const tokens = [...text.matchAll(/#[^\n]*|[^ \t\n\r]+/g)].map(({ 0: word, index }) => ({
    text: word,
    pos: index,
    end: index + word.length,
  }));
  const isBalanceDoubtful = text.includes(UNKNOWN_MARK);
  const parser: Parser = { variable, eapi, tokens, problems: [], next: 0, isBalanceDoubtful };
  const nodes = readNodes(parser);
  return { nodes, problems: parser.problems.sort((left, right) => left.pos - right.pos) };
}

function report(parser: Parser, { pos, end }: Span, message: string): void {
  parser.problems.push({ pos, end, message });
}

function readNodes(parser: Parser): SpecNode[] {
  const top: SpecNode[] = [];
  const open: OpenGroup[] = [];
  const siblings = () => open.at(-1)?.children ?? top;
  const close = ({ type, pos, head, condition, children }: OpenGroup, end: number) =>
    siblings().push({ type, pos, end, head, condition, children });
  let strayParenthesis: Word | undefined;

  for (let token; (token = parser.tokens[parser.next++]);) {
    if (token.text === ")") {
      const group = open.pop();
      if (!group) strayParenthesis ??= token;
      else close(group, token.end);
      if (group?.children.length === 0) report(parser, { pos: group.pos, end: token.end }, "The group is empty");
      continue;
    }
    const group = readGroupStart(parser, token);
    if (!group) siblings().push(readLeaf(parser, token));
    else if (open.push(group) > MAX_GROUP_DEPTH) {
      report(parser, token, `Groups are nested more than ${MAX_GROUP_DEPTH} deep`);
      parser.isBalanceDoubtful = true;
      break;
    }
  }

  if (!parser.isBalanceDoubtful) {
    const unclosed = open.at(-1);
    if (strayParenthesis) report(parser, strayParenthesis, "This ) closes no group");
    if (unclosed) report(parser, { pos: unclosed.pos, end: unclosed.parenthesis.end }, "This ( is never closed");
  }
  for (let group; (group = open.pop());) close(group, group.children.at(-1)?.end ?? group.parenthesis.end);
  return top;
}

function readGroupStart(parser: Parser, token: Word): OpenGroup | undefined {
  const start = (type: Group["type"], parenthesis: Span, condition?: Condition): OpenGroup => {
    return { type, pos: token.pos, head: { pos: token.pos, end: token.end }, condition, parenthesis, children: [] };
  };
  if (token.text === "(") return start("all-of", token);
  const parenthesis = parser.tokens[parser.next];
  const isUnknown = token.text.includes(UNKNOWN_MARK);
  if (parenthesis?.text !== "(" || !(isUnknown || isGroupHead(token))) return undefined;
  parser.next++;
  if (isUnknown) return start("opaque-group", parenthesis);

  const type = OPERATOR_GROUPS.get(token.text);
  if (type) {
    const refusal = refusalOfOperator(parser, token.text);
    if (refusal) report(parser, token, refusal);
    return start(type, parenthesis);
  }
  const condition = readFlag(parser, token, token.text.slice(0, -1));
  return start(condition ? "conditional" : "opaque-group", parenthesis, condition);
}

// A URI may end in a question mark too.
function isGroupHead({ text }: Word): boolean {
  return OPERATOR_GROUPS.has(text) || (text.endsWith("?") && !text.includes("://"));
}

function refusalOfOperator({ variable, eapi }: Parser, operator: string): string | undefined {
  const takesAnyOf = variable === "LICENSE" || isDependencyVariable(variable);
  if (variable !== "REQUIRED_USE" && !(operator === "||" && takesAnyOf)) {
    return `${operator} groups are not allowed in ${variable}`;
  }
  if (operator === "??" && !eapi.atMostOneOf) return `?? groups need EAPI ${lifetimeOf("atMostOneOf").since} or later`;
  return undefined;
}

function readFlag(parser: Parser, token: Word, text: string): Condition | undefined {
  const isNegated = text.startsWith("!");
  const flag = isNegated ? text.slice(1) : text;
  const flagSpan = { pos: token.pos + text.length - flag.length, end: token.pos + text.length };
  if (isUseFlagName(flag)) return { pos: token.pos, end: token.end, flag, flagSpan, isNegated };
  if (hasGluedParenthesis(parser, token)) return undefined;
  const advice = flag.startsWith("-") ? `; write !${flag.slice(1)} for a flag that is off` : "";
  report(parser, token, `'${flag}' is not a valid USE flag name${advice}`);
  return undefined;
}

/** Reports it too. Parentheses belong in a word only as `(+)` and `(-)`, or in pairs inside a URI. */
function hasGluedParenthesis(parser: Parser, token: Word): boolean {
  if (!/[()]/.test(token.text)) return false;
  const isUri = token.text.includes("://") && !/^[^:]*\(/.test(token.text);
  if (!/[()]/.test(token.text.replace(isUri ? /\([^()]*\)/g : /\[[^[\]]*(?:\]|$)/g, ""))) return false;
  report(parser, token, "A parenthesis needs white space on both sides");
  parser.isBalanceDoubtful = true;
  return true;
}

function readLeaf(parser: Parser, token: Word): Leaf {
  const { variable } = parser;
  const refuse = (message: string, span: Span = token): Leaf => {
    report(parser, span, message);
    return { type: "invalid", ...token };
  };
  const rename = variable === "SRC_URI" && token.text !== "->" ? readRename(parser) : undefined;
  if (token.text.includes(UNKNOWN_MARK) || rename?.text.includes(UNKNOWN_MARK)) return { type: "opaque", ...token };
  if (token.text.startsWith("#")) {
    parser.isBalanceDoubtful = true;
    return refuse("A # inside quotes starts no comment: it becomes part of the value");
  }
  if (hasGluedParenthesis(parser, token)) return { type: "invalid", ...token };
  if (isGroupHead(token)) {
    const following = parser.tokens[parser.next]?.text ?? "";
    if (following.startsWith(UNKNOWN_MARK)) return { type: "opaque", ...token };
    if (following.startsWith("(")) return { type: "invalid", ...token };
    parser.isBalanceDoubtful = true;
    return refuse(`${token.text} must be followed by a group in parentheses`);
  }

  if (isDependencyVariable(variable)) {
    const { atom, problem } = parseAtom(token.text, parser.eapi, token.pos);
    return atom ? { type: "atom", ...token, atom } : refuse(problem.message, problem);
  }
  if (variable === "REQUIRED_USE") {
    const flag = readFlag(parser, token, token.text);
    return flag ? { type: "flag", ...token, ...flag } : { type: "invalid", ...token };
  }
  if (variable === "SRC_URI" || variable === "HOMEPAGE") {
    if (token.text !== "->") return readUri(parser, token, rename);
    if (parser.tokens[parser.next - 2]?.text.endsWith(UNKNOWN_MARK)) return { type: "opaque", ...token };
    return refuse(variable === "SRC_URI" ? "The -> must follow a URI" : "HOMEPAGE takes no ->");
  }
  if (variable === "LICENSE" && !isLicenseName(token.text))
    return refuse(`'${token.text}' is not a valid licence name`);
  return { type: "name", ...token };
}

function readRename(parser: Parser): Word | undefined {
  const arrow = parser.tokens[parser.next];
  if (arrow?.text !== "->") return undefined;
  const name = parser.tokens[++parser.next];
  if (!parser.eapi.srcUriArrows) {
    report(parser, arrow, `Renaming with -> needs EAPI ${lifetimeOf("srcUriArrows").since} or later`);
  }
  if (!name || ["(", ")", "->"].includes(name.text) || isGroupHead(name)) {
    report(parser, arrow, "A file name must follow the ->");
    return undefined;
  }
  parser.next++;
  if (name.text.includes("/")) report(parser, name, "The name after -> is a file name, and cannot hold a slash");
  return name;
}

function readUri(parser: Parser, token: Word, rename: Word | undefined): Leaf {
  const prefix = parser.variable === "SRC_URI" ? /^(fetch|mirror)\+/.exec(token.text) : null;
  const isUri = token.text.includes("://");
  const unrestricts = isUri ? (prefix?.[1] as "fetch" | "mirror" | undefined) : undefined;
  if (unrestricts && !parser.eapi.selectiveUriRestrictions) {
    const { since } = lifetimeOf("selectiveUriRestrictions");
    report(parser, token, `The prefix ${unrestricts}+ needs EAPI ${since} or later`);
  }
  const fileName = rename?.text ?? token.text.slice(token.text.lastIndexOf("/") + 1);
  if (parser.variable === "SRC_URI" && fileName === "") {
    report(parser, token, "The URI ends in a slash, so it names no file; add one, or rename it with ->");
  }
  const uri = isUri ? token.text.slice(unrestricts ? unrestricts.length + 1 : 0) : undefined;
  return { type: "uri", ...token, uri, unrestricts, fileName, rename };
}
