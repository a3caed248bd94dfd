import { ancestorsOf, joinPath } from "../../base/paths";
import { isCategoryName } from "../../pms/names";
import { devmanualLink, glepLink, pmsLink } from "../../pms/reference-links";
import { NOT_CATEGORIES } from "../../repository/package-index";
import { isListName } from "../../repository/profile-files/kinds";
import type { Finding, Rule } from "../rule";
import { stacksIn } from "./stacks";
import { inCompleteRepository, inRepository, removalOf, unknownWord, wordsIn } from "./subject";

const OF_REPOSITORY = { severity: "warning", checks: ["RepoProfilesCheck"] } as const;

/** Folders of `profiles` that no profile inherits. */
const NOT_PROFILES = ["desc", "updates", "embedded"];

const nonexistentProfilePath: Rule = {
  code: "NonexistentProfilePath",
  ...OF_REPOSITORY,
  severity: "error",
  help: "`profiles.desc` lists a profile whose folder does not exist. The path is relative to the `profiles` folder.",
  example: {
    path: "profiles/profiles.desc",
    given: { "profiles/desktop/eapi": "5" },
    wrong: "amd64 profiles/desktop stable",
    right: "amd64 desktop stable",
  },
  reference: pmsLink("the-profilesdesc-file"),
  document: inRepository((subject) =>
    (subject.format === "profiles" ? wordsIn(subject, "profile") : [])
      .filter(({ text }) => !stacksIn(subject).exists(joinPath(subject.directory, text)))
      .map((span) => ({ span, message: `There is no folder \`profiles/${span.text}\`.` })),
  ),
};

const unusedProfileDirs: Rule = {
  code: "UnusedProfileDirs",
  ...OF_REPOSITORY,
  help:
    "A folder under `profiles` is not listed in `profiles.desc`, and no listed profile inherits from it. Add it to " +
    "`profiles.desc`, or remove it.",
  example: {
    path: "profiles/profiles.desc",
    given: { "profiles/desktop/eapi": "5", "profiles/server/eapi": "5" },
    wrong: "amd64 desktop stable",
    right: "amd64 desktop stable\namd64 server stable",
  },
  reference: pmsLink("the-profilesdesc-file"),
  repository(context) {
    const { workspace, repository } = context;
    if (!repository.isComplete) return [];
    const stacks = stacksIn(context);
    const top = joinPath(repository.root, "profiles");
    const stacked = new Set(stacks.listed().flatMap(({ directory }) => stacks.of(directory).directories));
    const used = new Set([...stacked].flatMap(ancestorsOf));
    const unusedBelow = (folder: string): Finding[] =>
      workspace.list(folder).flatMap(({ name, kind, isSymbolicLink }) => {
        const isData = isListName(name) || name === "bashrc" || (folder === top && NOT_PROFILES.includes(name));
        if (kind !== "directory" || isSymbolicLink || isData || name.startsWith(".")) return [];
        const path = `${folder}/${name}`;
        if (used.has(path)) return unusedBelow(path);
        return { path, message: "No profile of profiles.desc uses this folder." };
      });
    return unusedBelow(top);
  },
};

const archesWithoutProfiles: Rule = {
  code: "ArchesWithoutProfiles",
  ...OF_REPOSITORY,
  help:
    "An architecture is in `profiles/arch.list`, but `profiles.desc` lists no profile for it, so dependencies are " +
    "never checked on that architecture. Add a profile, or remove the architecture. The rule skips repositories " +
    "that list no profiles at all.",
  example: {
    path: "profiles/arch.list",
    given: { "profiles/profiles.desc": "amd64 desktop stable", "profiles/desktop/eapi": "5" },
    wrong: "amd64\nvax",
    right: "amd64",
  },
  reference: pmsLink("the-profilesdesc-file"),
  document: inCompleteRepository((subject) => {
    const profiles = subject.format === "arches" ? subject.repository.profiles() : [];
    return (profiles.length > 0 ? wordsIn(subject, "arch") : [])
      .filter(({ text }) => !profiles.some(({ arch }) => arch === text))
      .map((span) => ({ span, message: `profiles.desc has no profile for \`${span.text}\`.` }));
  }),
};

