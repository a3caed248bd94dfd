import type { KeyInfo, Keys } from "../../autogen/generators/model";
import { itemsIn, pairAt, pairsIn, type YamlNode, type YamlPair } from "../../autogen/yaml-tree";
import type { Finding, Rule } from "../rule";
import { changeTo, closestName, didYouMean, typoFinding } from "../suggestions";
import { mapsOf, onCalls, trapsOf, type Call } from "./yaml-context";

const SET_BY_METATOOLS = ["template_path", "sub_path", "gen_path", "autogen_id"];

export const generatorKeyRules: readonly Rule[] = [
  {
    code: "MissingGeneratorKey",
    severity: "error",
    help:
      "A package lacks a key that its generator needs, such as `github.query` for `github-1` or `version` for " +
      "`simple`. A package in an autogen.yaml at the top of a repository also needs `cat`, which names its category.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { user: example }",
      right:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n" +
        "        github: { user: example, query: releases }",
    },
    document: onCalls(function* (call, context) {
      const { entry, keys, shared } = call;
      if (!shared) return;
      for (const { node, known, owner } of mapsOf(call)) {
        for (const [name, { isRequired, keys: inner }] of known) {
          if (!isRequired || pairAt(node, name) || misspellingOf(name, node, known)) continue;
          const needed = [...(inner ?? [])].find(([, info]) => info.isRequired)?.[0];
          yield {
            span: owner,
            message: `\`${shared.name}\` needs \`${name}\`${needed ? ` with \`${needed}\` under it` : " here"}.`,
          };
        }
      }
      if (shared.needsVersion && !pairAt(keys, "version")) {
        yield { span: entry.key, message: `\`${shared.name}\` needs \`version\`, as nothing looks one up.` };
      }
      yield* trapsOf("missing", call, context);
      const { around } = context;
      if (around.directory === around.root && !pairAt(keys, "cat")) {
        yield { span: entry.key, message: "This file lies in no category's folder, so the package needs `cat`." };
      }
    }),
  },
  {
    code: "InvalidGeneratorValue",
    severity: "error",
    help:
      "A key has a value that the generator does not accept. The rule knows the keys of Funtoo's shared generators, " +
      "such as `github-1`.",
    fixHelp: "Replaces the unknown word with the most similar value.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: release }",
      right: "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: releases }",
    },
    document: onCalls((call) =>
      mapsOf(call).flatMap(({ node, known }) =>
        pairsIn(node).flatMap((pair) => invalidValues(pair, known.get(pair.key.text))),
      ),
    ),
  },
  {
    code: "UnusedAutogenKey",
    severity: "warning",
    help:
      "Neither the shared generator nor the template reads a key, so it has no effect. Inside a generator's own " +
      "map, such as `github`, every such key is reported. Elsewhere a key is reported only if it looks like a typo " +
      "for one that is read, if it is indented wrongly, or if metatools sets it itself.",
    fixHelp: "Changes the key to the most similar one that is read.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: releases }\n" +
        "        repo: widget-ng",
      right:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n" +
        "        github: { query: releases, repo: widget-ng }",
    },
    document: onCalls(unusedKeys),
  },
];

function misspellingOf(name: string, node: YamlNode, known: Keys): boolean {
  return pairsIn(node).some(({ key }) => !known.has(key.text) && closestName(key.text, [name]));
}

function invalidValues({ key, value }: YamlPair, info: KeyInfo | undefined): Finding[] {
  if (info?.keys && value.kind !== info.form)
    return [{ span: key, message: `\`${key.text}\` needs a ${info.form} under it.` }];
  const { values = [], isClosed = false } = info ?? {};
  return (isClosed ? [value, ...itemsIn(value)] : []).flatMap((item) => {
    if (item.kind !== "scalar" || values.includes(item.text) || (item.text === "" && !info?.isRequired)) return [];
    const meant = closestName(item.text, values, 2);
    const message = `\`${key.text}\` takes ${values.map((one) => `\`${one}\``).join(", ")}.${didYouMean(meant)}`;
    // An unknown word in a list is mostly skipped, while a single value is relied on.
    const severity = info?.form === "list" && !info.failsOnUnknownItem ? "warning" : "error";
    return [{ span: item.text === "" ? key : item, message, severity, fixes: () => changeTo(item, meant) }];
  });
}

function* unusedKeys(call: Call): Iterable<Finding> {
  const { keys, shared } = call;
  for (const { key } of keys.pairs) {
    if (SET_BY_METATOOLS.includes(key.text))
      yield { span: key, message: `metatools sets \`${key.text}\` itself, so this has no effect.` };
  }
  const [top, ...inner] = mapsOf(call);
  const variables = top && call.templateVariables();
  if (!shared || !top) return;
  for (const { node, known, owner } of inner) {
    if (variables?.includes(owner.text)) continue;
    for (const { key } of pairsIn(node).filter((pair) => !known.has(pair.key.text))) {
      const meant = closestName(key.text, known.keys());
      const isOuter = top.known.has(key.text) || variables?.includes(key.text);
      const advice = isOuter ? ` It belongs beside \`${owner.text}\`, not under it.` : "";
      // The generator fails without the key that was meant.
      const severity = meant && known.get(meant)?.isRequired && !pairAt(node, meant) ? "error" : "warning";
      const message = `\`${shared.name}\` does not read \`${owner.text}.${key.text}\`.`;
      yield { ...typoFinding(key, message, isOuter ? undefined : meant, advice), severity };
    }
  }
  const read = new Set([...top.known.keys(), ...(variables ?? [])]);
  const absent = [...read].filter((name) => !pairAt(keys, name));
  for (const { key } of keys.pairs) {
    if (read.has(key.text) || SET_BY_METATOOLS.includes(key.text)) continue;
    const synonym = { category: "cat", description: "desc", desc: "description" }[key.text];
    const meant =
      synonym && absent.includes(synonym) && (synonym === "cat" || variables?.includes(synonym))
        ? synonym
        : closestName(key.text, absent);
    const advice = placeOf(key.text, top.known);
    const isRequired = meant !== undefined && top.known.get(meant)?.isRequired === true;
    if ((meant === undefined && !advice) || (!variables && !isRequired)) continue;
    const message = `Neither \`${shared.name}\` nor the template reads \`${key.text}\`.`;
    yield { ...typoFinding(key, message, meant, advice), severity: isRequired ? "error" : "warning" };
  }
}

/** For a key that would work at another depth, or under another generator. */
function placeOf(name: string, known: Keys): string {
  if (name === "generator") return " It belongs to the rule, beside `packages`.";
  if (name === "pydeps") return " This generator does not expand it into dependencies.";
  const owner = /^(py|use):/.test(name) ? "pydeps" : [...known].find(([, info]) => info.keys?.has(name))?.[0];
  return owner ? ` It belongs under \`${owner}\`.` : "";
}
