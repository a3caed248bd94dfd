import { analyse } from "../../analysis/analyse";
import { renderBuild, templateOf } from "../../autogen/preview/layers";
import { buildsInViewOf } from "../../autogen/preview/preview";
import { templateSpanOf } from "../../autogen/preview/source-map";
import { baseName } from "../../base/paths";
import { sourceFromText, type SourceFile, type Span } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import type { Link } from "./model";
import { blockedBy, ifItParses, linkInto, type Found } from "./subject";

/** The ebuild that the preview shows, or would show, for a template or an autogen. */
export function findPreviewed(workspace: Workspace, source: SourceFile): Found {
  const [build] = buildsInViewOf(workspace, source);
  if (!build) return blockedBy(`${baseName(source.path)} has no package to preview.`);
  const template = templateOf(workspace, build);
  if (!template) return blockedBy(`The template ${baseName(build.templatePath)} does not exist.`);
  // A template may also be a string inside its autogen.
  const linkTo = (span: Span | undefined): Link | undefined =>
    span && build.templateText === undefined ? linkInto(template, span, "template") : undefined;
  const { path, rendering, error } = renderBuild(workspace, build, template);
  if (!rendering) return blockedBy(`The template does not render: ${error.message}`, linkTo(error.span));
  return ifItParses({
    analysis: analyse(workspace, sourceFromText(path, rendering.text)),
    linkTo: (span) => linkTo(templateSpanOf(rendering.segments, span)),
  });
}
