import { isAlias, isMap, isScalar, isSeq, parseDocument, type ParsedNode, type Scalar } from "yaml";
import type { Span } from "../base/source-file";
import { float, object, toText, type Value } from "../jinja/values";

/** Keeps a number such as `1:30:00` finite. */
const MAX_SEXAGESIMAL_LENGTH = 40;

export interface YamlScalar extends Span {
  readonly kind: "scalar";
  readonly value: Value;
  /** Without quotes, before it is read as a number or a boolean. */
  readonly text: string;
}

export interface YamlPair {
  readonly key: YamlScalar;
  readonly value: YamlNode;
}

export interface YamlMap extends Span {
  readonly kind: "map";
  /** One for each key; as in PyYAML, the last value of a repeated key wins. */
  readonly pairs: readonly YamlPair[];
}

export type YamlNode = YamlScalar | YamlMap | (Span & { readonly kind: "list"; readonly items: readonly YamlNode[] });

export interface YamlProblem {
  readonly message: string;
  readonly span: Span;
}

export interface YamlTree {
  /** What could be read, even with errors. Aliases and `<<` are resolved. */
  readonly root: YamlNode | undefined;
  readonly errors: readonly YamlProblem[];
  /** Keys whose value a later one replaces. */
  readonly overridden: readonly { readonly first: YamlScalar; readonly second: YamlScalar }[];
}

const MAX_YAML_LENGTH = 1_000_000;
const MAX_YAML_NESTING = 100;
/** Counted after aliases are expanded. */
const MAX_YAML_NODES = 200_000;

/** Reads YAML as PyYAML does, which differs from any version of the standard in what a plain word means. */
export function parseYaml(text: string): YamlTree {
  const refuse = (message: string): YamlTree => ({
    root: undefined,
    errors: [{ message, span: { pos: 0, end: 0 } }],
    overridden: [],
  });
  if (text.length > MAX_YAML_LENGTH) return refuse(`The file is longer than ${MAX_YAML_LENGTH} characters.`);
  const tooComplex = `The file nests more than ${MAX_YAML_NESTING} levels deep or expands to more than ${MAX_YAML_NODES} values.`;
  try {
    return readTree(text);
  } catch (error) {
    if (error instanceof RangeError) return refuse(tooComplex);
    throw error;
  }
}

function readTree(text: string): YamlTree {
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false, strict: false });
  const clamp = (pos: number, end: number) => ({
    pos: Math.min(pos, text.length),
    end: Math.min(Math.max(pos, end), text.length),
  });
  const errors = document.errors.map(({ message, pos: [pos, end] }) => ({
    message: `${message}.`,
    span: clamp(pos, end),
  }));
  const overridden: { first: YamlScalar; second: YamlScalar }[] = [];
  const anchors = new Map<string, { node: YamlNode; size: number }>();
  let size = 0;

  const convert = (node: ParsedNode | null, after: number, depth: number): YamlNode => {
    if (++size > MAX_YAML_NODES || depth > MAX_YAML_NESTING) throw new RangeError();
    const span = node ? clamp(node.range[0], node.range[1]) : clamp(after, after);
    const sizeBefore = size;
    const { pos, end } = span;
    let result: YamlNode = { kind: "scalar", pos, end, value: null, text: "" };
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) errors.push({ message: `No earlier value has the anchor \`&${node.source}\`.`, span });
      size += target?.size ?? 0;
      return target?.node ?? result;
    }
    if (isScalar(node)) result = { kind: "scalar", pos, end, value: scalarValue(node), text: node.source };
    if (isSeq(node))
      result = { kind: "list", pos, end, items: node.items.map((item) => convert(item, span.pos, depth + 1)) };
    if (isMap(node)) {
      const merged: YamlPair[] = [];
      const own = new Map<string, YamlPair>();
      for (const item of node.items) {
        const key = convert(item.key, span.pos, depth + 1);
        const value = convert(item.value, key.end, depth + 1);
        if (key.kind !== "scalar") {
          errors.push({
            message: "A key cannot be a list or a map. Quote a value that starts with `{` or `[`.",
            span: key,
          });
        } else if (key.text === "<<") {
          const maps = value.kind === "list" ? value.items.toReversed() : [value];
          merged.push(...maps.flatMap((map) => (map.kind === "map" ? map.pairs : [])));
        } else {
          const first = own.get(identityOf(key))?.key;
          if (first) overridden.push({ first, second: key });
          own.set(identityOf(key), { key, value });
        }
      }
      const pairs = [...own.values()];
      result =
        merged.length > 0
          ? withPairs({ kind: "map", pos, end, pairs: merged }, pairs)
          : { kind: "map", pos, end, pairs };
    }
    if (node?.anchor) anchors.set(node.anchor, { node: result, size: size - sizeBefore });
    return result;
  };

  return { root: document.contents ? convert(document.contents, 0, 0) : undefined, errors, overridden };
}

