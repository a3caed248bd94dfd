import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { matchesIn, type Span, type SpanEdit } from "../../base/source-file";
import { addWordToVariable, indentationAt, insertAt, removeLines, removeWord, replace } from "../../changes/edits";
import { parseAtom, type Atom } from "../../pms/atom";
import { qualifiedNameOf, type PackageIdentity } from "../../pms/identity";

/** A variable's value, or a group in it, as it is written. */
export interface WrittenList extends Span {
  readonly variable: string;
  /** A "generator" is a call of `python_gen_cond_dep` or the like. */
  readonly kind: "value" | "group" | "generator";
  /** A group's `flag?` or `||`; a generator's patterns. */
  head: string;
  /** What its quotes or parentheses enclose. */
  readonly inside: { readonly pos: number; end: number };
  readonly items: (WrittenList | WrittenWord)[];
  readonly parent: WrittenList | undefined;
  end: number;
}

export interface WrittenWord extends Span {
  readonly text: string;
  readonly parent: WrittenList;
}

export interface WrittenAtom extends WrittenWord {
  /** As it evaluates, without its USE dependencies. */
  readonly atom: Atom;
  /** Its slot and USE dependencies, as written. */
  readonly suffix: string;
  /** Its name or version holds an expansion. */
  readonly isComputed: boolean;
}

