import type { Location } from "vscode-languageserver-types";
import type { Analysis, Place } from "../../analysis/model";
import { rangeOf, uriOf } from "../../base/positions";
import type { SourceFile, Span } from "../../base/source-file";

const START = { line: 0, character: 0 };

export function startOfFile(path: string): Location {
  return { uri: uriOf(path), range: { start: START, end: START } };
}

export function locationIn(source: SourceFile, span: Span): Location {
  return { uri: uriOf(source.path), range: rangeOf(source, span) };
}

/** The analysed text is asked first, as it need not be the one on disk. */
export function locationOf(
  { source, workspace }: Pick<Analysis, "source" | "workspace">,
  { path, span }: Place,
): Location {
  const holder = path === source.path ? source : workspace.readSource(path);
  return holder ? locationIn(holder, span) : startOfFile(path);
}

/** A place, or the path of a whole file. */
export type Target = Place | string | undefined;

export function locationsOf(document: Pick<Analysis, "source" | "workspace">, targets: readonly Target[]): Location[] {
  return targets.flatMap((to) => (!to ? [] : typeof to === "string" ? startOfFile(to) : locationOf(document, to)));
}
