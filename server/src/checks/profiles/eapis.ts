import { getOrCompute } from "../../base/lazy";
import { isInside, joinPath, relativePath } from "../../base/paths";
import { isOlderEapi, type Eapi } from "../../pms/eapi";
import { PMS_LINK } from "../../pms/reference-links";
import { profileEapiOf } from "../../repository/profile-files/kinds";
import type { Rule, Severity } from "../rule";
import { stacksIn } from "./stacks";
import { inRepository, wordsIn } from "./subject";

function refusedEapi(code: string, severity: Severity, state: "banned" | "deprecated"): Rule {
  const key = `profile-eapis-${state}`;
  return {
    code,
    severity,
    checks: ["RepoProfilesCheck"],
    help: `The profile's EAPI is among the \`${key}\` of layout.conf. Write a newer one in its \`eapi\` file; without that file it is 0.`,
    reference: PMS_LINK,
    document: inRepository((subject) => {
      const { repository, directory } = subject;
      return (directory === joinPath(repository.root, "profiles") ? [] : wordsIn(subject, "eapi"))
        .filter(({ text }) => repository.layout.words(key)?.includes(text))
        .map((span) => ({ span, message: `EAPI ${span.text} is ${state} for profiles.` }));
    }),
    *repository(context) {
      const { repository } = context;
      const refused = repository.layout.words(key) ?? [];
      const stacks = stacksIn(context);
      const used =
        refused.length > 0 ? stacks.listed().flatMap(({ directory }) => stacks.of(directory).directories) : [];
      for (const path of new Set(used)) {
        if (!isInside(repository.root, path) || stacks.view.readSource(`${path}/eapi`)) continue;
        const name = profileEapiOf(stacks.view, repository, path)?.name;
        if (name && refused.includes(name)) {
          yield { path, message: `The profile has no \`eapi\` file, so its EAPI is ${name}, which is ${state}.` };
        }
      }
    },
  };
}

const laggingProfileEapi: Rule = {
  code: "LaggingProfileEapi",
  severity: "warning",
  checks: ["RepoProfilesCheck"],
  help: "A profile of `profiles.desc` has an older EAPI than one of its parents. A package manager needs the newer one all the same, so write that in the profile's `eapi` file.",
  reference: PMS_LINK,
  document: inRepository(function* (subject) {
    if (subject.format !== "profiles") return;
    const stacks = stacksIn(subject);
    const known = new Map<string, Eapi | undefined>();
    const homeOf = (folder: string) =>
      subject.repository.lineage.find(({ root }) => isInside(root, folder)) ?? subject.repository;
    const eapiOf = (folder: string) =>
      getOrCompute(known, folder, () => profileEapiOf(stacks.view, homeOf(folder), folder));
    for (const span of wordsIn(subject, "profile")) {
      const directory = joinPath(subject.directory, span.text);
      const own = stacks.exists(directory) && eapiOf(directory);
      if (!own) continue;
      const parent = stacks.of(directory).directories.findLast((folder) => isOlderEapi(own, eapiOf(folder) ?? own));
      if (parent === undefined) continue;
      const name = relativePath(joinPath(homeOf(parent).root, "profiles"), parent);
      yield {
        span,
        message: `The profile has EAPI ${own.name}, but its parent \`${name}\` has EAPI ${eapiOf(parent)?.name}.`,
      };
    }
  }),
};

export const profileEapiRules: readonly Rule[] = [
  refusedEapi("BannedProfileEapi", "error", "banned"),
  refusedEapi("DeprecatedProfileEapi", "warning", "deprecated"),
  laggingProfileEapi,
];
