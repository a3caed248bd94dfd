import { parseAutogenYaml, type AutogenYaml, type Entry } from "../../autogen/autogen-yaml";
import { packageKeysOf } from "../../autogen/generators/common-keys";
import type { Keys, SharedGenerator, Trap } from "../../autogen/generators/model";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { isMetatoolsYaml } from "../../autogen/lookup";
import { templateOf } from "../../autogen/preview/layers";
import type { Build } from "../../autogen/preview/model";
import { generatorOf, surroundingsOf, type Surroundings } from "../../autogen/preview/surroundings";
import { yamlBuildsOf } from "../../autogen/preview/yaml-builds";
import { itemsIn, pairsIn, type YamlMap, type YamlNode, type YamlScalar } from "../../autogen/yaml-tree";
import { lazy, memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import type { SourceFile } from "../../base/source-file";
import type { DocumentContext, Finding, Rule } from "../rule";

/** One call of a generator. */
export interface Call {
  readonly entry: Entry;
  /** Merged, with the places where they were written. */
  readonly keys: YamlMap;
  /** Undefined for a generator of the autogen's own. */
  readonly shared: SharedGenerator | undefined;
  readonly build: Build | undefined;
  /** Undefined when the template is missing or broken. */
  templateVariables(): readonly string[] | undefined;
}

export interface YamlContext {
  readonly source: SourceFile;
  readonly yaml: AutogenYaml;
  readonly around: Surroundings;
  /** Without those of entries that have a fault in their structure. */
  readonly calls: readonly Call[];
}

/** A rule's `document` for an autogen.yaml that parses. */
export function onYaml(check: (context: YamlContext) => Iterable<Finding>): Rule["document"] {
  return (document) => {
    const context = contextOf(document);
    return context?.yaml.errors.length === 0 ? check(context) : [];
  };
}

export function onCalls(check: (call: Call, context: YamlContext) => Iterable<Finding>): Rule["document"] {
  return onYaml((context) => context.calls.flatMap((call) => [...check(call, context)]));
}

interface KnownMap {
  readonly node: YamlNode;
  readonly known: Keys;
  /** The key or name above it. */
  readonly owner: YamlScalar;
}

/** The package's own keys first, then each map below them that the generator reads. */
export function mapsOf({ entry, keys, shared }: Call): KnownMap[] {
  const below = ({ node, known }: KnownMap): KnownMap[] =>
    pairsIn(node).flatMap(({ key, value }) => {
      const inner = known.get(key.text)?.keys;
      const maps = inner ? [value, ...itemsIn(value)].filter(({ kind }) => kind === "map") : [];
      return maps.flatMap((map) => {
        const found = { node: map, known: inner ?? known, owner: key };
        return [found, ...below(found)];
      });
    });
  const top = { node: keys, known: packageKeysOf(shared), owner: entry.key };
  return shared ? [top, ...below(top)] : [];
}

/** The traps of one kind that the call's generator finds in its keys. */
export function trapsOf(kind: Trap["kind"], { entry, keys, shared }: Call, { source }: YamlContext): Finding[] {
  return [...(shared?.traps?.(keys, source.text) ?? [])]
    .filter((trap) => trap.kind === kind)
    .map(({ span = entry.key, message, fix }) => ({
      span,
      message,
      fixes: fix && (() => [{ title: fix.title, isSafe: false, edits: [fix.edit] }]),
    }));
}

export const contextOf = memoize(({ workspace, source }: DocumentContext): YamlContext | undefined => {
  if (!isMetatoolsYaml(workspace.host.files, source)) return undefined;
  const yaml = parseAutogenYaml(source);
  const around = surroundingsOf(workspace, source.path);
  const builds = groupBy(yamlBuildsOf(around, source), ({ variant }) => variant);
  const sharedOf = memoize(({ generator }: Entry["rule"]) => generatorOf(around, generator).shared);
  const sound = yaml.entries.filter(({ body, strays }) => strays.length === 0 && (!body || body.kind === "map"));
  const calls = sound.flatMap((entry) =>
    entry.variants.map((variant): Call => {
      const [build] = builds.get(variant) ?? [];
      const templateVariables = lazy(() => {
        const file = build && templateOf(workspace, build);
        return file && !parseTemplate(file).error ? usageOf(parseTemplate(file)).variables : undefined;
      });
      return { entry, keys: variant.keys, shared: sharedOf(entry.rule), build, templateVariables };
    }),
  );
  return { source, yaml, around, calls };
});
