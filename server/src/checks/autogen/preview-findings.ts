import { buildsOf } from "../../autogen/preview/builds";
import { renderBuild, templateOf } from "../../autogen/preview/layers";
import { choose } from "../../autogen/preview/preview";
import type { PreviewFinding, PreviewSelection } from "../../autogen/preview/shown";
import { rangeOf } from "../../base/positions";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { checkEbuildSource } from "../run";
import { checkOutcome } from "./rendered";

/** The findings within the previewed ebuild, for an entry whose template is not open or not its own. */
export function previewFindingsOf(
  workspace: Workspace,
  source: SourceFile,
  selection: PreviewSelection,
): PreviewFinding[] {
  const build = choose(buildsOf(workspace, source), source, selection);
  const template = build && templateOf(workspace, build);
  const outcome = build && template && renderBuild(workspace, build, template);
  if (!template || !outcome?.rendering) return [];
  const output = { ...template, text: outcome.rendering.text };
  const reports = checkOutcome(outcome, template, (ebuild) =>
    checkEbuildSource(workspace, ebuild, { skipsDryRun: true }),
  );
  return [...reports.values()].flatMap(({ inEbuild, severity, code, message }) =>
    inEbuild ? [{ range: rangeOf(output, inEbuild), severity, code, message }] : [],
  );
}
