import { getOrCompute } from "../../base/lazy";
import { parentOf } from "../../base/paths";
import { compareKeywords } from "../../pms/keywords";
import { devmanualLink } from "../../pms/reference-links";
import { evaluatedTermsOf, providersOf } from "../../query/providers";
import { wordsOf } from "../../repository/line-files";
import { rowsOf, type Word } from "../../repository/profile-files/rows";
import type { RepositoryContext, Rule } from "../rule";
import { stacksIn } from "./stacks";
import { plainAtomOf } from "./subject";

interface Member {
  readonly path: string;
  readonly word: Word;
}

/** Each atom of some supported profile's `packages`, with the keywords that those profiles need. */
function systemSetOf(context: RepositoryContext): (Member & { readonly needed: Set<string> })[] {
  const { repository } = context;
  const stacks = stacksIn(context);
  const files = new Map<string, Member[]>();
  const membersIn = (path: string) =>
    getOrCompute(files, path, () => {
      const source = stacks.view.readSource(path);
      const rows = source ? rowsOf({ name: "packages", format: "packages" }, source) : [];
      return rows.map(({ words: [word] }) => ({ path, word }));
    });
  const all = new Map<string, Member & { needed: Set<string> }>();
  for (const { arch, status, directory } of stacks.listed()) {
    const { directories } = stacks.of(directory);
    if (status === "exp" || stacks.view.readSource(`${directory}/deprecated`)) continue;
    const members = new Map<string, Member>();
    for (const member of directories.flatMap((folder) => membersIn(`${folder}/packages`))) {
      const { mark, text } = member.word;
      if (mark === "-*" && text === "") members.clear();
      else if (mark.startsWith("-")) members.delete(text);
      else members.set(text, member);
    }
    const keyword = repository.archStatuses().get(arch) === "stable" ? arch : `~${arch}`;
    for (const [text, member] of members)
      getOrCompute(all, text, () => ({ ...member, needed: new Set() })).needed.add(keyword);
  }
  return [...all.values()];
}

export const systemSetMissingKeywords: Rule = {
  code: "SystemSetMissingKeywords",
  severity: "error",
  checks: ["RepoProfilesCheck"],
  help:
    "A profile has the package in its system set, but no version of it has a keyword for the profile's " +
    "architecture, so the system cannot be installed. The keyword must be a stable one if `arches.desc` says that " +
    "the architecture is stable.",
  example: {
    given: { "profiles/profiles.desc": "x86 desktop stable", "profiles/desktop/packages": "*app-misc/widget" },
    wrong: 'KEYWORDS="amd64"',
    right: 'KEYWORDS="amd64 x86"',
  },
  reference: devmanualLink("profiles/packages"),
  *repository(context) {
    const { workspace, repository } = context;
    for (const { path, word, needed } of repository.isComplete ? systemSetOf(context) : []) {
      const atom = plainAtomOf(word);
      const versions = atom ? providersOf(workspace, repository, atom) : [];
      const own = versions.find(({ root }) => root === repository.root);
      const lists = own ? versions.map((ebuild) => evaluatedTermsOf(workspace, ebuild.path).keywords) : [];
      if (!own || lists.includes(undefined)) continue;
      const keywords = new Set(lists.flatMap(wordsOf).flatMap((keyword) => [keyword, `~${keyword}`]));
      const missing = [...needed].filter(
        (keyword) => !keywords.has(keyword) && !keywords.has(keyword.replace(/[^~]+/, "*")),
      );
      if (missing.length === 0) continue;
      yield {
        path: parentOf(own.path),
        message: `\`${word.text}\` is in the system set, but no version has \`${missing.sort(compareKeywords).join(" ")}\`.`,
        related: [{ message: "Added to the system set here", path, span: { pos: word.pos, end: word.end } }],
      };
    }
  },
};
