import type { Node } from "jsonc-parser";
import type { Span } from "../base/source-file";

/** The part of JSON Schema that the project's schema uses. A full validator gives no spans, and is slow to load. */
interface Schema {
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly pattern?: string;
  /** VS Code's own keyword. */
  readonly patternErrorMessage?: string;
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema | undefined>>;
  readonly propertyNames?: Schema;
  readonly additionalProperties?: Schema | boolean;
}

/** With each `$ref` replaced by the item of `definitions` that it names. */
export function inlineReferences(schema: { readonly definitions: Readonly<Record<string, Schema>> }): Schema {
  const inline = (_: string, value: { readonly $ref?: string } | null) =>
    value?.$ref === undefined ? value : schema.definitions[value.$ref.replace("#/definitions/", "")];
  return JSON.parse(JSON.stringify(schema, inline)) as Schema;
}

export function spanOfNode({ offset, length }: Node): Span {
  return { pos: offset, end: offset + length };
}

export function schemaProblems(node: Node, schema: Schema, label = "The file"): (Span & { message: string })[] {
  const problem = (at: Node, message: string) => [{ ...spanOfNode(at), message }];
  const choices = schema.anyOf ?? [schema];
  const chosen = choices.find(({ type }) => type === node.type);
  if (!chosen) {
    const kinds = choices.map(({ type = "value" }) => `${/^[ao]/.test(type) ? "an" : "a"} ${type}`);
    return problem(node, `${label} must be ${kinds.join(" or ")}.`);
  }
  const { items, properties = {}, additionalProperties = true } = chosen;
  if (chosen.enum && !chosen.enum.includes(String(node.value))) {
    return problem(node, `${label} must be one of ${quoted(chosen.enum)}.`);
  }
  if (chosen.pattern && !new RegExp(chosen.pattern).test(String(node.value))) {
    return problem(node, `${label} is not valid. ${chosen.patternErrorMessage ?? ""}`.trim());
  }
  const children = node.children ?? [];
  if (node.type === "array") {
    return items ? children.flatMap((child) => schemaProblems(child, items, `An item of ${label}`)) : [];
  }
  const seen = new Set<string>();
  const problems = children.flatMap(({ children: [key, value] = [] }) => {
    if (!key || !value) return [];
    const name = String(key.value);
    if (seen.has(name)) return problem(key, `\`${name}\` is given twice.`);
    seen.add(name);
    const misnamed = chosen.propertyNames ? schemaProblems(key, chosen.propertyNames, `The key \`${name}\``) : [];
    if (misnamed.length > 0) return misnamed;
    const field = Object.hasOwn(properties, name) ? properties[name] : additionalProperties;
    if (typeof field === "object") return schemaProblems(value, field, `\`${name}\``);
    return field ? [] : problem(key, `Unknown key \`${name}\`. The keys here are ${quoted(Object.keys(properties))}.`);
  });
  const absent = chosen.required?.filter((name) => !seen.has(name)) ?? [];
  return absent.length > 0 ? [...problem(node, `${label} needs ${quoted(absent)}.`), ...problems] : problems;
}

function quoted(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(", ");
}
