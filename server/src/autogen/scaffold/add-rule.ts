import { UserError } from "../../base/errors";
import { joinPath, relativePath } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
import type { AddAutogenRule, AutogenRuleDraft } from "../../upstream/upstream";
import { parseAutogenYaml } from "../autogen-yaml";

/** In the category's autogen.yaml if there is one, else in the package's. */
export const addAutogenRule: AddAutogenRule = (root, rule, read) => {
  const { category, name } = rule;
  const [own, shared] = [joinPath(root, category, name, "autogen.yaml"), joinPath(root, category, "autogen.yaml")];
  for (const candidate of [own, shared]) refuseDuplicate(root, candidate, read(candidate) ?? "", rule);
  const path = read(shared) === undefined ? own : shared;
  const before = read(path)?.trimEnd();
  return { path, text: before ? `${before}\n\n${rule.text}` : rule.text };
};

function refuseDuplicate(root: string, path: string, text: string, rule: AutogenRuleDraft): void {
  const { entries, rules, errors, root: top } = parseAutogenYaml(sourceFromText(path, text));
  const shown = relativePath(root, path);
  if (
    errors.length > 0 ||
    (top && (top.kind !== "map" || /^[\s{]/.test(text.slice(text.lastIndexOf("\n", top.pos) + 1))))
  ) {
    throw new UserError(`A rule cannot be added to ${shown}: it is not a plain YAML map of rules.`);
  }
  if (entries.some(({ name }) => rule.isSamePackage(name)) || rules.some(({ key }) => key.text === rule.key)) {
    throw new UserError(`${shown} has an entry for ${rule.name} already.`);
  }
}
