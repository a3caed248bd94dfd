import { parseAtom } from "../../pms/atom";
import { matchesVersion } from "../../pms/atom-matching";
import { qualifiedNameOf } from "../../pms/identity";
import { evaluatedTermsOf, mayProvide, versionsFor } from "../../query/providers";
import { unknownDependenciesText } from "../../query/reports";
import type { EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import type { Repository } from "../../repository/repository";
import { dependentsIn, type Scope } from "../dependents";

const MAX_DEPENDENTS_NAMED = 20;

/** A warning for each ebuild of the repository that only the `leaving` versions of one package can serve. */
export async function strandedDependents(
  scope: Scope,
  repository: Repository,
  leaving: readonly EbuildFile[],
): Promise<string[]> {
  const { workspace } = scope;
  if (!leaving[0]) return [];
  const { dependents, unknownCount } = await dependentsIn(scope, repository, qualifiedNameOf(leaving[0]));
  const isLeaving = ({ path }: { path: string }) => leaving.some((each) => each.path === path);
  const keywordsAt = (path: string) => wordsOf(evaluatedTermsOf(workspace, path).keywords);
  const serves = (ebuilds: readonly EbuildFile[], keyword: string) =>
    ebuilds.some(({ path }) => keywordsAt(path).some((own) => [keyword, keyword.replace(/^~/, ""), "*"].includes(own)));

  const warnings = dependents.flatMap(({ cpv, path, dependencies }) =>
    dependencies.flatMap(({ atom: text }) => {
      const { atom } = parseAtom(text);
      if (!atom || isLeaving({ path })) return [];
      const lost = leaving.filter((each) => matchesVersion(atom, each.version) && mayProvide(workspace, atom, each));
      const left = versionsFor(repository, atom).filter(
        (each) => !isLeaving(each) && mayProvide(workspace, atom, each),
      );
      const unserved = keywordsAt(path).filter(
        (word) => /^[^-]/.test(word) && serves(lost, word) && !serves(left, word),
      );
      if (lost.length === 0 || (left.length > 0 && unserved.length === 0)) return [];
      return `${cpv} depends on ${text}, which no other version meets${left.length > 0 ? ` on ${unserved.join(" ")}` : ""}.`;
    }),
  );
  const distinct = [...new Set(warnings)];
  const more = distinct.length - MAX_DEPENDENTS_NAMED;
  return [
    ...distinct.slice(0, MAX_DEPENDENTS_NAMED),
    ...(more > 0 ? [`The same holds for ${more} more. Show Reverse Dependencies lists them.`] : []),
    ...(unknownCount > 0 ? [unknownDependenciesText(unknownCount)] : []),
  ];
}
