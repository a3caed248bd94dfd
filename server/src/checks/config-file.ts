import { findNodeAtLocation } from "jsonc-parser";
import { baseName } from "../base/paths";
import { CONFIG_FILE_NAME, parseConfig } from "../repository/config";
import type { Rule } from "./rule";
import { changeTo, closestName, didYouMean } from "./suggestions";

export function configRules(loadAllRules: () => Promise<readonly Rule[]>): Rule[] {
  const invalidConfiguration: Rule = {
    code: "InvalidConfiguration",
    severity: "error",
    help:
      `\`${CONFIG_FILE_NAME}\` is not valid JSON, or it has a key or a value that ebuildkit does not know. That ` +
      "part of the file has no effect until it is corrected.",
    example: { path: ".ebuildkit.jsonc", wrong: '{ "dialect": "fun" }', right: '{ "dialect": "funtoo" }' },
    document({ source }) {
      const problems = baseName(source.path) === CONFIG_FILE_NAME ? parseConfig(source).problems : [];
      return problems.map(({ pos, end, message }) => ({ span: { pos, end }, message }));
    },
  };
  const unknownRuleCode: Rule = {
    code: "UnknownRuleCode",
    severity: "warning",
    help: `A key under \`rules\` in \`${CONFIG_FILE_NAME}\` is not the code of any rule, so the setting has no effect.`,
    fixHelp: "Replaces the unknown word with the most similar code.",
    example: {
      path: ".ebuildkit.jsonc",
      wrong: '{ "rules": { "BadDescripton": "off" } }',
      right: '{ "rules": { "BadDescription": "off" } }',
    },
    async document({ source }) {
      const tree = baseName(source.path) === CONFIG_FILE_NAME ? parseConfig(source).tree : undefined;
      const properties = (tree && findNodeAtLocation(tree, ["rules"])?.children) ?? [];
      const codes = properties.length > 0 ? (await loadAllRules()).map(({ code }) => code) : [];
      return properties.flatMap(({ children: [key] = [] }) => {
        if (!key || codes.includes(String(key.value))) return [];
        const span = { pos: key.offset + 1, end: key.offset + key.length - 1 };
        const meant = closestName(String(key.value), codes);
        return { span, message: `No rule has this code.${didYouMean(meant)}`, fixes: () => changeTo(span, meant) };
      });
    },
  };
  return [invalidConfiguration, unknownRuleCode];
}
