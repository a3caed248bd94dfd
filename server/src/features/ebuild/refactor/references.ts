import type { Location } from "vscode-languageserver-types";
import { analyseFile } from "../../../analysis/analyse";
import type { Analysis } from "../../../analysis/model";
import { qualifiedNameOf } from "../../../pms/identity";
import { findVariableDoc } from "../eclass-items";
import { locationOf } from "../locations";
import { mentionAt, type Mention, type MentionOf } from "../mentions";
import { bestEbuild, packageNameOf } from "../packages";
import {
  descriptionsOfFlag,
  mayNamePackage,
  mentionsOfKind,
  mentionsOfPackage,
  sameVariable,
  useDependenciesOn,
} from "./occurrences";
import { ebuildsOfPackage, forEachFile, searchedRepositories } from "./search";

export async function references(analysis: Analysis, offset: number): Promise<Location[]> {
  const mention = mentionAt(analysis, offset);
  const { name = "" } = mention ?? {};
  const holdsName = (text: string) => text.includes(name);
  switch (mention?.kind) {
    case "eclass":
      return everywhere(analysis, holdsName, (file) => mentionsOfKind(file, "eclass", name));
    case "package":
      return everywhere(
        analysis,
        (text) => text.search(mayNamePackage(name)) >= 0,
        (file) => mentionsOfPackage(file, name),
      );
    case "function": {
      // An ebuild's own function is nobody else's.
      const hasOwn = (file: Analysis) =>
        file.kind === "ebuild" && file.syntax.recovered.functions.some((own) => own.name === name);
      const find = (file: Analysis) => mentionsOfKind(file, "function", name);
      return hasOwn(analysis)
        ? locate(analysis, find(analysis))
        : everywhere(analysis, holdsName, (file) => (hasOwn(file) ? [] : find(file)));
    }
    case "variable": {
      const { mentions, isGlobal } = sameVariable(analysis, mention);
      const isOfEclass = isGlobal && findVariableDoc(analysis, name)?.isInScope;
      return isOfEclass
        ? everywhere(analysis, holdsName, (file) => mentionsOfKind(file, "variable", name))
        : locate(analysis, mentions);
    }
    case "flag":
      return referencesToFlag(analysis, mention);
    default:
      return [];
  }
}

function locate(file: Analysis, mentions: readonly Mention[]): Location[] {
  return mentions.map(({ span }) => locationOf(file, { path: file.source.path, span }));
}

async function everywhere(
  analysis: Analysis,
  mayMention: (text: string) => boolean,
  find: (file: Analysis) => readonly Mention[],
): Promise<Location[]> {
  const found: Location[][] = [];
  await forEachFile(analysis, searchedRepositories(analysis), mayMention, (file) =>
    found.push(locate(file, find(file))),
  );
  return found.flat();
}

/** In the package that has the flag, and in the USE dependencies of others on it. */
async function referencesToFlag(
  analysis: Analysis,
  { name, atom = "", isOwn }: MentionOf<"flag">,
): Promise<Location[]> {
  const dependency = isOwn ? undefined : bestEbuild(analysis, atom);
  const owner = isOwn ? analysis : dependency && analyseFile(analysis.workspace, dependency.path);
  const ebuilds = owner ? ebuildsOfPackage(owner) : [];
  const inPackage = [
    ...ebuilds.flatMap((file) =>
      locate(
        file,
        mentionsOfKind(file, "flag", name).filter((mention) => mention.isOwn),
      ),
    ),
    ...(owner ? descriptionsOfFlag(owner, name).map((place) => locationOf(analysis, place)) : []),
  ];
  const qualifiedName = isOwn ? analysis.identity && qualifiedNameOf(analysis.identity) : packageNameOf(atom);
  if (qualifiedName === undefined) return inPackage;
  const isInPackage = (file: Analysis) => ebuilds.some(({ source }) => source.path === file.source.path);
  const dependents = await everywhere(
    analysis,
    (text) => text.includes(name) && text.search(mayNamePackage(qualifiedName)) >= 0,
    (file) => useDependenciesOn(file, qualifiedName, name).filter((mention) => !(mention.isOwn && isInPackage(file))),
  );
  return [...inPackage, ...dependents];
}
