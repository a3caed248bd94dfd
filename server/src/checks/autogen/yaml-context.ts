import { parseAutogenYaml, type AutogenYaml, type Entry } from "../../autogen/autogen-yaml";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { isMetatoolsYaml } from "../../autogen/lookup";
import { templateOf } from "../../autogen/preview/layers";
import type { Build } from "../../autogen/preview/model";
import { generatorOf, surroundingsOf, type Surroundings } from "../../autogen/preview/surroundings";
import { yamlBuildsOf } from "../../autogen/preview/yaml-builds";
import type { YamlMap } from "../../autogen/yaml-tree";
import { groupBy, lazy, memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import type { DocumentContext, Finding, Rule } from "../rule";

/** One call of a generator. */
export interface Call {
  readonly entry: Entry;
  /** Merged, with the places where they were written. */
  readonly keys: YamlMap;
  /** The generator's name if it is a shared one, whose keys are known. */
  readonly shared: string | undefined;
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

export const contextOf = memoize(({ workspace, source }: DocumentContext): YamlContext | undefined => {
  if (!isMetatoolsYaml(workspace.host.files, source)) return undefined;
  const yaml = parseAutogenYaml(source);
  const around = surroundingsOf(workspace, source.path);
  const builds = groupBy(yamlBuildsOf(around, source), ({ variant }) => variant);
  const sharedOf = memoize(({ generator }: Entry["rule"]) =>
    generatorOf(around, generator).shared ? generator : undefined,
  );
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
