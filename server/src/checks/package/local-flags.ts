import { memoize } from "../../base/lazy";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import type { WrittenFlag } from "../../repository/metadata-xml";
import type { Repository } from "../../repository/repository";
import { declaredFlagsOf } from "../evaluated/values";
import type { Finding, PackageContext, Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { isSimilarText } from "./similar-text";
import { removeElement } from "./xml/edits";
import { onPackageXml } from "./xml/subject";

type FlagFinding = Omit<Finding, "span"> | false | undefined;

/** Undefined when some of IUSE is unknown. */
const flagsOfPackage = memoize(({ ebuilds }: PackageContext) => {
  const lists = ebuilds().map((ebuild) => ebuild.eapi && declaredFlagsOf(ebuild));
  return lists.includes(undefined) ? undefined : new Set(lists.flatMap((flags) => [...(flags ?? [])]));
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
      help:
        "metadata.xml describes a USE flag that no version of the package has in IUSE. Remove the description, or " +
        "add the flag if it was forgotten.",
      fixHelp: "Corrects the spelling, or removes the description.",
      example: {
        given: { "app-misc/widget/metadata.xml": '<use>\n\t<flag name="gears">Draw turning gears</flag>\n</use>' },
        wrong: 'IUSE="doc"',
        right: 'IUSE="doc gears"',
      },
      reference: devmanualLink("general-concepts/use-flags", "local-and-global-use-flags"),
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
    {
      code: "MissingLocalUseDesc",
      severity: "warning",
      help: "A `<flag>` element in metadata.xml has no text. Say what turning the flag on does.",
      example: {
        path: "app-misc/widget/metadata.xml",
        given: { "app-misc/widget/widget-1.0.ebuild": 'IUSE="gears"' },
        wrong: '<use>\n\t<flag name="gears"/>\n</use>',
        right: '<use>\n\t<flag name="gears">Draw turning gears</flag>\n</use>',
      },
      reference: devmanualLink("general-concepts/use-flags", "use-flag-descriptions"),
    },
    ({ name, description }) => description === "" && { message: `Say what enabling \`${name}\` does.` },
  ),
  flagRule(
    {
      code: "MatchingGlobalUse",
      severity: "warning",
      tag: "unnecessary",
      help:
        "metadata.xml describes a USE flag in the same words as the repository's own `profiles/use.desc`. Remove " +
        "the `<flag>` element, or say what the flag does in this particular package.",
      fixHelp: "Removes the element.",
      example: {
        path: "app-misc/widget/metadata.xml",
        given: {
          "profiles/use.desc": "ssl - Add support for encrypted connections",
          "app-misc/widget/widget-1.0.ebuild": 'IUSE="ssl"',
        },
        wrong: '<use>\n\t<flag name="ssl">Add support for encrypted connections</flag>\n</use>',
        right: '<use>\n\t<flag name="ssl">Download themes over HTTPS</flag>\n</use>',
      },
      reference: devmanualLink("general-concepts/use-flags", "local-and-global-use-flags"),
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
      help:
        "metadata.xml describes a USE flag in nearly the same words as `profiles/use.desc`. Say what the flag does " +
        "in this particular package, or remove the `<flag>` element.",
      fixHelp: "Removes the element.",
      example: {
        path: "app-misc/widget/metadata.xml",
        given: {
          "profiles/use.desc": "ssl - Add support for encrypted connections",
          "app-misc/widget/widget-1.0.ebuild": 'IUSE="ssl"',
        },
        wrong: '<use>\n\t<flag name="ssl">Adds support for encrypted connection</flag>\n</use>',
        right: '<use>\n\t<flag name="ssl">Download themes over HTTPS</flag>\n</use>',
      },
      reference: devmanualLink("general-concepts/use-flags", "local-and-global-use-flags"),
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
      help:
        "metadata.xml describes a flag whose name starts with one of the repository's USE_EXPAND groups. Describe " +
        "such a flag in the group's file in `profiles/desc` instead.",
      example: {
        given: { "app-misc/widget/widget-1.0.ebuild": 'IUSE="widget_themes_dark"' },
        wrong: {
          "profiles/desc/widget_themes.desc": "light - Install the light theme",
          "app-misc/widget/metadata.xml":
            '<use>\n\t<flag name="widget_themes_dark">Install the dark theme</flag>\n</use>',
        },
        right: { "profiles/desc/widget_themes.desc": "dark - Install the dark theme\nlight - Install the light theme" },
      },
      reference: devmanualLink("general-concepts/use-flags", "use_expand-and-arch-use-flags"),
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
      help:
        "The name of a local USE flag has an underscore. Underscores are reserved for USE_EXPAND flags, so join the " +
        "words with hyphens.",
      example: {
        wrong: {
          "app-misc/widget/widget-1.0.ebuild": 'IUSE="big_gears"',
          "app-misc/widget/metadata.xml": '<use>\n\t<flag name="big_gears">Draw larger gears</flag>\n</use>',
        },
        right: {
          "app-misc/widget/widget-1.0.ebuild": 'IUSE="big-gears"',
          "app-misc/widget/metadata.xml": '<use>\n\t<flag name="big-gears">Draw larger gears</flag>\n</use>',
        },
      },
      reference: policyLink("use-flags", "pg0803"),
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
