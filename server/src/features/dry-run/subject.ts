import { analyse } from "../../analysis/analyse";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis, Place } from "../../analysis/model";
import { baseName } from "../../base/paths";
import { positionAt, uriOf } from "../../base/positions";
import type { SourceFile, Span } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import type { Link, Notice } from "./model";

/** The ebuild to run, which a template may have produced. */
export interface Subject {
  readonly analysis: Analysis;
  /** To where a span of the ebuild was written. */
  linkTo(span: Span): Link | undefined;
}

/** Either the ebuild, or why there is none that bash could read. */
export type Found = { readonly subject: Subject } | { readonly obstacle: Notice };

export function linkInto(source: SourceFile, { pos }: Span, name = baseName(source.path)): Link {
  const position = positionAt(source, pos);
  return { label: `${name}:${position.line + 1}`, uri: uriOf(source.path), position };
}

export function linkToPlace(subject: Subject, { path, span }: Place): Link | undefined {
  const { source, workspace } = subject.analysis;
  if (path === source.path) return subject.linkTo(span);
  const holder = workspace.readSource(path);
  return holder && linkInto(holder, span);
}

/** The ebuild's line that calls the eclass function around a step. */
export function callerOf(subject: Subject, { place, origin, calls }: Step): Link | undefined {
  const { path } = subject.analysis.source;
  const isCalled = place?.path !== path && calls.some((call) => call.place?.path === path);
  return origin && isCalled ? subject.linkTo(origin) : undefined;
}

export function ifItParses(subject: Subject): Found {
  const [problem] = subject.analysis.syntax.problems;
  return problem ? blockedBy(`The ebuild does not parse: ${problem.message}`, subject.linkTo(problem)) : { subject };
}

export function blockedBy(message: string, link?: Link): Found {
  return { obstacle: { severity: "error", message, link } };
}

export function findEbuild(workspace: Workspace, source: SourceFile): Found {
  return ifItParses({ analysis: analyse(workspace, source), linkTo: (span) => linkInto(source, span, "ebuild") });
}
