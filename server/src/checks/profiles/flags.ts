import { lazy } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import { isUseFlagName } from "../../pms/names";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import { parseMakeConf } from "../../repository/make-conf";
import { allLocalFlags, listedLocalFlags } from "../../repository/profile-files/local-flags";
import { describedGroupsOf, flagOf, VALUES_PREFIX, type Word } from "../../repository/profile-files/rows";
import type { Rule } from "../rule";
import { stacksIn } from "./stacks";
import {
  inCompleteRepository,
  OF_PROFILES,
  unknownArches,
  unknownWord,
  wordsIn,
  type RepositorySubject,
} from "./subject";

function valuesOf({ rows, format }: RepositorySubject, variable: string): Word[] {
  const assignments = format === "variables" ? rows.filter(({ words }) => words[0].text === variable) : [];
  return assignments.flatMap(({ words }) => words.slice(1)).filter(({ text }) => !text.includes("$"));
}

/** The groups whose values the profile lists itself, with no need for a file in profiles/desc. */
function implicitGroupsOf(subject: RepositorySubject): string[] {
  return ["ARCH", ...valuesOf(subject, "USE_EXPAND_IMPLICIT").map(({ text }) => text)];
}

const unknownProfileUse: Rule = {
  code: "UnknownProfileUse",
  ...OF_PROFILES,
  help:
    "`use.mask`, `use.force` or USE names a flag that is not described in `use.desc`, in `profiles/desc` or in any " +
    "package's metadata.xml. Either it is a typo, or the last package that had the flag has been removed.",
  fixHelp: "Replaces the unknown word with the most similar global flag.",
  example: { path: "profiles/base/use.mask", wrong: "sssl", right: "ssl" },
  reference: devmanualLink("profiles/use.desc"),
  document: inCompleteRepository((subject) => {
    const { workspace, repository, format } = subject;
    if ((format !== "flags" && format !== "variables") || repository.globalFlags().size === 0) return [];
    const declared = new Set(valuesOf(subject, "IUSE_IMPLICIT").map(({ text }) => text));
    const local = lazy(() => allLocalFlags(workspace, repository));
    const cheapestFirst = [
      repository.globalFlags,
      repository.expandFlags,
      () => declared,
      () => repository.implicitUse().flags,
      () => listedLocalFlags(workspace, repository),
      local,
    ];
    return wordsIn(subject, "flag")
      .filter(({ text, group }) => !group && isUseFlagName(text) && !cheapestFirst.some((flags) => flags().has(text)))
      .map((word) =>
        unknownWord(
          word,
          `No use.desc or metadata.xml describes the flag \`${word.text}\`.`,
          repository.globalFlags().keys(),
        ),
      );
  }),
};

const unknownProfileUseExpand: Rule = {
  code: "UnknownProfileUseExpand",
  ...OF_PROFILES,
  help:
    "`make.defaults` names a USE_EXPAND group that has no file in `profiles/desc`. Add the file, or correct or " +
    "remove the name.",
  fixHelp: "Replaces the unknown word with the most similar group.",
  example: {
    path: "profiles/base/make.defaults",
    given: { "profiles/desc/widget_themes.desc": "dark - Install the dark theme" },
    wrong: 'USE_EXPAND="WIDGET_THEME"',
    right: 'USE_EXPAND="WIDGET_THEMES"',
  },
  reference: devmanualLink("profiles/use.desc"),
  document: inCompleteRepository(function* (subject) {
    if (subject.format !== "variables") return;
    const described = describedGroupsOf(subject.repository);
    if (described.size === 0) return;
    const implicit = implicitGroupsOf(subject);
    const prefixed = wordsIn(subject, "variable")
      .filter(({ text }) => text.startsWith(VALUES_PREFIX))
      .map((word) => ({ ...word, pos: word.pos + VALUES_PREFIX.length, text: word.text.slice(VALUES_PREFIX.length) }));
    for (const word of [...wordsIn(subject, "group"), ...prefixed]) {
      if (word.text === "*" || described.has(word.text) || implicit.includes(word.text)) continue;
      yield unknownWord(
        word,
        `No flag of \`${word.text}\` is described in \`profiles/desc/${word.text.toLowerCase()}.desc\`.`,
        described,
      );
    }
  }),
};

