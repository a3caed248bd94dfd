import { getOrCompute } from "../../base/lazy";
import { isInside, joinPath, relativePath } from "../../base/paths";
import { isNewerEapi, type Eapi } from "../../pms/eapi";
import { pmsLink } from "../../pms/reference-links";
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
    help:
      `The EAPI of a profile is listed under \`${key}\` in \`metadata/layout.conf\`. Write a newer one in the ` +
      "profile's `eapi` file. A profile without that file has EAPI 0.",
    example: {
      path: "profiles/desktop/eapi",
      given: { "metadata/layout.conf": `${key} = 0 1 2 3 4` },
      wrong: "2",
      right: "5",
    },
    reference: pmsLink("the-eapi-file"),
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
  help:
    "A profile that is listed in `profiles.desc` has an older EAPI than one of its parents. A package manager must " +
    "support the newer EAPI to use the profile anyway, so write that one in the profile's `eapi` file.",
  example: {
    path: "profiles/desktop/eapi",
    given: {
      "profiles/profiles.desc": "amd64 desktop stable",
      "profiles/desktop/parent": "../base",
      "profiles/base/eapi": "8",
    },
    wrong: "5",
    right: "8",
  },
  reference: pmsLink("the-eapi-file"),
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
      const parent = stacks.of(directory).directories.findLast((folder) => isNewerEapi(eapiOf(folder) ?? own, own));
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
