import { escapeJinja } from "../../jinja/escape";
import type { Rendering, Segment } from "../../jinja/render";
import { ebuildPathOf, type Outcome } from "../../autogen/preview/layers";
import { templateSpanOf, verbatimSpanOf } from "../../autogen/preview/source-map";
import { PLAIN_UTF8, type SourceFile, type Span } from "../../base/source-file";
import { isIgnoredByComment } from "../ignore-comments";
import type { Report, ResolvedFix } from "../report";
import type { DocumentContext } from "../rule";
import { isJinjaEbuild, onlyIn, trialsOf } from "./trials";

type CheckEbuild = (ebuild: SourceFile) => readonly Report[];
/** Moved to the template, and keyed so that a finding has the same key on every rendering. */
type Reports = Map<string, Report & { readonly inEbuild: Span | undefined }>;

/** The output of a program, which the evaluator takes for unknown, so that no rule concludes anything from it. */
const UNKNOWN_TEXT = "$(sample)";
const OTHER_VERSION = "98.76.54";

/** The findings on the ebuilds that a template gives, each at the place in the template that caused it. */
export function checkRendered(context: DocumentContext, check: CheckEbuild): Report[] {
  const { source } = context;
  if (!isJinjaEbuild(source)) return [];
  const { builds, outcomes } = trialsOf(context);
  const found = outcomes.map((outcome) => checkOutcome(outcome, source, check));
  const merged = new Map<string, Report>();
  outcomes.forEach((outcome, index) => {
    for (const [key, report] of found[index] ?? []) {
      if (merged.has(key)) continue;
      const isInAll = found.every((reports) => reports.has(key));
      // A fix is sure only for the ebuilds that were looked at.
      const isSure = isInAll && builds.length === outcomes.length;
      const fixes = () => report.fixes().map((fix) => ({ ...fix, isSafe: fix.isSafe && isSure }));
      merged.set(key, { ...report, fixes, message: report.message + (isInAll ? "" : onlyIn(outcome)) });
    }
  });
  return [...merged.values()];
}

/** The findings on one ebuild that no sample caused: those that stay when the samples are made unknown. */
export function checkOutcome(outcome: Outcome, template: SourceFile, check: CheckEbuild): Reports {
  const { rendering, guessed, pkginfo, root, path } = outcome;
  if (!rendering) return new Map();
  const otherPkginfo = new Map(pkginfo);
  if (guessed.has("version")) otherPkginfo.set("version", { value: OTHER_VERSION, source: "sample" });
  // A virtual needs the least, so what is asked only of other packages drops out.
  if (guessed.has("name") || guessed.has("cat")) otherPkginfo.set("cat", { value: "virtual", source: "sample" });
  const otherPath = ebuildPathOf(root, otherPkginfo);
  const reports = reportsOn(rendering, path, template, check);
  if (reports.size === 0 || (rendering.guesses.size === 0 && otherPath === path)) return reports;
  const withoutSamples = reportsOn(blankSamples(rendering), otherPath, template, check);
  return new Map([...reports].filter(([key]) => withoutSamples.has(key)));
}

function reportsOn({ text, segments }: Rendering, path: string, template: SourceFile, check: CheckEbuild): Reports {
  // Jinja drops the last newline, which is no fault of the template.
  const ending = text.endsWith("\n") || !template.text.endsWith("\n") ? "" : "\n";
  const samples = segments.filter(({ guesses }) => guesses.length > 0);
  const isInSample = (span: Span) => samples.some(({ pos, end }) => pos < span.end && span.pos < end);
  const reports = check({ path, text: text + ending, encoding: PLAIN_UTF8 }).flatMap((report) => {
    // A finding that starts in the template's own text may still hold, and the second rendering will tell.
    if (report.path !== path || (report.span && isInSample({ pos: report.span.pos, end: report.span.pos + 1 })))
      return [];
    const span = report.span && templateSpanOf(segments, report.span);
    if (isIgnoredByComment(template, report.code, span)) return [];
    const related = report.related.map((place) =>
      place.path === path ? { ...place, path: template.path, span: templateSpanOf(segments, place.span) } : place,
    );
    const fixes = () => report.fixes().flatMap((fix) => movedFix(fix, path, template, segments));
    const moved = { ...report, inEbuild: report.span, path: template.path, source: template, span, related, fixes };
    return [[`${report.code} ${span?.pos} ${report.message}`, moved] as const];
  });
  return new Map(reports);
}

/** A fix carries over only if all that it changes is written in the template as it stands in the ebuild. */
function movedFix(fix: ResolvedFix, path: string, template: SourceFile, segments: readonly Segment[]): ResolvedFix[] {
  const edits = fix.edits.flatMap((edit) => {
    if (edit.path !== path) return [edit];
    const span = verbatimSpanOf(segments, edit);
    return span ? [{ ...span, text: escapeJinja(edit.text), path: template.path }] : [];
  });
  return edits.length === fix.edits.length && fix.operations.length === 0 ? [{ ...fix, edits }] : [];
}

function blankSamples(rendering: Rendering): Rendering {
  let text = "";
  const segments = rendering.segments.map((segment) => {
    const pos = text.length;
    const isBlanked = segment.guesses.length > 0 && !text.endsWith("\nEAPI=");
    text += isBlanked ? UNKNOWN_TEXT : rendering.text.slice(segment.pos, segment.end);
    return { ...segment, pos, end: text.length };
  });
  return { ...rendering, text, segments };
}