const archesOutOfSync: Rule = {
  code: "ArchesOutOfSync",
  ...OF_REPOSITORY,
  severity: "error",
  help:
    "`profiles/arches.desc` and `profiles/arch.list` do not list the same architectures. If the repository has an " +
    "`arches.desc`, every architecture must be in both files.",
  example: {
    path: "profiles/arches.desc",
    given: { "profiles/arch.list": "amd64\nx86" },
    wrong: "amd64 stable",
    right: "amd64 stable\nx86 testing",
  },
  reference: glepLink(72),
  document: inCompleteRepository((subject) => {
    const { format, repository } = subject;
    if ((format !== "arches" && format !== "arch-statuses") || repository.own.archStatuses().size === 0) return [];
    const [other, listed] =
      format === "arches" ? ["arches.desc", repository.archStatuses()] : ["arch.list", repository.arches()];
    return wordsIn(subject, "arch")
      .filter(({ text }) => !listed.has(text))
      .map((span) => ({ span, message: `\`${span.text}\` is not in ${other}.` }));
  }),
};

const nonexistentCategories: Rule = {
  code: "NonexistentCategories",
  ...OF_REPOSITORY,
  tag: "unnecessary",
  help:
    "`profiles/categories` lists a category that has no folder in the repository. Remove the line, or correct its " +
    "spelling.",
  fixHelp: "Removes the line.",
  example: { path: "profiles/categories", wrong: "app-misc\napp-widgets", right: "app-misc" },
  reference: devmanualLink("profiles/categories"),
  document: inRepository((subject) =>
    (subject.format === "categories" ? subject.rows : []).flatMap((row) => {
      const { text } = row.words[0];
      if (!isCategoryName(text) || subject.workspace.host.files.stat(joinPath(subject.repository.root, text)))
        return [];
      return { span: row, message: `The category \`${text}\` has no folder.`, fixes: () => [removalOf(subject, row)] };
    }),
  ),
};

const unknownCategoryDirs: Rule = {
  code: "UnknownCategoryDirs",
  ...OF_REPOSITORY,
  help:
    "A folder holds packages or a category's metadata.xml, but neither the repository nor a master lists it in " +
    "`profiles/categories`. The package manager ignores everything in it until you add it there.",
  example: {
    path: "profiles/categories",
    given: { "app-widgets/clock/clock-1.ebuild": "EAPI=8" },
    wrong: "app-misc",
    right: "app-misc\napp-widgets",
  },
  reference: devmanualLink("profiles/categories"),
  repository({ workspace, repository }) {
    const { root, own, isComplete } = repository;
    const declared = repository.declaredCategories();
    if (!isComplete || declared.size === 0) return [];
    const looksLikeCategory = (name: string) =>
      workspace.list(joinPath(root, name)).some((entry) => entry.name === "metadata.xml") ||
      own.packagesIn(name).some((folder) => own.ebuildsOf(name, folder).length > 0);
    return workspace
      .list(root)
      .filter(({ name, kind }) => kind === "directory" && isCategoryName(name) && !NOT_CATEGORIES.includes(name))
      .filter(({ name }) => !declared.has(name) && looksLikeCategory(name))
      .map(({ name }) => ({ path: joinPath(root, name), message: `Add \`${name}\` to \`profiles/categories\`.` }));
  },
};

const unknownLicenses: Rule = {
  code: "UnknownLicenses",
  severity: "warning",
  checks: ["LicenseGroupsCheck"],
  help:
    "A group in `profiles/license_groups` names a licence that has no file in `licenses/`, or refers to another " +
    "group that does not exist.",
  fixHelp: "Replaces the unknown word with the most similar name.",
  example: { path: "profiles/license_groups", wrong: "PERMISSIVE MTI", right: "PERMISSIVE MIT" },
  reference: glepLink(23),
  document: inCompleteRepository((subject) => {
    const { format, repository } = subject;
    if (format !== "license-groups" || repository.licenses().size === 0) return [];
    const known = new Set([
      ...repository.licenses().keys(),
      ...[...repository.licenseGroups().keys()].map((name) => `@${name}`),
    ]);
    return wordsIn(subject, "license")
      .filter(({ text }) => !known.has(text))
      .map((word) =>
        unknownWord(word, `There is no ${word.text.startsWith("@") ? "group" : "licence"} \`${word.text}\`.`, known),
      );
  }),
};

export const listRules: readonly Rule[] = [
  nonexistentProfilePath,
  unusedProfileDirs,
  archesWithoutProfiles,
  archesOutOfSync,
  nonexistentCategories,
  unknownCategoryDirs,
  unknownLicenses,
];
