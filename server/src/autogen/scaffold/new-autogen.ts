import { UserError } from "../../base/errors";
import { baseName, joinPath } from "../../base/paths";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { withFollowUps, type FileChange, type FollowUp, type Plan } from "../../changes/plan";
import type { SharedGenerator } from "../generators/model";
import { SHARED_GENERATORS } from "../generators/table";
import { autogenRootOf } from "../lookup";
import { autogensIn } from "../run/discover";
import { parsePackage, parseUpstream } from "./answers";
import { yamlAutogen } from "./literals";
import type { NewAutogen, Upstream } from "./model";
import { newPython } from "./new-python";
import { newTemplate } from "./new-template";

/** The repository of `path`, which must be one that an autogen can run in. */
export function autogenRepositoryOf(workspace: Workspace, path: string): Repository {
  const repository = workspace.repositoryOf(path);
  if (repository && autogenRootOf(workspace.host.files, path) === repository.root) return repository;
  throw new UserError(`An autogen needs a repository with metadata/layout.conf, and ${path} is in none.`);
}

/** `path` is anything in the repository. A package keeps its template, and loses the autogen that it had. */
export function planNewAutogen(workspace: Workspace, path: string, request: NewAutogen): Plan {
  const { style } = request;
  const repository = autogenRepositoryOf(workspace, path);
  const { category, name } = accepted(parsePackage(request.package));
  const upstream = accepted(parseUpstream(request.source, request.upstream));
  const directory = joinPath(repository.root, category, name);
  const autogen = joinPath(directory, style === "yaml" ? "autogen.yaml" : "autogen.py");
  const yaml = style === "yaml" ? newYaml(name, upstream) : undefined;
  const text = yaml?.text ?? newPython(name, upstream, style === "python-majors");
  const change = (file: string, after: string | undefined): FileChange => {
    return { path: file, before: workspace.readSource(file)?.text, after };
  };

  const earlier = autogensIn(workspace.host.files, directory);
  const changes = [change(autogen, text), ...earlier.flatMap((old) => (old === autogen ? [] : change(old, undefined)))];
  const warnings = earlier.map((old) => `This replaces the ${baseName(old)} of ${category}/${name}.`);
  const template = joinPath(directory, "templates", `${name}.tmpl`);
  const followUps: FollowUp[] = [];
  if (workspace.host.files.stat(template)) {
    const message = `${name}.tmpl is kept. Check that its SRC_URI and S suit the new autogen.`;
    followUps.push({ message, path: template, at: "SRC_URI" });
  } else {
    const after = newTemplate(workspace, repository, upstream, style, yaml?.generator.mainArtifact);
    const blanks = [...after.matchAll(/^(\w+)=""$/gm)].map(([, variable]) => variable);
    const message = `Fill in ${blanks.join(" and ")} in ${name}.tmpl.`;
    if (blanks.length > 0) followUps.push({ message, path: template, at: `${blanks[0]}=""` });
    changes.push(change(template, after));
  }
  return withFollowUps({ title: `New autogen for ${category}/${name}`, changes, warnings, open: autogen }, followUps);
}

function accepted<Answer extends object>(answer: Answer | string): Answer {
  if (typeof answer === "string") throw new UserError(answer);
  return answer;
}

/** An autogen.yaml for the first shared generator that can follow `upstream`. */
function newYaml(name: string, upstream: Upstream): { text: string; generator: SharedGenerator } {
  for (const generator of SHARED_GENERATORS.values()) {
    const keys = generator.newEntry?.(upstream, name);
    if (keys) return { text: yamlAutogen(name, generator.name, keys), generator };
  }
  throw new Error(`No shared generator follows ${upstream.source}.`);
}
