import { getOrCompute, memoize } from "../../base/lazy";
import { parentOf } from "../../base/paths";
import { qualifiedNameOf } from "../../pms/identity";
import { digestsAgree, parseManifest, type ManifestLine } from "../../repository/manifest";
import type { Finding, RepositoryContext, Rule } from "../rule";
import { packagesOf } from "./usage";

const checks = ["ManifestCollisionCheck"];

/** Many modules have the same few lines as their go.mod. */
const GO_MODULE_FILE = /%2F@v.*\.mod$/;

interface Listed {
  readonly entry: ManifestLine;
  readonly path: string;
  readonly owner: string;
}

function findingOn({ path, entry }: Listed, first: Listed, message: string): Finding {
  const related = [{ message: "The other entry", path: first.path, span: first.entry.nameSpan }];
  return { path, span: entry.nameSpan, message, related };
}

/** Each entry is compared with the first of its name, and with the first of its contents. */
const collisionsOf = memoize(({ workspace, repository }: RepositoryContext) => {
  const [byName, byHash] = [new Map<string, Listed>(), new Map<string, Listed>()];
  const conflicts: Finding[] = [];
  const twins: Finding[] = [];
  for (const [ebuild] of packagesOf(repository)) {
    if (!ebuild) continue;
    const path = `${parentOf(ebuild.path)}/Manifest`;
    for (const entry of parseManifest(workspace.readSource(path)?.text ?? "").entries) {
      const [hash] = Object.values(entry.hashes);
      if (entry.kind !== "DIST" || hash === undefined) continue;
      const listed = { entry, path, owner: qualifiedNameOf(ebuild) };
      const namesake = getOrCompute(byName, entry.name, () => listed);
      if (!digestsAgree(namesake.entry, entry)) {
        const message = `\`${entry.name}\` is another file in ${namesake.owner}. Rename one of them with \`->\`.`;
        conflicts.push(findingOn(listed, namesake, message));
      }
      const twin = getOrCompute(byHash, hash, () => listed);
      if (twin.entry.name !== entry.name && digestsAgree(twin.entry, entry) && !GO_MODULE_FILE.test(entry.name)) {
        const message = `\`${entry.name}\` is the same file as \`${twin.entry.name}\` of ${twin.owner}.`;
        twins.push(findingOn(listed, twin, message));
      }
    }
  }
  return { conflicts, twins };
});

const conflictingChksums: Rule = {
  code: "ConflictingChksums",
  severity: "error",
  checks,
  help:
    "Two packages list different files under one name. All distfiles share one folder, so whichever is fetched second " +
    "fails its checksum. Give one of them another name with `->` in SRC_URI.",
  reference: "https://devmanual.gentoo.org/ebuild-writing/variables/index.html#renaming-sources",
  repository: (context) => collisionsOf(context).conflicts,
};

const matchingChksums: Rule = {
  code: "MatchingChksums",
  severity: "warning",
  checks,
  help:
    "One file is listed under two names, so it is fetched and mirrored twice. Use one name. If the names hold " +
    "different versions, SRC_URI may not have followed the bump.",
  repository: (context) => collisionsOf(context).twins,
};

export const distfileCollisionRules: readonly Rule[] = [conflictingChksums, matchingChksums];
