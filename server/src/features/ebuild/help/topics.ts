import type { Analysis } from "../../../analysis/model";
import { uriOf } from "../../../base/positions";
import { TOKENS } from "../../../pms/tokens";
import { licensesInGroup } from "../../../repository/catalog";
import { masterAdviceFor } from "../../../repository/locate-master";
import { escapeMarkdown, inlineCode, markdownLink } from "../../markdown";
import { valuesOfEclassVariable } from "../eclass-values";
import type { PackageView } from "../packages";
import { deprecationNote, ebuildCode, eclassText, type Paragraphs } from "./documentation";
import { describeOwnFlag } from "./flags";
import { describeFunction } from "./functions";
import { describePackage } from "./packages";
import { describeVariable } from "./variables";

/** Something to explain. Plain data, since it travels with a completion item to the editor and back. */
export type HelpTopic = { readonly name: string } & (
  | { readonly kind: "function" | "variable" | "eclass" | "flag" | "package"; readonly eclass?: string }
  | { readonly kind: "word"; readonly variable: string }
);

const TELLING_LICENSE_GROUPS = ["FREE", "GPL-COMPATIBLE", "BINARY-REDISTRIBUTABLE", "EULA"];

export function describeTopic(analysis: Analysis, topic: HelpTopic): Paragraphs {
  switch (topic.kind) {
    case "function":
      return describeFunction(analysis, topic.name, topic.eclass);
    case "variable":
      return describeVariable(analysis, topic.name, topic.eclass);
    case "eclass":
      return describeEclass(analysis, topic.name);
    case "flag":
      return describeOwnFlag(analysis, topic.name);
    case "package":
      return describePackage(analysis, topic.name);
    case "word":
      return describeWord(analysis, topic.variable, topic.name);
  }
}

function describeEclass(analysis: Analysis, name: string): Paragraphs {
  const eclass = analysis.ownEclass?.name === name ? analysis.ownEclass : analysis.repository?.eclass(name);
  if (!eclass) return describeMissingEclass(analysis, name);
  const { header, variables } = eclass.docs;
  const list = (title: string, names: readonly string[]) =>
    names.length > 0 && `${title} ${names.map(inlineCode).join(", ")}.`;
  const supplied = [...analysis.evaluation.functions().values()].filter(
    ({ name: phase, forwardsTo }) => forwardsTo === `${name}_${phase}`,
  );
  const holder = analysis.workspace.repositoryOf(eclass.path)?.name;
  const facts = [holder && `::${holder}`, header?.supportedEapis.length && `EAPI ${header.supportedEapis.join(", ")}`];
  return [
    [`**${escapeMarkdown(name)}.eclass**`, ...facts.map((fact) => fact && escapeMarkdown(fact))]
      .filter(Boolean)
      .join(" · "),
    header && deprecationNote(header),
    header && escapeMarkdown(header.blurb),
    list(
      "Supplies",
      supplied.map((phase) => phase.name),
    ),
    list(
      "Needs",
      [...variables.values()].filter((doc) => doc.isRequired).map((doc) => doc.name),
    ),
    header && eclassText(header.description),
    header?.example && eclassText(header.example),
  ];
}

function describeMissingEclass({ workspace, repository }: Analysis, name: string): Paragraphs {
  const advice = masterAdviceFor(workspace, repository);
  if (!advice) return [];
  const orClone = advice.canClone ? ", or **Ebuild: Clone ::gentoo** to fetch it" : "";
  return [
    `**${escapeMarkdown(name)}.eclass**`,
    escapeMarkdown(advice.problem),
    `Run **Ebuild: Locate Master Repository** to choose its folder${orClone}.`,
    "In any editor, the setting `ebuild.masters` can name the folder.",
  ];
}

function describeWord(analysis: Analysis, variable: string, word: string): Paragraphs {
  const { repository } = analysis;
  switch (variable) {
    case "RESTRICT":
    case "PROPERTIES":
      return [TOKENS[variable].get(word)];
    case "EAPI":
      return describeVariable(analysis, variable);
    case "KEYWORDS":
      return [describeKeyword(analysis, word)];
    case "SRC_URI": {
      const urls = repository?.mirrors().get(word);
      return [urls && ebuildCode(urls.join("\n"))];
    }
    case "LICENSE":
      return describeLicense(analysis, word);
    default: {
      const help = valuesOfEclassVariable(analysis, variable).find(({ value }) => value === word)?.help;
      return [help && escapeMarkdown(help)];
    }
  }
}

export function describeLicense({ repository }: PackageView, word: string): Paragraphs {
  const path = repository?.licenses().get(word);
  if (!repository) return [];
  const groups = TELLING_LICENSE_GROUPS.filter((group) => licensesInGroup(repository, group).has(word));
  return [
    path && markdownLink(`licenses/${word}`, uriOf(path)),
    groups.length > 0 && `In ${groups.map((group) => inlineCode(`@${group}`)).join(", ")}.`,
  ];
}

export function describeKeyword({ repository }: PackageView, keyword: string): string | undefined {
  if (keyword === "-*") return "Does not work on any architecture that is not listed.";
  const arch = keyword.replace(/^[~-]/, "");
  const isExtra = repository?.dialect.extraKeywords.includes(arch) ?? false;
  if (!isExtra && !repository?.arches().has(arch)) return undefined;
  const state = keyword.startsWith("~") ? "In testing" : keyword.startsWith("-") ? "Does not work" : "Stable";
  return `${state} on ${arch === "*" ? "every architecture" : isExtra ? `the release ${inlineCode(arch)}` : inlineCode(arch)}.`;
}
