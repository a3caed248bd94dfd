import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { WrittenFlag } from "../../repository/metadata-xml";
import type { Repository } from "../../repository/repository";
import { wholeValue } from "../evaluated/values";
import type { Finding, PackageContext, Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { isSimilarText } from "./similar-text";
import { removeElement } from "./xml/edits";
import { onPackageXml } from "./xml/subject";

type FlagFinding = Omit<Finding, "span"> | false | undefined;

/** Undefined when some of IUSE is unknown. */
const flagsOf = memoize((ebuild: Analysis) =>
  ebuild.eapi ? wholeValue(ebuild, "IUSE")?.words.map(({ text }) => text.replace(/^[-+]/, "")) : undefined,
);

const flagsOfPackage = memoize(({ ebuilds }: PackageContext) => {
  const lists = ebuilds().map(flagsOf);
  return lists.includes(undefined) ? undefined : new Set(lists.flatMap((flags) => flags ?? []));
});

function flagRule(rule: Rule, judge: (flag: WrittenFlag, context: PackageContext, text: string) => FlagFinding): Rule {
  return {
    ...rule,
    checks: ["LocalUseCheck"],
    package: onPackageXml(({ flags, source }, context) =>
      flags.flatMap((flag) => {
        const finding = flag.language === "en" && flag.name !== "" && judge(flag, context, source.text);
        return finding ? { ...finding, span: flag.nameSpan } : [];
      }),
    ),
  };
}

export const localFlagRules: readonly Rule[] = [
  flagRule(
    {
      code: "UnusedLocalUse",
      severity: "warning",
      tag: "unnecessary",
      help: "metadata.xml describes a flag that no version of the package has in IUSE.",
      fixHelp: "Corrects the spelling, or removes the description.",
    },
    ({ name, nameSpan, element }, context, text) => {
      const used = flagsOfPackage(context);
      if (!used || used.has(name)) return undefined;
      const suggestion = closestName(
        name,
        [...used].filter((flag) => !text.includes(`name="${flag}"`)),
      );
      return {
        message: `No ebuild of the package has \`${name}\` in IUSE.${didYouMean(suggestion) || " Remove its description."}`,
        fixes: () => [...changeTo(nameSpan, suggestion), removeElement(text, element, false)],
      };
    },
  ),
  flagRule(
    { code: "MissingLocalUseDesc", severity: "warning", help: "A `<flag>` says what enabling the flag does." },
    ({ name, description }) => description === "" && { message: `Say what enabling \`${name}\` does.` },
  ),
  flagRule(
    {
      code: "MatchingGlobalUse",
      severity: "warning",
      tag: "unnecessary",
      help: "A flag that the repository's own `profiles/use.desc` describes in the same words needs no `<flag>`.",
      fixHelp: "Removes it.",
    },
    ({ name, description, element }, { repository }, text) =>
      repository.own.globalFlags().get(name)?.description === description && {
        message: `profiles/use.desc describes \`${name}\` in the same words. Remove this.`,
        fixes: () => [removeElement(text, element, true)],
      },
  ),
  flagRule(
    {
      code: "ProbableGlobalUse",
      severity: "info",
      help: "A `<flag>` that only rewords `profiles/use.desc` adds nothing. Say what is special here, or remove it.",
      fixHelp: "Removes it.",
    },
    ({ name, description, element }, { repository }, text) => {
      const global = repository.own.globalFlags().get(name)?.description;
      if (global === undefined || global === description || !isSimilarText(description, global)) return undefined;
      return {
        message: `This is nearly the global description of \`${name}\`. Say what is special here, or remove it.`,
        fixes: () => [removeElement(text, element, false)],
      };
    },
  ),
  flagRule(
    {
      code: "ProbableUseExpand",
      severity: "warning",
      help: "A flag with the prefix of one of the repository's USE_EXPAND groups belongs in that group's file in `profiles/desc`.",
    },
    ({ name }, { repository }) => {
      const group = groupOf(name, repository.own);
      if (!group || repository.globalFlags().has(name) || repository.expandFlags().has(name)) return undefined;
      return {
        message: `\`${name}\` looks like a value of ${group}. Describe it in profiles/desc/${group.toLowerCase()}.desc.`,
      };
    },
  ),
  flagRule(
    {
      code: "UnderscoreInUseFlag",
      severity: "info",
      help: "Underscores are kept for USE_EXPAND flags. Join the words of any other flag with hyphens.",
    },
    ({ name }, { repository }) =>
      name.includes("_") &&
      repository.isComplete &&
      !repository.globalFlags().has(name) &&
      !groupOf(name, repository) && {
        message: `Underscores are kept for USE_EXPAND flags. Name it \`${name.replaceAll("_", "-")}\`.`,
      },
  ),
];

const groupsIn = memoize((flags: ReturnType<Repository["expandFlags"]>) => [
  ...new Set(Array.from(flags.values(), ({ group = "" }) => group)),
]);

function groupOf(flag: string, catalog: Pick<Repository, "expandFlags">): string | undefined {
  if (!flag.includes("_")) return undefined;
  return groupsIn(catalog.expandFlags()).find((group) => flag.startsWith(`${group.toLowerCase()}_`));
}