const unknownProfileUseExpandValue: Rule = {
  code: "UnknownProfileUseExpandValue",
  ...OF_PROFILES,
  help:
    "`make.defaults` gives a USE_EXPAND variable a value that is not listed in the variable's file in " +
    "`profiles/desc`.",
  fixHelp: "Replaces the unknown word with the most similar value.",
  example: {
    path: "profiles/base/make.defaults",
    given: { "profiles/desc/widget_themes.desc": "dark - Install the dark theme" },
    wrong: 'WIDGET_THEMES="black"',
    right: 'WIDGET_THEMES="dark"',
  },
  reference: devmanualLink("profiles/use.desc"),
  document: inCompleteRepository(function* (subject) {
    if (subject.format !== "variables") return;
    const flags = subject.repository.expandFlags();
    const declared = new Set(implicitGroupsOf(subject).flatMap((group) => valuesOf(subject, VALUES_PREFIX + group)));
    for (const word of wordsIn(subject, "flag")) {
      const { group, text } = word;
      if (!group || text.includes("*") || declared.has(word) || flags.has(flagOf(word))) continue;
      const values = [...flags.values()]
        .filter((flag) => flag.group === group)
        .map(({ flag }) => flag.slice(group.length + 1));
      yield unknownWord(word, `\`${text}\` is not in \`profiles/desc/${group.toLowerCase()}.desc\`.`, values);
    }
  }),
};

const profileMissingImplicitExpandValues: Rule = {
  code: "ProfileMissingImplicitExpandValues",
  ...OF_PROFILES,
  help:
    "A group is listed in USE_EXPAND_IMPLICIT, but neither the profile nor its parents set the group's " +
    "`USE_EXPAND_VALUES_` variable. Ebuilds only get the flags that this variable lists, so they get none.",
  example: {
    path: "profiles/base/make.defaults",
    wrong: 'USE_EXPAND_IMPLICIT="KERNEL"',
    right: 'USE_EXPAND_IMPLICIT="KERNEL"\nUSE_EXPAND_VALUES_KERNEL="linux"',
  },
  reference: pmsLink("specific-variables-and-their-meanings"),
  document: inCompleteRepository((subject) => {
    const groups = valuesOf(subject, "USE_EXPAND_IMPLICIT").filter(({ mark }) => !mark);
    const stacks = stacksIn(subject);
    if (groups.length === 0 || stacks.of(subject.directory).problems.length > 0) return [];
    const parents = stacks.of(subject.directory).directories.slice(0, -1);
    const sources = [
      subject.source,
      ...parents.flatMap((folder) => stacks.view.readSource(joinPath(folder, "make.defaults")) ?? []),
    ];
    const assigned = sources
      .flatMap(({ text }) => parseMakeConf(text))
      .flatMap((each) => (each.kind === "assignment" ? each.name : []));
    return groups
      .filter(({ text }) => !assigned.includes(VALUES_PREFIX + text))
      .map((span) => ({ span, message: `\`${VALUES_PREFIX}${span.text}\` must list the values of this group.` }));
  }),
};

const unknownProfileArch: Rule = {
  code: "UnknownProfileArch",
  ...OF_PROFILES,
  help:
    "`make.defaults` sets ARCH to an architecture that is not in `profiles/arch.list`, so no ebuild can have a " +
    "keyword for it.",
  fixHelp: "Replaces the unknown word with the most similar architecture.",
  example: { path: "profiles/base/make.defaults", wrong: 'ARCH="x86_64"', right: 'ARCH="amd64"' },
  reference: pmsLink("specific-variables-and-their-meanings"),
  document: inCompleteRepository((subject) => unknownArches(subject, valuesOf(subject, "ARCH"))),
};

export const flagRules: readonly Rule[] = [
  unknownProfileUse,
  unknownProfileUseExpand,
  unknownProfileUseExpandValue,
  profileMissingImplicitExpandValues,
  unknownProfileArch,
];
