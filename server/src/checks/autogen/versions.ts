import { is, toText } from "../../jinja/values";
import { pairAt, pairsIn, type YamlNode, type YamlScalar } from "../../autogen/yaml-tree";
import type { Finding, Rule } from "../rule";
import { changeTo } from "../suggestions";
import { mapsOf, onCalls, type Call } from "./yaml-context";

export const versionRules: readonly Rule[] = [
  {
    code: "UnquotedVersion",
    severity: "error",
    help:
      "A version in autogen.yaml is not quoted, so YAML reads it as a number. `1.10` becomes 1.1, and metatools " +
      "silently drops a package whose version is an integer or empty. A number that is used as a key under " +
      "`revision` never matches a version. Put versions in quotes.",
    fixHelp: "Quotes the version.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: "widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: 1.10",
      right: 'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.10"',
    },
    document: onCalls(unquotedVersions),
  },
];

function* unquotedVersions(call: Call): Iterable<Finding> {
  const { entry, keys } = call;
  const version = pairAt(entry.keys, "version");
  const listed = pairsIn(pairAt(entry.body, "versions")?.value).map(({ key }) => key);
  for (const node of listed.length > 0 ? listed : scalarsAmong([version?.value])) {
    if (node.text === "" && node.value === null) {
      yield {
        span: version?.key ?? node,
        message:
          "With an empty version, metatools drops the package without a word. Write `latest` or a quoted version.",
      };
    } else if (is(node.value, "float")) yield* misread(node);
    else if (typeof node.value !== "string")
      yield quoting(node, "is not read as a string, so metatools drops the package without a word");
  }
  for (const { key } of pairsIn(version?.value)) yield* misread(key);
  for (const { key } of pairsIn(pairAt(keys, "revision")?.value)) {
    if (typeof key.value !== "string")
      yield { ...quoting(key, "is not read as a string, so this revision never applies"), severity: "warning" };
  }
  const texts = mapsOf(call).flatMap(({ node, known }) =>
    pairsIn(node).filter(({ key }) => known.get(key.text)?.failsOnNumber),
  );
  for (const node of scalarsAmong(texts.map(({ value }) => value))) {
    if (typeof node.value === "number" || is(node.value, "float"))
      yield quoting(node, "is read as a number, which the generator fails on");
  }
}

function scalarsAmong(nodes: readonly (YamlNode | undefined)[]): YamlScalar[] {
  return nodes.filter((node) => node?.kind === "scalar");
}

function misread(node: YamlScalar): Finding[] {
  const isChanged = (typeof node.value === "number" || is(node.value, "float")) && toText(node.value) !== node.text;
  return isChanged ? [quoting(node, `is read as the number ${toText(node.value)}`)] : [];
}

function quoting(node: YamlScalar, consequence: string): Finding {
  const quoted = JSON.stringify(node.text);
  return {
    span: node,
    message: `\`${node.text}\` ${consequence}. Write \`${quoted}\`.`,
    fixes: () => changeTo(node, quoted, true),
  };
}
