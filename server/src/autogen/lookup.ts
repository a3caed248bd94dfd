import type { FileSystem, Host } from "../host/host";
import { ancestorsOf, baseName, joinPath, parentOf, resolvePath } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { isAutogenYaml } from "./file-kinds";
import type { Dict } from "../jinja/values";
import { textAt } from "./values";

/** The nearest folder at or above `directory` with `metadata/layout.conf`. Ebuilds are written below it. */
export function autogenRootOf(files: FileSystem, directory: string): string | undefined {
  return ancestorsOf(directory).find((folder) => files.stat(joinPath(folder, "metadata/layout.conf")));
}

/** Other tools have an autogen.yaml too. One of metatools' lies in a repository, or lists packages under a rule. */
export function isMetatoolsYaml(files: FileSystem, { path, text }: SourceFile): boolean {
  return isAutogenYaml(path) && (/^ +packages:/m.test(text) || autogenRootOf(files, parentOf(path)) !== undefined);
}

/** Where metatools looks for the generators of an autogen.yaml, in order, and last ebuildkit's own. */
export function generatorFoldersOf(host: Host, yamlPath: string, kitFixups: string | undefined): string[] {
  const above = ancestorsOf(parentOf(yamlPath));
  // An unpacked archive of kit-fixups has no .git.
  const checkout =
    above.find((folder) => host.files.stat(joinPath(folder, ".git"))) ??
    above.find((folder) => baseName(folder).startsWith("kit-fixups"));
  const owners = [parentOf(yamlPath), checkout, kitFixups, joinPath(host.installDirectory, "python")];
  return [...new Set(owners.flatMap((owner) => (owner ? [joinPath(owner, "generators")] : [])))];
}

/** The file of `generator: name`; without a name, `generator.py` beside the autogen.yaml. */
export function findGenerator(
  host: Host,
  yamlPath: string,
  name: string | undefined,
  kitFixups: string | undefined,
): string | undefined {
  const candidates =
    name === undefined
      ? [joinPath(parentOf(yamlPath), "generator.py")]
      : generatorFoldersOf(host, yamlPath, kitFixups).map((folder) => joinPath(folder, `${name}.py`));
  return candidates.find((path) => host.files.stat(path)?.kind === "file");
}

/** The file that `BreezyBuild(**kwargs)` renders when it has no `template_text`. */
export function templatePathOf(root: string, kwargs: Dict): string {
  const name = textAt(kwargs, "name") ?? "";
  const folder =
    textAt(kwargs, "template_path") ??
    `${textAt(kwargs, "path") ?? `${textAt(kwargs, "cat") || "."}/${name}`}/templates`;
  return resolvePath(resolvePath(root, folder), textAt(kwargs, "template") ?? `${name}.tmpl`);
}
