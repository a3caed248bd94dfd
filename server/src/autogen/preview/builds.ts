import { sortedBy } from "../../base/lists";
import { ancestorsOf, baseName, joinPath, parentOf } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { scriptInfoOf } from "../entries";
import { isAutogenScript, isAutogenYaml, isEbuildTemplate } from "../file-kinds";
import { lastRunOf } from "../last-run";
import { ALL_UNKNOWN, NOTHING_UNKNOWN, pkginfoOf, textIn, type Build } from "./model";
import { recordedBuild, withYamlRun } from "./recorded-builds";
import { readScript } from "./script-reading";
import { surroundingsOf, withVersion, type Surroundings } from "./surroundings";
import { yamlBuildsOf } from "./yaml-builds";

/** The ebuilds that a template, an autogen.yaml or an autogen.py has a part in. A template always has one. */
export function buildsOf(workspace: Workspace, source: SourceFile): Build[] {
  const { path } = source;
  if (isAutogenYaml(path)) return buildsOfYaml(surroundingsOf(workspace, path), source);
  if (isAutogenScript(path)) return buildsOfScript(surroundingsOf(workspace, path), source);

  const folder = ancestorsOf(parentOf(path))
    .slice(0, 3)
    .find((candidate) => baseName(candidate) === "templates");
  const directory = parentOf(folder ?? path);
  // A generator's own template serves autogens anywhere, of which the open ones are at hand.
  const isShared = baseName(directory) === "generators";
  const autogens = isShared
    ? workspace.openDocuments().filter((open) => isAutogenYaml(open.path))
    : ["autogen.yaml", "autogen.py"].flatMap((name) => workspace.readSource(joinPath(directory, name)) ?? []);
  const builds = autogens.flatMap((autogen) => buildsOf(workspace, autogen));
  const own = builds.filter((build) => build.templatePath === path && build.templateText === undefined);
  if (own.length > 0) return isShared ? own.map((build) => ({ ...build, isOneOfMany: true })) : own;
  const around = surroundingsOf(workspace, joinPath(directory, "autogen.py"));
  return [{ ...guessedBuild(around, path), autogenPath: undefined }];
}

function buildsOfYaml(around: Surroundings, yaml: SourceFile): Build[] {
  const now = yamlBuildsOf(around, yaml);
  const run = lastRunOf(around.workspace, around.path);
  if (!run) return now;
  const before = run.autogen.text === yaml.text ? now : yamlBuildsOf(around, run.autogen);
  return withYamlRun(around, now, before, run.builds);
}

function buildsOfScript(around: Surroundings, source: SourceFile): Build[] {
  const { workspace, host, path, directory } = around;
  const script = readScript(source);
  const run = lastRunOf(workspace, path);
  if (run?.builds.length) {
    const unknowns = run.autogen.text === source.text ? NOTHING_UNKNOWN : script;
    const base = pkginfoOf(scriptInfoOf(host.files, path), "path");
    return run.builds.map((result) => recordedBuild(around, result, unknowns, base));
  }
  const folder = joinPath(directory, "templates");
  const certain = [`${baseName(directory)}.tmpl`, ...script.templateNames];
  const builds = workspace.list(folder).flatMap(({ name }): Build[] => {
    const template = name.endsWith(".tmpl") ? workspace.readSource(joinPath(folder, name)) : undefined;
    if (!template) return [];
    if (certain.includes(name)) return [{ ...guessedBuild(around, template.path), unknowns: script }];
    const unknowns = {
      ...script,
      chanceOf: (variable: string) => (script.chanceOf(variable) === "named" ? "named" : "possible"),
    } as const;
    return isEbuildTemplate(template) ? [{ ...guessedBuild(around, template.path), unknowns }] : [];
  });
  return sortedBy(builds, ({ templatePath }) => baseName(templatePath) !== certain[0]);
}

/** From the path alone. A template that is not named after its folder is taken to be named after its package. */
function guessedBuild(around: Surroundings, templatePath: string): Build {
  const { host, path, root, directory } = around;
  const pkginfo = pkginfoOf(scriptInfoOf(host.files, path), "path");
  const name = baseName(templatePath).replace(/(\.ebuild)?\.tmpl$/, "");
  if (name !== textIn(pkginfo, "name")) pkginfo.set("name", { value: name, source: "sample" });
  if (parentOf(parentOf(directory)) !== root) {
    pkginfo.set("cat", { value: parentOf(directory) === root ? baseName(directory) : "app-misc", source: "sample" });
  }
  return {
    id: `${path}#${baseName(templatePath)}`,
    autogenPath: path,
    root,
    templatePath,
    pkginfo: withVersion(around, pkginfo),
    unknowns: ALL_UNKNOWN,
  };
}
