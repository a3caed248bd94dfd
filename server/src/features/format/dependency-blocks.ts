import type * as bash from "unbash";
import { matchesIn, type Span } from "../../base/source-file";
import type { Layout } from "./blocks";
import { continued, nested } from "./indentation";
import type { Line } from "./lines";

/** The whole string, or a pair of parentheses in it. */
interface Group {
  readonly opening: Line;
  /** How many groups that line leaves open, up to this one. Some indent once for all, and some once for each. */
  readonly depth: number;
  /** Its first word stands on the opening line. */
  readonly isHanging: boolean;
  readonly members: Line[];
}

/** Opens the plain text of a quoted list to formatting, and indents its lines by their parentheses. */
export function placeDependencyBlock(layout: Layout, list: bash.Word): void {
  const { lines, indentation } = layout;
  const inside = lines.within(list);
  lines.freeze(list);
  if (inside.length === 0) return;
  const literals = (list.parts ?? []).flatMap((part): Span[] => {
    if (part.type === "SingleQuoted") return [{ pos: part.pos + 1, end: part.end - 1 }];
    return part.type === "DoubleQuoted" ? part.parts.filter(({ type }) => type === "Literal") : [];
  });
  for (const literal of literals) {
    lines.thaw(literal);
    // Here the next line's indentation, or the lack of it, decides where a word ends.
    for (const join of matchesIn(lines.text, /(?<![ \t])\\\n/g, literal)) lines.freeze(join);
  }

  const groups: Group[] = [];
  const open: Group[] = [];
  const openAt = (pos: number): Group => {
    const [opening, outer] = [lines.at(pos), open.at(-1)];
    const depth = outer?.opening === opening ? outer.depth + 1 : 1;
    const group = { opening, depth, isHanging: /[^\s\\]/.test(lines.text.slice(pos + 1, opening.end)), members: [] };
    groups.push(group);
    open.push(group);
    return group;
  };
  const whole = openAt(list.pos);
  const brackets = literals.flatMap((literal) => matchesIn(lines.text, /(?<!\S)[()](?!\S)/g, literal));
  let next = 0;
  for (const line of inside) {
    for (let bracket = brackets[next]; bracket && bracket.pos < line.pos; bracket = brackets[++next]) {
      if (lines.text[bracket.pos] === "(") openAt(bracket.pos);
      else if (open.length > 1) open.pop();
    }
    const { opening, depth, members } = open.at(-1) ?? whole;
    const above = lines.all[line.number - 1] ?? opening;
    if (line.contentPos === list.end - 1) indentation.place(line, nested(whole.opening, 0, 1));
    else if (open.length > 1 && brackets[next]?.pos === line.contentPos && line.content.startsWith(")")) {
      indentation.place(line, opening === whole.opening ? nested(opening, 1, 0, 2) : nested(opening, 0, depth - 1));
    } else if (above.content !== "" && (line.content.startsWith("->") || above.content.endsWith("->"))) {
      indentation.place(line, continued(above, true));
    } else members.push(line);
  }
  for (const group of groups) placeMembers(layout, group, group !== whole && group.opening === whole.opening);
}

/** Another depth than one tab is a choice only if all the lines of the group share it. */
function placeMembers({ lines, indentation }: Layout, group: Group, opensWithString: boolean): void {
  const { opening, depth, isHanging, members } = group;
  const written = members.filter((line) => !lines.startsInData(line));
  const isEven = written.every(({ indent }) => indent === written[0]?.indent);
  const placement = !isEven
    ? nested(opening, opensWithString ? depth : 1)
    : isHanging || opensWithString
      ? continued(opening)
      : nested(opening, 1, depth);
  for (const line of members) indentation.place(line, placement);
}
