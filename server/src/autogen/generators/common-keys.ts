import { pairAt, type YamlMap, type YamlScalar } from "../yaml-tree";
import { keys, type Keys, type SharedGenerator } from "./model";

export const RULE_KEYS = keys({
  generator:
    "The generator that makes this rule's ebuilds: `generators/NAME.py` beside this file, at the top of the checkout or in kit-fixups. Without this key, `generator.py` beside this file.",
  defaults: {
    form: "map",
    help: "Keys for every package of the rule. A package's own keys win, but maps are merged and **lists are joined**.",
  },
  packages: { form: "list", help: "The packages: each is a name, or a name with its keys indented below it." },
});

const COMMON_KEYS = keys({
  cat: "The category. By default, the first folder of this file's path below the repository's root.",
  version: {
    form: "text",
    help: "Pins the version; `latest` or no key takes the newest. Always quote it. A map from versions to keys makes an ebuild for each, and merges its keys into the package's.",
  },
  versions: {
    form: "map",
    help: "A map from quoted versions, or `latest`, to keys: an ebuild for each. A version's key **replaces** the package's whole. `{}` is a version without keys.",
  },
  revision:
    "The `-rN` of the ebuild: a number, or a map from quoted versions to numbers, which lapses with the next release.",
  template: "The file in `templates/` to render. By default `<name>.tmpl`.",
  template_text: { form: "block", help: "The template itself, in place of a file." },
});

/** The keys of a package under a shared generator, or under one of which nothing is known. */
export function packageKeysOf(generator: SharedGenerator | undefined): Keys {
  return new Map([...(generator?.keys ?? []), ...COMMON_KEYS]);
}

export function pinnedVersionIn(given: YamlMap): YamlScalar | undefined {
  const version = pairAt(given, "version")?.value;
  return version?.kind === "scalar" && version.text !== "latest" ? version : undefined;
}
