import { GITHUB } from "../../autogen/generators/github";
import { generatorFoldersOf } from "../../autogen/lookup";
import { textIn } from "../../autogen/preview/model";
import { generatorNamesOf, generatorOf, kitFixupsOf } from "../../autogen/preview/surroundings";
import { pairAt } from "../../autogen/yaml-tree";
import { baseName, isInside, joinPath, parentOf, relativePath } from "../../base/paths";
import { FUNTOO, LICENSE_LINE } from "../../repository/dialect";
import type { Finding, Rule } from "../rule";
import { changeTo, closestName, didYouMean, typoFinding } from "../suggestions";
import { onCalls, onYaml, type Call, type YamlContext } from "./yaml-context";

const NEW_TEMPLATE = `${LICENSE_LINE}

EAPI=${FUNTOO.newEapi}

DESCRIPTION=""
HOMEPAGE=""
SRC_URI="{{ src_uri }}"

LICENSE=""
SLOT="0"
KEYWORDS="*"
`;

export const lookupRules: readonly Rule[] = [
  {
    code: "UnknownGenerator",
    severity: "error",
    help:
      "A rule names a generator that metatools cannot find. It searches the `generators` folders next to the file, " +
      "at the top of the checkout, and in kit-fixups. If ebuildkit has no checkout of kit-fixups to look in, which " +
      "the setting `ebuild.autogen.kitFixups` provides, the finding is only a warning.",
    fixHelp: "Replaces the unknown word with the most similar generator.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong: "widgets:\n  generator: gihtub-1\n  packages:\n    - widget:\n        github: { query: releases }",
      right: "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: releases }",
    },
    document: onYaml(unknownGenerators),
  },
  {
    code: "MissingTemplate",
    severity: "error",
    help:
      "The template for a package does not exist. A shared generator looks for `templates/<name>.tmpl` next to " +
      "autogen.yaml, or for the file that the `template` key names.",
    fixHelp: "Changes `template` to the closest file, or creates the template.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      given: { "app-misc/widget/templates/widget.tmpl": "EAPI=8" },
      wrong:
        'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"\n' +
        "        template: wigdet.tmpl",
      right:
        'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"\n' +
        "        template: widget.tmpl",
    },
    document: onCalls(missingTemplate),
  },
];

function* unknownGenerators({ yaml, around }: YamlContext): Iterable<Finding> {
  const { workspace, host, path, directory } = around;
  for (const { key, body, generator } of yaml.rules) {
    const found = generatorOf(around, generator);
    if (found.path !== undefined || found.shared || !pairAt(body, "packages")) continue;
    if (generator === undefined) {
      yield { span: key, message: "This rule names no `generator`, and there is no `generator.py` beside the file." };
      continue;
    }
    const isKitFixups = (folder: string) =>
      !isInside(host.installDirectory, folder) && host.files.stat(joinPath(folder, `${GITHUB.name}.py`));
    const isSure = generatorFoldersOf(host, path, kitFixupsOf(workspace)).some(isKitFixups);
    const span = pairAt(body, "generator")?.value;
    const meant = closestName(generator, generatorNamesOf(around), 2);
    const place = ` It is not in ${baseName(directory)}/generators`;
    const advice = isSure
      ? `${place} or in kit-fixups.`
      : `${place}; if kit-fixups has it, set \`ebuild.autogen.kitFixups\`.`;
    const finding = typoFinding(span, `The generator \`${generator}\` was not found.`, meant, advice);
    yield { ...finding, severity: isSure ? "error" : "warning" };
  }
}

function missingTemplate({ entry, keys, shared, build }: Call, { around }: YamlContext): Finding[] {
  const { workspace, host, directory } = around;
  if (!shared || !build || build.templateText !== undefined) return [];
  const path = build.templatePath;
  const isOwn = isInside(textIn(build.pkginfo, "template_path") ?? directory, path);
  if (!isOwn || workspace.openDocument(path) || host.files.stat(path)) return [];
  const named = pairAt(keys, "template")?.value;
  const meant =
    named &&
    closestName(
      baseName(path),
      workspace.list(parentOf(path)).map(({ name }) => name),
    );
  const relative = relativePath(directory, path);
  return [
    {
      span: named ?? entry.key,
      message: `The template \`${relative}\` does not exist.${didYouMean(meant)}`,
      fixes: () => [
        ...changeTo(named, meant),
        { title: `Create \`${relative}\``, isSafe: false, operations: [{ kind: "create", path, text: NEW_TEMPLATE }] },
      ],
    },
  ];
}
