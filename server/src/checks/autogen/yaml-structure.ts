import type { Entry } from "../../autogen/autogen-yaml";
import { RULE_KEYS } from "../../autogen/generators/common-keys";
import { pairsIn, type YamlScalar } from "../../autogen/yaml-tree";
import { lineAt } from "../../base/positions";
import { insertAt } from "../../changes/edits";
import type { Finding, Fix, Rule } from "../rule";
import { closestName, typoFinding } from "../suggestions";
import { contextOf, onYaml } from "./yaml-context";

export const structureRules: readonly Rule[] = [
  {
    code: "InvalidAutogenYaml",
    hidesOthers: true,
    severity: "error",
    help:
      "autogen.yaml is not valid YAML, or does not have the structure that metatools expects. It must be a map of " +
      "rules, each of which lists its `packages`. A package or version that is followed by a colon needs keys " +
      "indented under it, or `{}`.",
    fixHelp: "Adds `{}` after a colon with nothing under it, or indents keys that stand beside their package's name.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: 'widgets:\n  generator: simple\n  packages:\n    - widget:\n      version: "1.0"',
      right: 'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"',
    },
    document(document) {
      const { yaml } = contextOf(document) ?? {};
      const { text } = document.source;
      // What follows a syntax error is mostly its echo.
      if (!yaml || yaml.errors.length > 0) return yaml?.errors.slice(0, 1) ?? [];
      const faults = yaml.faults.map(({ message, span, emptyKey }) => ({
        message,
        span,
        fixes: () => addEmptyMap(text, emptyKey),
      }));
      return [...faults, ...yaml.entries.flatMap((entry) => strayKeys(text, entry))];
    },
  },
  {
    code: "DuplicateAutogenKey",
    severity: "warning",
    help:
      "A key appears twice in the same map of autogen.yaml, and YAML keeps only its last value. If the key is the " +
      "name of a rule, all the packages of the first rule are lost.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"\n' +
        '        version: "1.1"',
      right: 'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.1"',
    },
    document: onYaml(({ yaml }) =>
      yaml.overridden.map(({ first, second }) => ({
        span: first,
        message: `\`${first.text}\` is given again below, so this one has no effect.`,
        related: [{ span: second, message: "The one that counts." }],
      })),
    ),
  },
  {
    code: "UnknownRuleKey",
    severity: "warning",
    help:
      "A rule in autogen.yaml has a key other than `generator`, `defaults` and `packages`. metatools ignores such a " +
      "key.",
    fixHelp: "Changes the key to the most similar of those three.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: "widgets:\n  generator: github-1\n  default:\n    github: { query: releases }\n  packages: [widget]",
      right: "widgets:\n  generator: github-1\n  defaults:\n    github: { query: releases }\n  packages: [widget]",
    },
    document: onYaml(({ yaml }) =>
      yaml.rules
        .flatMap(({ body }) => pairsIn(body))
        .filter(({ key }) => !RULE_KEYS.has(key.text))
        .map(({ key }) => {
          const meant = closestName(key.text, RULE_KEYS.keys(), 2);
          const advice = " Put it under `defaults:` to give it to the packages.";
          return typoFinding(key, `A rule has no \`${key.text}\`.`, meant, advice);
        }),
    ),
  },
];

function addEmptyMap(text: string, key: YamlScalar | undefined): Fix[] {
  if (!key || text[key.end] !== ":") return [];
  return [{ title: "Add `{}`", isSafe: true, edits: [insertAt(key.end + 1, " {}")] }];
}

function strayKeys(text: string, { name, key, body, strays }: Entry): Finding[] {
  const [first, last] = [strays[0], strays.at(-1)];
  if (!first || !last) return [];
  const fixes = (): Fix[] => {
    const columnOf = (offset: number) => offset - lineAt(text, offset).pos;
    const { pos } = lineAt(text, first.key.pos);
    const sibling = pairsIn(body)[0]?.key;
    const width = sibling ? columnOf(sibling.pos) - columnOf(key.pos) : 2;
    const isBlock = pos > key.end && (sibling ? lineAt(text, sibling.pos).pos > key.end : body?.pos === body?.end);
    if (!isBlock || width <= 0) return [];
    const lines = [...text.slice(pos, last.value.end).matchAll(/^.*\S/gm)];
    const edits = lines.map(({ index }) => insertAt(pos + index, " ".repeat(width)));
    return [{ title: `Indent under \`${name}\``, isSafe: false, edits }];
  };
  return [
    {
      span: first.key,
      message: `\`${first.key.text}\` stands beside \`${name}\`, where metatools does not read it. Indent it further than the name.`,
      fixes,
    },
  ];
}
