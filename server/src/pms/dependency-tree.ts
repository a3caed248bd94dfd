import type { Span } from "../base/source-file";
import type { Atom } from "./atom";

/** `flag?` or `!flag?`; the span is that word. */
export interface Condition extends Span {
  readonly flag: string;
  readonly flagSpan: Span;
  readonly isNegated: boolean;
}

/** The span runs from the operator or condition to the closing parenthesis. */
export interface Group extends Span {
  /** An "opaque" group opens with a word that is unknown or malformed. */
  readonly type: "all-of" | "any-of" | "exactly-one-of" | "at-most-one-of" | "conditional" | "opaque-group";
  /** The operator or condition; for an all-of group, its parenthesis. */
  readonly head: Span;
  readonly condition: Condition | undefined;
  readonly children: readonly SpecNode[];
}

export interface Word extends Span {
  readonly text: string;
}

export interface AtomLeaf extends Word {
  readonly type: "atom";
  readonly atom: Atom;
}

/** A word of SRC_URI or HOMEPAGE. The span and text leave out the arrow and what follows it. */
export interface UriLeaf extends Word {
  readonly type: "uri";
  /** Without `fetch+` or `mirror+`; undefined for a bare file name. */
  readonly uri: string | undefined;
  readonly unrestricts: "fetch" | "mirror" | undefined;
  /** The name in DISTDIR. */
  readonly fileName: string;
  /** The word after `->`. */
  readonly rename: Word | undefined;
}

/** A word of REQUIRED_USE. */
export interface FlagLeaf extends Word, Condition {
  readonly type: "flag";
}

/** A "name" is a licence or a word of RESTRICT or PROPERTIES. "opaque" is partly unknown; "invalid" has a problem. */
export interface PlainLeaf extends Word {
  readonly type: "name" | "opaque" | "invalid";
}

export type Leaf = AtomLeaf | UriLeaf | FlagLeaf | PlainLeaf;
export type SpecNode = Group | Leaf;

export function isGroup(node: SpecNode): node is Group {
  return "children" in node;
}

export interface Placed<Node> {
  readonly node: Node;
  /** The groups around it, outermost first. */
  readonly groups: readonly Group[];
  /** Those of the conditional groups around it, outermost first. */
  readonly conditions: readonly Condition[];
}

/** Every group and leaf, in source order. */
export function walkSpec(nodes: readonly SpecNode[]): Placed<SpecNode>[] {
  const found: Placed<SpecNode>[] = [];
  function visit(siblings: readonly SpecNode[], groups: readonly Group[], conditions: readonly Condition[]): void {
    for (const node of siblings) {
      found.push({ node, groups, conditions });
      if (!isGroup(node)) continue;
      visit(node.children, [...groups, node], node.condition ? [...conditions, node.condition] : conditions);
    }
  }
  visit(nodes, [], []);
  return found;
}

export function leavesOf(nodes: readonly SpecNode[]): Placed<Leaf>[] {
  return walkSpec(nodes).filter((placed): placed is Placed<Leaf> => !isGroup(placed.node));
}

/** Each mention of one of the ebuild's own flags: conditions, REQUIRED_USE words, and `[flag?]` or `[flag=]`. */
export function ownFlagsOf(nodes: readonly SpecNode[]): Pick<Condition, "flag" | "flagSpan">[] {
  return walkSpec(nodes).flatMap(({ node }): Pick<Condition, "flag" | "flagSpan">[] => {
    if (isGroup(node)) return node.condition ? [node.condition] : [];
    if (node.type === "atom") return node.atom.useDependencies.filter((dependency) => dependency.suffix !== "");
    return node.type === "flag" ? [node] : [];
  });
}

/** `text` inside a group for each of the conditions. */
export function underConditions(conditions: readonly Condition[], text: string): string {
  return conditions.reduceRight((inner, { flag, isNegated }) => `${isNegated ? "!" : ""}${flag}? ( ${inner} )`, text);
}
