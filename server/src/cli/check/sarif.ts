import { name, version } from "../../../../package.json";
import type { CheckResult } from "../../checks/report";
import type { Rule } from "../../checks/rule";
import { isAbsolutePath } from "../../base/paths";
import { uriOf } from "../../base/positions";

const LEVELS = { error: "error", warning: "warning", info: "note", hint: "note" } as const;

/** A SARIF 2.1.0 log, which describes the rules that found something. Relative paths stay relative. */
export function asSarif(results: readonly CheckResult[], allRules: readonly Rule[]): string {
  const codes = new Set(results.map(({ code }) => code));
  const rules = allRules.filter(({ code }) => codes.has(code));
  const indexes = new Map(rules.map(({ code }, index) => [code, index]));
  const run = {
    tool: { driver: { name, version, rules: rules.map(describeRule) } },
    columnKind: "utf16CodeUnits",
    results: results.map((result) => ({
      ruleId: result.code,
      ruleIndex: indexes.get(result.code),
      level: LEVELS[result.severity],
      message: { text: result.message },
      locations: [{ physicalLocation: locationOf(result) }],
    })),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function describeRule({ code, help, severity }: Rule): object {
  return {
    id: code,
    shortDescription: { text: help.split(/(?<=\.)\s/)[0] },
    fullDescription: { text: help },
    help: { text: help, markdown: help },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

function locationOf({ file, line, column, endLine, endColumn }: CheckResult): object {
  return {
    artifactLocation: { uri: isAbsolutePath(file) ? uriOf(file) : file.split("/").map(encodeURIComponent).join("/") },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}
