import { memoize } from "../base/lazy";
import type { SourceFile, Span } from "../base/source-file";
import { is, toText } from "../jinja/values";
import {
  itemsIn,
  pairAt,
  pairsIn,
  parseYaml,
  stringIn,
  withPairs,
  type YamlMap,
  type YamlNode,
  type YamlPair,
  type YamlProblem,
  type YamlScalar,
  type YamlTree,
} from "./yaml-tree";

/** A top-level key of autogen.yaml with its generator, defaults and packages. */
export interface AutogenRule extends Span {
  readonly key: YamlScalar;
  readonly body: YamlNode;
  /** Undefined for `generator.py` beside the file. */
  readonly generator: string | undefined;
  readonly defaults: YamlMap | undefined;
}

/** An item of `packages:`. */
export interface Entry extends Span {
  readonly rule: AutogenRule;
  readonly name: string;
  readonly key: YamlScalar;
  /** As written; undefined for a bare name. */
  readonly body: YamlNode | undefined;
  /** Keys beside the name instead of under it, which metatools never reads. */
  readonly strays: readonly YamlPair[];
  /** The rule's defaults and the entry's own keys, merged. */
  readonly keys: YamlMap;
  /** One for each pkginfo that the generator is called with. */
  readonly variants: readonly Variant[];
}

export interface Variant {
  /** Its key under `version:` or `versions:`. */
  readonly key: YamlScalar | undefined;
  /** With `version` set, unless the newest is meant, and without `versions`. */
  readonly keys: YamlMap;
  /** metatools skips an integer or null version without a word. */
  readonly isDropped: boolean;
}

export interface AutogenYaml extends YamlTree {
  readonly rules: readonly AutogenRule[];
  readonly entries: readonly Entry[];
  /** Valid YAML of a shape that metatools fails on. */
  readonly faults: readonly (YamlProblem & { readonly emptyKey?: YamlScalar })[];
}

export const parseAutogenYaml = memoize((source: SourceFile): AutogenYaml => {
  const tree = parseYaml(source.text);
  const rules: AutogenRule[] = [];
  const entries: Entry[] = [];
  const faults: AutogenYaml["faults"][number][] = [];
  const needsMap = (key: YamlScalar, body: YamlNode, what: string) => {
    if (body.kind === "map") return;
    const isEmpty = body.kind === "scalar" && body.text === "" && body.value === null;
    const message = isEmpty
      ? `${what} has a colon but no keys, which metatools fails on.`
      : `${what} must be a map of keys.`;
    faults.push({ message, span: key, ...(isEmpty && { emptyKey: key }) });
  };

  if (tree.root && tree.root.kind !== "map") {
    faults.push({ message: "The file must be a map from rule names to rules.", span: tree.root });
  }
  for (const { key, value: body } of pairsIn(tree.root)) {
    const defaults = pairAt(body, "defaults");
    const packages = pairAt(body, "packages");
    const rule: AutogenRule = {
      pos: key.pos,
      end: Math.max(key.end, body.end),
      key,
      body,
      generator: stringIn(pairAt(body, "generator")?.value),
      defaults: defaults?.value.kind === "map" ? defaults.value : undefined,
    };
    rules.push(rule);
    if (defaults) needsMap(defaults.key, defaults.value, "`defaults`");
    if (packages?.value.kind !== "list") {
      faults.push({
        message: `The rule \`${key.text}\` needs \`packages:\` with a list under it.`,
        span: packages?.key ?? key,
      });
    }
    for (const item of itemsIn(packages?.value)) {
      const [first, ...strays] = pairsIn(item);
      const name = item.kind === "scalar" ? item : first?.key;
      if (typeof name?.value !== "string") {
        faults.push({
          message: "A package is a name, or a name with keys under it. Quote a name such as `2048`.",
          span: name ?? item,
        });
        continue;
      }
      if (first && strays.length === 0) needsMap(name, first.value, `\`${name.text}\``);
      const defaults: YamlMap = rule.defaults ?? { kind: "map", pos: item.pos, end: item.end, pairs: [] };
      const keys = mergeMaps(defaults, first?.value);
      for (const { key: field, value } of keys.pairs.filter((pair) => /^versions?$/.test(pair.key.text))) {
        if (field.text === "versions") needsMap(field, value, "`versions`");
        else if (value.kind === "list")
          faults.push({ message: '`version` cannot be a list. Use a map: `"1.0": {}`.', span: field });
        for (const version of pairsIn(value)) needsMap(version.key, version.value, `Version \`${version.key.text}\``);
      }
      entries.push({
        pos: item.pos,
        end: item.end,
        rule,
        name: name.value,
        key: name,
        body: first?.value,
        strays,
        keys,
        variants: variantsOf(keys, defaults, first?.value),
      });
    }
  }
  return { ...tree, rules, entries, faults };
});

/** Maps merge, lists are joined, and anything else is replaced. */
function mergeMaps(earlier: YamlMap, later: YamlNode | undefined): YamlMap {
  return withPairs(earlier, pairsIn(later), (first, second) => {
    if (first.kind === "map" && second.kind === "map") return mergeMaps(first, second);
    return first.kind === "list" && second.kind === "list"
      ? { ...second, items: [...first.items, ...second.items] }
      : second;
  });
}

function variantsOf(keys: YamlMap, defaults: YamlMap, body: YamlNode | undefined): Variant[] {
  const without = (map: YamlMap, name: string): YamlMap => ({
    ...map,
    pairs: map.pairs.filter(({ key }) => key.value !== name),
  });
  const withVersion = (map: YamlMap, version: YamlScalar) =>
    withPairs(map, [{ key: { ...version, value: "version", text: "version" }, value: version }]);
  const isDropped = (node: YamlNode) =>
    node.kind === "scalar" && typeof node.value !== "string" && !is(node.value, "float");
  const versions = pairAt(body, "versions")?.value;
  const version = pairAt(keys, "version")?.value;

  if (body?.kind === "map" && versions?.kind === "map") {
    return versions.pairs.map(({ key, value }) => ({
      key,
      keys: withVersion(mergeMaps(defaults, withPairs(without(body, "versions"), pairsIn(value))), key),
      isDropped: isDropped(key),
    }));
  }
  if (version?.kind !== "map") return [{ key: undefined, keys, isDropped: !!version && isDropped(version) }];
  return version.pairs.map(({ key, value }) => {
    const merged = mergeMaps(without(keys, "version"), value);
    if (key.value === null || key.value === "latest") return { key, keys: merged, isDropped: false };
    return {
      key,
      keys: withVersion(merged, is(key.value, "float") ? { ...key, value: toText(key.value) } : key),
      isDropped: false,
    };
  });
}
