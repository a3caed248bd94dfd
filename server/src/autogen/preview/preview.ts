import { memoize } from "../../base/lazy";
import { sortedBy } from "../../base/lists";
import { baseName, parentOf, relativePath } from "../../base/paths";
import { offsetAt, positionAt, rangeOf, uriOf } from "../../base/positions";
import { sourceFromText, touches, type SourceFile, type Span } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { parseAutogenYaml } from "../autogen-yaml";
import { isAutogenYaml } from "../file-kinds";
import type { Rendering } from "../../jinja/render";
import { parseValuesFile } from "../values-file";
import { buildsOf } from "./builds";
import { ebuildPathOf, renderBuild, templateOf, valuesPathOf } from "./layers";
import { textIn, type Build } from "./model";
import type { Preview, PreviewChoice, PreviewOutput, PreviewSelection } from "./shown";
import { templateSpanOf } from "./source-map";
import { newestEbuildIn } from "./surroundings";

const previewed = memoize<Workspace, { id?: string }>(() => ({}));

/** The builds of a file with the previewed one first, so that hovers and findings speak of what is on show. */
export function buildsInViewOf(workspace: Workspace, source: SourceFile): Build[] {
  return sortedBy(buildsOf(workspace, source), ({ id }) => id !== previewed(workspace).id);
}

/** `source` is a template, an autogen.yaml or an autogen.py. Runs nothing and fetches nothing. */
export function previewOf(workspace: Workspace, source: SourceFile, selection: PreviewSelection): Preview {
  const builds = buildsOf(workspace, source);
  const choices = builds.map((build) => choiceOf(build, build.pkginfo));
  const build = choose(builds, source, selection);
  const autogen = build?.autogenPath === undefined ? source : (workspace.readSource(build.autogenPath) ?? source);
  const [yamlError] = isAutogenYaml(autogen.path) ? parseAutogenYaml(autogen).errors : [];
  if (yamlError) return { choices, problem: problemAt(autogen, yamlError) };
  if (!build) return { choices, problem: problemAt(source, { message: whyEmpty(source) }) };
  previewed(workspace).id = build.id;

  const template = templateOf(workspace, build);
  const templateUri = uriOf(build.templatePath);
  if (!template) {
    const message = `The template ${relativePath(parentOf(autogen.path), build.templatePath)} does not exist.`;
    const problem = problemAt(autogen, { message, span: build.entry?.key });
    return { choices, chosen: { ...choiceOf(build, build.pkginfo), templateUri }, problem };
  }
  const { pkginfo, path, rendering, error } = renderBuild(workspace, build, template);
  const onDisk = workspace.host.files.stat(path) ? path : newestEbuildIn(workspace, parentOf(path))?.path;
  const chosen = { ...choiceOf(build, pkginfo), templateUri, ebuildUri: onDisk && uriOf(onDisk) };
  const values = workspace.readSource(valuesPathOf(build));
  const valuesError = values && parseValuesFile(values).error;
  if (valuesError) return { choices, chosen, problem: problemAt(values, valuesError) };
  if (rendering) return { choices, chosen, output: outputOf(template, rendering) };
  const advice = error.isFromGuess ? " A sample may be the cause: set the value with Edit Preview Values." : "";
  const isFile = build.templateText === undefined;
  const fault = { message: error.message + advice, span: isFile ? error.span : build.entry?.key };
  return { choices, chosen, problem: problemAt(isFile ? template : autogen, fault) };
}

export function choose(
  builds: readonly Build[],
  source: SourceFile,
  { id, position }: PreviewSelection,
): Build | undefined {
  const offset = position && isAutogenYaml(source.path) ? offsetAt(source, position) : undefined;
  // By line, so that the dash and the indentation before a name count too.
  const startsAbove = (span: Span | undefined) =>
    !!span && !!position && positionAt(source, span.pos).line <= position.line;
  const kept = builds.find((build) => build.id === id);
  if (offset === undefined) return kept ?? builds[0];
  const ofRule = builds.filter(({ entry }) => entry && touches(entry.rule, offset));
  const entry = (ofRule.length > 0 ? ofRule : builds).findLast((build) => startsAbove(build.entry))?.entry;
  const ofEntry = builds.filter((build) => entry && build.entry === entry);
  const variant = ofEntry.findLast((build) => startsAbove(build.variant?.key))?.variant;
  const candidates = variant ? ofEntry.filter((build) => build.variant === variant) : entry ? ofEntry : ofRule;
  return kept && (candidates.length === 0 || candidates.includes(kept)) ? kept : (candidates[0] ?? builds[0]);
}

const labelOf = memoize(
  (pkginfo: Build["pkginfo"]) =>
    `${textIn(pkginfo, "cat") ?? ""}/${baseName(ebuildPathOf("/", pkginfo)).replace(/\.ebuild$/, "")}`,
);

function choiceOf({ id, templatePath }: Build, pkginfo: Build["pkginfo"]): PreviewChoice {
  const source = pkginfo.get("version")?.source;
  const origin = source === "sample" ? "sample version, " : source === "run" ? "from the last run, " : "";
  return { id, label: labelOf(pkginfo), description: origin + baseName(templatePath) };
}

function whyEmpty({ path }: SourceFile): string {
  return isAutogenYaml(path)
    ? "There is no package to preview: list one under `packages:`."
    : "There is no template in the `templates` folder beside this file. If the autogen makes its own, run it once.";
}

function problemAt(
  source: SourceFile,
  { message, span }: { message: string; span?: Span | undefined },
): Preview["problem"] {
  return { message, uri: uriOf(source.path), range: rangeOf(source, span ?? { pos: 0, end: 0 }) };
}

function outputOf(template: SourceFile, { text, segments, guesses }: Rendering): PreviewOutput {
  const output = { ...sourceFromText("", ""), text };
  let pos = 0;
  const templateLines = text.split("\n").map((line) => {
    const start = templateSpanOf(segments, { pos, end: pos }).pos;
    pos += line.length + 1;
    return positionAt(template, start).line;
  });
  const samples = segments
    .filter((segment) => segment.guesses.length > 0 && segment.end > segment.pos)
    .map((segment) => ({ range: rangeOf(output, segment), variables: segment.guesses }));
  return { text, templateLines, samples, sampleVariables: [...guesses] };
}
