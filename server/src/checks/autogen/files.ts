import { isAutogenScript, isEbuildTemplate, isMisnamedAutogen } from "../../autogen/file-kinds";
import { isMetatoolsYaml } from "../../autogen/lookup";
import { joinPath, parentOf } from "../../base/paths";
import type { DocumentContext, Fix, Rule } from "../rule";

/** PEP 263. */
const DECLARED_ENCODING = /^(?:.*\n)?[ \t]*#.*coding[:=][ \t]*(?!utf-?8)[\w.-]/i;

/** Whether metatools reads the file, and takes it for UTF-8. */
export function isReadAsUtf8({ workspace, repository, source }: DocumentContext): boolean {
  if (isAutogenScript(source.path)) return repository !== undefined && !DECLARED_ENCODING.test(source.text);
  return isEbuildTemplate(source) || isMetatoolsYaml(workspace.host.files, source);
}

export const misnamedAutogen: Rule = {
  code: "MisnamedAutogen",
  severity: "error",
  help:
    "The file is named `autogen.yml`. metatools only looks for `autogen.yaml` and `autogen.py`, so it never runs " +
    "this one. ebuildkit checks the file's content once it has the right name.",
  fixHelp: "Renames the file.",
  example: {
    wrong: {
      "app-misc/widget/autogen.yml":
        'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"',
    },
    right: {
      "app-misc/widget/autogen.yaml":
        'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"',
    },
  },
  document({ workspace: { host }, source }) {
    const { path } = source;
    const to = joinPath(parentOf(path), "autogen.yaml");
    if (!isMisnamedAutogen(path) || !isMetatoolsYaml(host.files, { ...source, path: to })) return [];
    const isTaken = host.files.stat(to) !== undefined;
    const rename: Fix = { title: "Rename to autogen.yaml", isSafe: false, operations: [{ kind: "rename", path, to }] };
    const advice = isTaken ? "Move its rules to the `autogen.yaml` beside it." : "Name it `autogen.yaml`.";
    return [{ message: `metatools does not read \`autogen.yml\`. ${advice}`, fixes: () => (isTaken ? [] : [rename]) }];
  },
};
