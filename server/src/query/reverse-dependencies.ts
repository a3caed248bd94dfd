import { metadataTask } from "../analysis/metadata";
import { UserError } from "../base/errors";
import { parseAtom, type AtomQuery } from "../pms/atom";
import { matchesAtom, type Candidate } from "../pms/atom-matching";
import { cpvOf, qualifiedNameOf } from "../pms/identity";
import { ebuildsNaming } from "./dependency-index";
import { ebuildsMatching, packagesMeantBy } from "./query";
import { readEach, type Search } from "./search";

/** An ebuild that depends on the package asked about, as `ebuildkit rdeps --json` prints it. */
export interface Dependent {
  readonly cpv: string;
  readonly repository: string;
  readonly path: string;
  readonly dependencies: readonly {
    /** Without its USE dependencies. */
    readonly atom: string;
    readonly variable: string;
    /** The flags that it stands under, such as `test` or `!static`, outermost first. */
    readonly conditions: readonly string[];
  }[];
}

export interface ReverseDependencies {
  readonly dependents: readonly Dependent[];
  /** The number of ebuilds whose dependencies could not be computed in full. */
  readonly unknownCount: number;
}

/** With a version, slot or repository in `query`, only the dependencies that one of its ebuilds would satisfy. */
export async function reverseDependencies(search: Search, query: AtomQuery): Promise<ReverseDependencies> {
  const { category, name } = query;
  const packages = await packagesMeantBy(search, query);
  // A package that was removed may still be depended on.
  const spelt = category && !(category + name).includes("*") ? [{ category, name }] : [];
  const names = new Set([...packages, ...spelt].map(qualifiedNameOf));
  const isNarrow = [query.operator, query.slot, query.repository].some((part) => part !== undefined);
  const candidates: Candidate[] = [];
  const matching = isNarrow ? await ebuildsMatching(search, query, packages) : [];
  for await (const [ebuild, metadata] of readEach(search, metadataTask, matching)) {
    candidates.push({ ...ebuild, slot: metadata?.values.SLOT || undefined });
  }
  if (isNarrow ? candidates.length === 0 : names.size === 0) throw new UserError(`No ebuild matches ${query.text}.`);
  const isSatisfied = (text: string) => {
    const { atom } = parseAtom(text);
    return atom !== undefined && candidates.some((candidate) => matchesAtom(atom, candidate));
  };

  const { ebuilds, unknownCount } = await ebuildsNaming(search, names);
  const dependents = ebuilds.flatMap((ebuild): Dependent[] => {
    const dependencies = ebuild.lines
      .map((line) => line.split(" "))
      .map(([, atom = "", variable = "", ...conditions]) => ({ atom, variable, conditions }))
      .filter(({ atom }) => !isNarrow || isSatisfied(atom));
    if (dependencies.length === 0) return [];
    return [{ cpv: cpvOf(ebuild), repository: ebuild.repositoryName, path: ebuild.path, dependencies }];
  });
  return { dependents, unknownCount };
}
