import { generatorOf, surroundingsOf, type Surroundings } from "../../autogen/preview/surroundings";
import { packageKeysOf, RULE_KEYS } from "../../autogen/generators/common-keys";
import type { KeyInfo, Keys } from "../../autogen/generators/model";
import { lineAt } from "../../base/positions";
import type { Span } from "../../base/source-file";
import type { CursorRequest } from "../language";

/** Where the cursor is in autogen.yaml. It is read from the indentation, since the line being typed seldom parses. */
export interface Place {
  readonly around: Surroundings;
  /** The keys above the cursor's line, outermost first, with `-` for an item of a list. */
  readonly path: readonly string[];
  /** The part of `path` within a package, `defaults` or a version; undefined elsewhere. */
  readonly inner: readonly string[] | undefined;
  /** The key of the cursor's line, or what is typed of it. */
  readonly key: Span & { readonly text: string };
  /** Set when the line has its colon. It may be empty. */
  readonly value: (Span & { readonly text: string }) | undefined;
  /** The other keys of the same map. */
  readonly siblings: readonly string[];
  readonly generator: string | undefined;
  /** The keys that can stand on the line. */
  readonly known: Keys | undefined;
  /** Of the key that the line is an item or a member of. */
  readonly parent: KeyInfo | undefined;
}

const LINE = /^( *)(-(?: +|$))?(?:((?:"[^"]*"|'[^']*'|[^\s"'#{[](?:[^:#]|:(?=\S))*)) *:(?: +|$))?/;

interface Line {
  readonly indent: number;
  /** Where the key or the item starts. */
  readonly column: number;
  readonly key: string | undefined;
  readonly valueColumn: number;
}

function readLine(text: string): Line {
  const [whole = "", spaces = "", dash = "", key] = LINE.exec(text) ?? [];
  return { indent: spaces.length, column: spaces.length + dash.length, key, valueColumn: whole.length };
}

const isFilled = (line: string) => !/^\s*(#|$)/.test(line);

/** Undefined within a comment or a block of text. */
export function placeOf({ workspace, source, offset }: CursorRequest): Place | undefined {
  const { pos, end } = lineAt(source.text, offset);
  const text = source.text.slice(pos, end).replace(/(^|\s)#.*/, "$1");
  if (offset > pos + text.length) return undefined;
  const line = text.trim() === "" ? readLine(text.slice(0, offset - pos)) : readLine(text);
  const above = source.text.slice(0, pos).split("\n").filter(isFilled).reverse();
  const below = source.text.slice(end).split("\n").filter(isFilled);
  const path = pathTo(line, above);
  if (!path) return undefined;

  const spanFrom = (column: number, written: string) => ({
    pos: pos + column,
    end: pos + column + written.length,
    text: written,
  });
  const rest = spanFrom(line.valueColumn, text.slice(line.valueColumn).trimEnd());
  const siblingsIn = (lines: readonly string[], isAbove: boolean) => {
    const stop = lines.findIndex((other) => readLine(other).indent < line.column);
    const members = lines.slice(0, stop < 0 ? undefined : stop + Number(isAbove)).map(readLine);
    return members.flatMap(({ column, key }) => (column === line.column && key !== undefined ? [key] : []));
  };
  const inRule = (lines: readonly string[]) =>
    lines.slice(
      0,
      lines.concat("end").findIndex((other) => /^[^\s-]/.test(other)),
    );
  const rule = [...inRule(above), text, ...inRule(below)].filter(isFilled);
  const ruleIndent = rule.reduce((least, other) => Math.min(least, readLine(other).indent), Infinity);
  const generator = rule
    .map((other) => /^generator: *["']?([\w.+-]+)/.exec(other.slice(ruleIndent))?.[1])
    .find(Boolean);

  const around = surroundingsOf(workspace, source.path);
  const inner = innerPathOf(path);
  let known: Keys | undefined = inner
    ? packageKeysOf(generatorOf(around, generator).shared)
    : path.length === 1
      ? RULE_KEYS
      : undefined;
  let parent: KeyInfo | undefined;
  for (const step of inner?.filter((name) => name !== "-") ?? []) {
    parent = known?.get(step);
    known = parent?.keys;
  }
  return {
    around,
    path,
    inner,
    key: line.key === undefined ? rest : spanFrom(line.column, line.key),
    value: line.key === undefined ? undefined : rest,
    siblings: [...(line.column > line.indent ? [] : siblingsIn(above, true)), ...siblingsIn(below, false)],
    generator,
    known,
    parent,
  };
}

function pathTo(line: Line, above: readonly string[]): string[] | undefined {
  const path = line.column > line.indent ? ["-"] : [];
  let limit = line.indent;
  for (const text of above) {
    const { indent, column, key, valueColumn } = readLine(text);
    // A list may stand at the very indentation of its key.
    const isOwner = key !== undefined && (column < limit || (column === limit && path[0] === "-"));
    if (isOwner && /^[|>]/.test(text.slice(valueColumn))) return undefined;
    if (isOwner) path.unshift(key.trimEnd().replace(/^["']|["']$/g, ""));
    if (indent < limit && column > indent) path.unshift("-");
    if (isOwner || (indent < limit && column > indent)) limit = indent;
  }
  return path;
}

function innerPathOf(path: readonly string[]): string[] | undefined {
  const start = path[1] === "defaults" ? 2 : path[1] === "packages" && path.length > 3 ? 4 : undefined;
  const inner = start === undefined ? undefined : path.slice(start);
  return inner && inner.length > 1 && /^versions?$/.test(inner[0] ?? "") ? inner.slice(2) : inner;
}