const TOKEN = new RegExp(
  [
    /(?<generator>\$\(\s*python_gen_\w+_dep[\s\\]+["'])/,
    /\\?["'](?<patterns>[^()\n]*)\)/,
    /(?:(?<head>!?[\w+@-]+\?|\|\|)\s+)?(?<open>\()(?=\s)/,
    /(?<close>\))/,
    /(?:\$\([^()]*\)|[^\s"'])+/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** The quoted values of the global variables that hold dependencies, the ebuild's own such as COMMON_DEPEND included. */
export function dependencyListsOf({ syntax }: Analysis): WrittenList[] {
  return syntax.assignments.flatMap(({ name, node, inFunction }) => {
    if (!node || inFunction || !/DEP/.test(name)) return [];
    const { pos, end } = node.value;
    if (!/^"[^]*"$/.test(syntax.text.slice(pos, end))) return [];
    const inside = { pos: pos + 1, end: end - 1 };
    const list: WrittenList = {
      variable: name,
      kind: "value",
      head: "",
      inside,
      items: [],
      parent: undefined,
      pos: node.pos,
      end,
    };
    return readItems(syntax.text, list) ? list : [];
  });
}

/** False when its groups do not balance. */
function readItems(text: string, value: WrittenList): boolean {
  let list = value;
  for (const { text: token, pos, end, groups } of matchesIn(text, TOKEN, value.inside)) {
    if (groups.generator ?? groups.open) {
      const kind = groups.open ? "group" : "generator";
      const { variable } = value;
      const head = groups.head ?? "";
      list.items.push((list = { variable, kind, head, inside: { pos: end, end }, items: [], parent: list, pos, end }));
    } else if (groups.close ?? groups.patterns !== undefined) {
      if (!list.parent || (list.kind === "group") !== Boolean(groups.close)) return false;
      list.head ||= groups.patterns?.trim() ?? "";
      list.inside.end = pos;
      list.end = end;
      list = list.parent;
    } else {
      list.items.push({ text: token, pos, end, parent: list });
    }
  }
  return list === value;
}

export function isList(item: WrittenList | WrittenWord): item is WrittenList {
  return "items" in item;
}

export function writtenAtomsOf(ebuild: Analysis): WrittenAtom[] {
  const wordsIn = (list: WrittenList): WrittenWord[] =>
    list.items.flatMap((item) => (isList(item) ? wordsIn(item) : item));
  return dependencyListsOf(ebuild)
    .flatMap(wordsIn)
    .flatMap((word) => {
      const [, body = "", suffix = ""] = /^((?:\$\{[^}]*\}|[^:[])*)(.*)$/.exec(word.text) ?? [];
      const isComputed = body.includes("$");
      const { atom } = parseAtom(isComputed ? (ebuild.evaluation.expand(`"${body}"`)[0]?.text ?? "") : body);
      return atom ? { ...word, atom, suffix, isComputed } : [];
    });
}

export function writtenAtomsFor(ebuild: Analysis, wanted: Omit<PackageIdentity, "version">): WrittenAtom[] {
  return writtenAtomsOf(ebuild).filter(({ atom }) => qualifiedNameOf(atom) === qualifiedNameOf(wanted));
}

/** A new assignment starts a paragraph, unless it follows other dependencies. */
export function addToVariable(ebuild: Analysis, variable: string, text: string): SpanEdit | undefined {
  const edit = addWordToVariable(ebuild.syntax, variable, text);
  const isNew = ebuild.syntax.assignmentsOf(variable).length === 0;
  const followsDependencies = dependencyListsOf(ebuild).some(({ end }) => end === edit?.pos);
  return edit && isNew && !followsDependencies ? { ...edit, text: `\n${edit.text}` } : edit;
}

/** The heads of the groups around an item, innermost first. */
export function headsAround({ parent }: WrittenList | WrittenWord): string[] {
  return parent ? [...(parent.kind === "group" ? [parent.head] : []), ...headsAround(parent)] : [];
}

/** Takes with it each group that would be left empty, and an assignment that nothing else refers to. */
export function removeItem(ebuild: Analysis, item: WrittenList | WrittenWord): SpanEdit {
  const { text } = ebuild.source;
  const { parent } = item;
  if (!parent || parent.items.length > 1) return removeWord(text, item);
  if (parent.parent) return removeItem(ebuild, parent);
  const isAlone = lineAt(text, parent.pos).pos === parent.pos && lineAt(text, parent.end).end === parent.end;
  const isNeeded = !isAlone || ebuild.syntax.references.some(({ name }) => name === parent.variable);
  return isNeeded ? replace(parent.inside, "") : removeLines(text, parent);
}

/** Puts `lines` beside `item` in the list's own layout. */
export function insertBeside(
  text: string,
  item: WrittenList | WrittenWord,
  side: "before" | "after",
  lines: readonly string[],
): SpanEdit {
  const { items = [], inside = item, pos = item.pos } = item.parent ?? {};
  if (!text.slice(inside.pos, inside.end).includes("\n")) {
    const all = items.flatMap((each) => {
      const own = text.slice(each.pos, each.end);
      return each !== item ? [own] : side === "before" ? [...lines, own] : [own, ...lines];
    });
    return replace(inside, block(indentationAt(text, pos), all));
  }
  const leader = [item, ...items].find((each) => text.slice(lineAt(text, each.pos).pos, each.pos).trim() === "");
  const lineBreak = `\n${leader ? indentationAt(text, leader.pos) : `${indentationAt(text, pos)}\t`}`;
  const inserted = lines.join(lineBreak);
  return side === "before" ? insertAt(item.pos, inserted + lineBreak) : insertAt(item.end, lineBreak + inserted);
}

/** An atom goes to its place by name, and a group last. `name` is `category/name`. */
export function insertSorted(text: string, list: WrittenList, name: string, lines: readonly string[]): SpanEdit {
  const last = list.items.at(-1);
  if (!last) return replace(list.inside, block(indentationAt(text, list.pos), lines));
  if (lines.length > 1) return insertBeside(text, last, "after", lines);
  const keyOf = (word: string) => word.replace(/^[!<>=~]+|(?:-[\d$].*)?(?:[:[].*)?$/g, "").toLowerCase();
  const atoms = list.items.flatMap((item) => (!isList(item) && item.text.includes("/") ? item : []));
  const earlier = atoms.findLast((item) => keyOf(item.text) <= keyOf(name));
  const next = earlier ? undefined : (atoms[0] ?? list.items.find(isList));
  return next ? insertBeside(text, next, "before", lines) : insertBeside(text, earlier ?? last, "after", lines);
}

/** The inside of a list with a line for each item. */
export function block(indentation: string, lines: readonly string[]): string {
  return `${lines.map((line) => `\n${indentation}\t${line}`).join("")}\n${indentation}`;
}
