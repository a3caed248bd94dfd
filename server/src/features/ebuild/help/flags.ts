import type { Analysis } from "../../../analysis/model";
import { baseName } from "../../../base/paths";
import { uriOf } from "../../../base/positions";
import { qualifiedNameOf } from "../../../pms/identity";
import { flagStateOf, type ProfileCandidate } from "../../../repository/profile-state";
import { escapeMarkdown, inlineCode, markdownLink } from "../../markdown";
import { effectiveFlags, findFlagDescription, localFlags, type DescribedFlag } from "../flags";
import { bestEbuild, candidateOf, metadataValue, metadataWords, type PackageView } from "../packages";
import type { Paragraphs } from "./documentation";

const STATE_VERBS = { masked: "**masks**", forced: "**forces**", enabled: "enables", disabled: "disables" };

export function describeOwnFlag(analysis: Analysis, name: string): Paragraphs {
  const { identity, evaluation, source, repository } = analysis;
  const described = findFlagDescription(analysis, localFlags(analysis, source.path), name);
  const declarations = effectiveFlags(analysis).filter((flag) => flag.name === name);
  const adder = declarations.every(({ eclass }) => eclass) ? declarations[0]?.eclass : undefined;
  const isImplicit = repository?.implicitUse().flags.has(name) ?? false;
  const { SLOT, KEYWORDS } = evaluation.metadata;
  const slot = SLOT.isKnown ? SLOT.text : undefined;
  const candidate = identity && { ...identity, slot, keywords: KEYWORDS.words.map(({ text }) => text) };
  if (!described && declarations.length === 0 && !isImplicit) return [];
  const traits = [
    declarations.length > 0 && (declarations.some((flag) => flag.isOnByDefault) ? "on by default" : "off by default"),
    adder && `added by ${escapeMarkdown(adder)}.eclass`,
    isImplicit && declarations.length === 0 && "needs no IUSE",
  ];
  return [
    heading(name, described, traits),
    described && escapeMarkdown(described.description),
    profileNote(analysis, name, candidate),
  ];
}

/** A flag in the USE dependencies of `atom`. */
export function describePackageFlag(analysis: PackageView, name: string, atom: string): Paragraphs {
  const ebuild = bestEbuild(analysis, atom);
  const described = findFlagDescription(analysis, localFlags(analysis, ebuild?.path), name);
  if (!ebuild) return described ? [heading(name, described, []), escapeMarkdown(described.description)] : [];
  const declared = metadataWords(analysis, ebuild, "IUSE").find((word) => word.replace(/^[+-]/, "") === name);
  const owner = escapeMarkdown(`${qualifiedNameOf(ebuild)}-${ebuild.version.text}`);
  const isAbsent = !declared && metadataValue(analysis, ebuild, "IUSE") !== undefined;
  const trait = declared
    ? `${declared.startsWith("+") ? "on" : "off"} by default in ${owner}`
    : isAbsent && `not in the IUSE of ${owner}`;
  const state = declared && profileNote(analysis, name, candidateOf(analysis, ebuild));
  return [heading(name, described, [trait]), described && escapeMarkdown(described.description), state];
}

function heading(name: string, described: DescribedFlag | undefined, traits: Paragraphs): string {
  const kind = described ? `${escapeMarkdown(described.kind)} flag` : "USE flag";
  return [`**${escapeMarkdown(name)}**`, kind, ...traits].filter(Boolean).join(" · ");
}

function profileNote(
  { workspace, repository }: PackageView,
  name: string,
  candidate: ProfileCandidate | undefined,
): string | undefined {
  const found = repository && flagStateOf(workspace, repository, name, candidate);
  if (!found) return undefined;
  const profile = `The profile ${inlineCode(found.profile)}`;
  if (found.state === "default") return `${profile} leaves it at its default.`;
  const source = found.path === undefined ? "" : `, in ${markdownLink(baseName(found.path), uriOf(found.path))}`;
  return `${profile} ${STATE_VERBS[found.state]} it${source}.`;
}
