import { parseAutogenYaml } from "../../autogen/autogen-yaml";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { templateOf } from "../../autogen/preview/layers";
import type { Build } from "../../autogen/preview/model";
import { choose } from "../../autogen/preview/preview";
import { yamlBuildsOf } from "../../autogen/preview/yaml-builds";
import { lineAt, positionAt } from "../../base/positions";
import { applyEdits, type SourceFile } from "../../base/source-file";
import type { CursorRequest } from "../language";
import type { Place } from "./place";

/** The build of the entry at the cursor; in `defaults`, the rule's first. */
export function buildAt({ source, offset }: CursorRequest, { around, value, inner, path }: Place): Build | undefined {
  // A key without its colon would break the entry.
  const whole =
    value || !inner
      ? source
      : { ...source, text: applyEdits(source.text, [{ ...lineAt(source.text, offset), text: "" }]) };
  const { rules, entries } = parseAutogenYaml(whole);
  const { end } = lineAt(whole.text, whole === source ? offset : lineAt(source.text, offset).pos);
  const rule = rules.findLast(({ pos }) => pos <= end);
  const ofRule = entries.filter((entry) => entry.rule === rule);
  const entry = (path[1] === "packages" ? ofRule.findLast(({ pos }) => pos <= end) : undefined) ?? ofRule[0];
  return choose(yamlBuildsOf(around, whole, entry ? [entry] : []), whole, { position: positionAt(source, offset) });
}

export function templateWithVariables(
  { workspace }: CursorRequest,
  build: Build | undefined,
): { template: SourceFile; variables: readonly string[] } | undefined {
  const template = build && templateOf(workspace, build);
  return template && { template, variables: usageOf(parseTemplate(template)).variables };
}
