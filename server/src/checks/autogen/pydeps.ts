import { parsePydepLabel, PYDEP_KINDS, pydepAtom } from "../../autogen/pydeps";
import { packageKeysOf } from "../../autogen/generators/common-keys";
import { itemsIn, pairAt, pairsIn, type YamlNode, type YamlPair } from "../../autogen/yaml-tree";
import { isPackageName } from "../../pms/names";
import { parseVersion } from "../../pms/version";
import type { Finding, Rule } from "../rule";
import { changeTo, closestName, typoFinding } from "../suggestions";
import { onCalls } from "./yaml-context";

export const pydepRules: readonly Rule[] = [
  {
    code: "InvalidPydep",
    severity: "error",
    help:
      "An entry under `pydeps` is malformed. Write a dependency as `foo`, `cat/foo` or `foo >= 1.2`, with spaces " +
      "around the operator, which may be `>`, `>=`, `<` or `<=`. To group dependencies, list them under a label of " +
      "the form `py:<versions>[:<kinds>]` or `use:<flag>[:<kinds>]`. metatools drops the dependencies under a kind " +
      "that it does not know, and that is reported as a warning.",
    fixHelp: "Adds the spaces, or corrects the label.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        "widgets:\n  generator: pypi-compat-1\n  packages:\n    - widget:\n        pydeps:\n          - gadget>=1.2",
      right:
        "widgets:\n  generator: pypi-compat-1\n  packages:\n    - widget:\n        pydeps:\n" +
        "          - gadget >= 1.2",
    },
    document: onCalls(({ keys, shared }) => {
      const pydeps = packageKeysOf(shared).has("pydeps") ? pairAt(keys, "pydeps")?.value : undefined;
      const items = [pydeps, ...pairsIn(pydeps).map(({ value }) => value)].flatMap(itemsIn);
      return [...pairsIn(pydeps).flatMap(labelFaults), ...items.flatMap(itemFaults)];
    }),
  },
];

function labelFaults({ key, value }: YamlPair): Finding[] {
  const label = parsePydepLabel(key.text);
  if (!label) return [{ span: key, message: "A label of `pydeps` is like `py:all`, `py:3:build` or `use:ssl`." }];
  if (value.kind !== "list") return [{ span: key, message: `\`${key.text}\` needs a list under it.` }];
  const { type, conditions, kinds } = label;
  const unknown = kinds.find((kind) => !PYDEP_KINDS.has(kind));
  const isSwapped = type === "py" && conditions.every((word) => PYDEP_KINDS.has(word));
  if (unknown === undefined && !isSwapped) return [];
  const closest = closestName(unknown ?? "", PYDEP_KINDS.keys(), 2);
  const meant = isSwapped
    ? `py:${unknown === undefined ? "all" : kinds.join(",")}:${conditions.join(",")}`
    : closest &&
      `${type}:${conditions.join(",")}:${kinds.map((kind) => (kind === unknown ? closest : kind)).join(",")}`;
  const fault = isSwapped
    ? "The Python versions come before the kind"
    : `The kinds are ${[...PYDEP_KINDS.keys()].join(", ")}`;
  return [{ ...typoFinding(key, `${fault}, so these dependencies are dropped.`, meant), severity: "warning" }];
}

function itemFaults(item: YamlNode): Finding[] {
  if (item.kind !== "scalar" || typeof item.value !== "string")
    return [{ span: item, message: "A dependency is a string such as `foo >= 1.2`." }];
  const [, blocker = "", name = "", operator, version = ""] =
    /^(not!\s+)?([^\s<>=~!]+)\s*([<>=~][<>=]?|!=)\s*(\S+)$/.exec(item.text) ?? [];
  const isOrdering = /^[<>]=?$/.test(operator ?? "");
  if (operator && !isOrdering)
    return [{ span: item, message: `\`pydeps\` has no \`${operator}\`. Use \`>\`, \`>=\`, \`<\` or \`<=\`.` }];
  const spaced = `${blocker}${name} ${operator} ${version}`;
  if (operator && item.text.split(/\s+/).length < spaced.split(/\s+/).length) {
    const fixes = () => changeTo(item, spaced, true);
    return [{ span: item, message: `The operator needs a space on each side: \`${spaced}\`.`, fixes }];
  }
  if (!pydepAtom(item.text)) return [{ span: item, message: "A dependency is `foo`, `cat/foo` or `foo >= 1.2`." }];
  const isValid =
    !operator || /[$:]/.test(item.text) || (parseVersion(version) && isPackageName(name.slice(name.indexOf("/") + 1)));
  return isValid ? [] : [{ span: item, message: `This gives \`${pydepAtom(item.text)}\`, which is not a valid atom.` }];
}