const identityOf = ({ value }: YamlScalar) => `${typeof value} ${toText(value)}`;

function scalarValue({ source, type, tag }: Scalar.Parsed): Value {
  if (tag?.endsWith(":str") || (type !== "PLAIN" && !tag)) return source;
  if (/^(~|null|Null|NULL|)$/.test(source)) return null;
  if (/^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/.test(source)) return true;
  if (/^(no|No|NO|false|False|FALSE|off|Off|OFF)$/.test(source)) return false;
  if (!/^[-+.\d]/.test(source)) return source;
  const digits = source.replaceAll("_", "");
  const sign = source.startsWith("-") ? -1 : 1;
  if (/^[-+]?0[0-7_]+$/.test(source)) return parseInt(digits, 8);
  if (/^[-+]?(0|[1-9][\d_]*|0x[\da-fA-F_]+|0b[01_]+)$/.test(source)) {
    const number = sign * Number(digits.replace(/^[-+]/, ""));
    return Number.isFinite(number) ? number : source;
  }
  if (/^[-+]?[1-9][\d_]*(:[0-5]?\d){1,8}$/.test(source) && source.length < MAX_SEXAGESIMAL_LENGTH) {
    return sign * digits.split(":").reduce((total, part) => total * 60 + Math.abs(Number(part)), 0);
  }
  if (/^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$/.test(source)) return float(Number(digits));
  return /^\d{4}-\d\d-\d\d$/.test(source) ? { ...object("date", {}), text: source } : source;
}

export function valueOf(node: YamlNode): Value {
  if (node.kind === "scalar") return node.value;
  return node.kind === "list"
    ? node.items.map(valueOf)
    : new Map(node.pairs.map(({ key, value }) => [key.value, valueOf(value)]));
}

/** Follows keys through nested maps. */
export function pairAt(node: YamlNode | undefined, ...keys: readonly string[]): YamlPair | undefined {
  let pair: YamlPair | undefined;
  for (const key of keys) {
    pair = pairsIn(node).find((candidate) => candidate.key.value === key);
    node = pair?.value;
  }
  return pair;
}

export function pairsIn(node: YamlNode | undefined): readonly YamlPair[] {
  return node?.kind === "map" ? node.pairs : [];
}

export function itemsIn(node: YamlNode | undefined): readonly YamlNode[] {
  return node?.kind === "list" ? node.items : [];
}

export function stringIn(node: YamlNode | undefined): string | undefined {
  return node?.kind === "scalar" && typeof node.value === "string" ? node.value : undefined;
}

/** Python's `update`: a key keeps its place and takes the later value, or what `combine` makes of the two. */
export function withPairs(
  map: YamlMap,
  later: readonly YamlPair[],
  combine: (earlier: YamlNode, later: YamlNode) => YamlNode = (_, value) => value,
): YamlMap {
  const pairs = new Map(map.pairs.map((pair) => [identityOf(pair.key), pair]));
  for (const { key, value } of later) {
    const earlier = pairs.get(identityOf(key));
    pairs.set(identityOf(key), { key, value: earlier ? combine(earlier.value, value) : value });
  }
  return { ...map, pairs: [...pairs.values()] };
}
