import type { Location } from "vscode-languageserver-types";
import type { Analysis, Place } from "../../analysis/model";
import { encloses } from "../../base/source-file";
import { findPhase } from "../../pms/phases";
import { findFunction } from "./calls";
import { findFunctionDoc, findVariableDoc } from "./eclass-items";
import { effectiveFlags, findFlagDescription, localFlags } from "./flags";
import { builtinCalled } from "./help/functions";
import { locationsOf, type Target } from "./locations";
import { mentionAt, type Mention, type MentionOf } from "./mentions";
import { bestEbuild } from "./packages";
import { localDeclaration } from "./scope";

export function definition(analysis: Analysis, offset: number): Location[] {
  const mention = mentionAt(analysis, offset);
  return locationsOf(analysis, mention ? targetsOf(analysis, mention) : []);
}

function targetsOf(analysis: Analysis, mention: Mention): Target[] {
  const { repository, workspace } = analysis;
  switch (mention.kind) {
    case "function":
      return [functionTarget(analysis, mention)];
    case "variable":
      return [variableTarget(analysis, mention)];
    case "flag":
      return [flagTarget(analysis, mention)];
    case "eclass":
      return [repository?.eclass(mention.name)?.path];
    case "package":
      return [bestEbuild(analysis, mention.atom)?.path];
    case "word":
      return [mention.variable === "LICENSE" ? repository?.licenses().get(mention.name) : undefined];
    case "file":
      return mention.paths.filter((path) => workspace.host.files.stat(path)?.kind === "file");
  }
}

/** From a phase, on to the eclass function behind it. */
function functionTarget(analysis: Analysis, { name, span }: Mention): Place | undefined {
  if (builtinCalled(analysis, name)) return undefined;
  const own = analysis.syntax.recovered.functions.findLast((candidate) => candidate.name === name);
  const isCallOfOwn = own !== undefined && own.nameSpan.pos !== span.pos;
  const { ownEclass, evaluation } = analysis;
  const behind = ownEclass ? `${ownEclass.name}_${name}` : evaluation.exportedPhases.get(name);
  const exported = findPhase(name) && !isCallOfOwn ? behind : undefined;
  const found = findFunction(analysis, exported ?? name);
  if (found) {
    const { pos, end } = found.definition.nameSpan;
    return { path: found.path, span: { pos: found.offset + pos, end: found.offset + end } };
  }
  const item = findFunctionDoc(analysis, name);
  const written = item?.eclass.syntax.functions.find((candidate) => candidate.name === name);
  return item ? { path: item.path, span: written?.nameSpan ?? item.span } : evaluation.functions().get(name);
}

/** From a use to the assignment, and from there on to the eclass's documentation. */
function variableTarget(
  analysis: Analysis,
  { name, span, syntax, inFunction }: MentionOf<"variable">,
): Place | undefined {
  const { source, evaluation } = analysis;
  const last = evaluation.variable(name)?.assignedAt;
  const assignments = analysis.syntax.recovered
    .assignmentsOf(name)
    .filter(({ kind, node }) => kind !== "prefix" && !node?.append);
  const earlier = assignments.filter(
    ({ node, nameSpan }) => (node ?? nameSpan).end <= span.pos || nameSpan.pos === span.pos,
  );
  const reached = assignments.find(({ nameSpan }) => last?.path === source.path && encloses(last.span, nameSpan));
  const own =
    localDeclaration(syntax, name, inFunction) ??
    earlier.findLast((assignment) => inFunction && assignment.inFunction?.name === inFunction.name) ??
    (reached && (inFunction || earlier.includes(reached)) ? reached : undefined) ??
    earlier.findLast((assignment) => !assignment.inFunction) ??
    assignments.find((assignment) => !localDeclaration(analysis.syntax.recovered, name, assignment.inFunction));
  const place = own && { path: source.path, span: own.nameSpan };
  if (place && place.span.pos !== span.pos) return place;
  const documented = findVariableDoc(analysis, name);
  return documented?.isInScope ? documented : (place ?? last ?? documented);
}

function flagTarget(analysis: Analysis, { name, atom }: MentionOf<"flag">): Target {
  const path = atom ? bestEbuild(analysis, atom)?.path : analysis.source.path;
  const described = findFlagDescription(analysis, localFlags(analysis, path), name);
  return described ?? (atom ? path : effectiveFlags(analysis).find((flag) => flag.name === name)?.place);
}
