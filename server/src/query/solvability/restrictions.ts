import { getOrCompute, lazy, memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { joinPath } from "../../base/paths";
import { parseAtom, type Atom } from "../../pms/atom";
import { matchesAtom, type Candidate } from "../../pms/atom-matching";
import { qualifiedNameOf } from "../../pms/identity";
import { fieldsOf, readLines } from "../../repository/line-files";
import { flagsOfEntry, indexLines } from "../../repository/profile-entries";
import { concerns, mergeLayers, readVariableLayers, useMentionsIn } from "../../repository/profile-variables";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { NONE, targetsOf, unionOf, type Switch, type Targets, type TargetSet, type Tier } from "./targets";

/** A version of a package, and the root of the repository that holds it. */
export interface PackageVersion extends Candidate {
  readonly root: string;
}

/** A flag that is both masked and forced is masked. */
export interface FlagLimits {
  readonly masked: TargetSet;
  readonly forced: TargetSet;
}

/** What the profiles of a repository allow, for all of them at once. The user's own configuration plays no part. */
export interface Restrictions {
  readonly targets: Targets;
  readonly repository: Repository;
  masking(version: PackageVersion): TargetSet;
  /** By package.provided. */
  providing(atom: Atom): TargetSet;
  limitsOf(version: PackageVersion, flag: string): FlagLimits;
  /** Where the flag is on until the user says otherwise. */
  enabling(version: PackageVersion, flag: string, isOnInIuse: boolean): TargetSet;
}

interface FlagWord extends Switch {
  readonly word: string;
}

const knownRestrictions = memoize<Targets, { restrictions?: Restrictions }>(() => ({}));

export function restrictionsOf(
  workspace: Workspace,
  repository: Repository,
  tier: Tier,
  arches?: readonly string[],
): Restrictions {
  const targets = targetsOf(workspace, repository, tier, arches);
  return (knownRestrictions(targets).restrictions ??= readRestrictions(workspace, repository, targets));
}

function flagWord(word: string, folder: string, file: string): FlagWord {
  return { word, folder, isOn: !word.startsWith("-"), isStableOnly: file.includes(".stable") };
}

function readRestrictions(workspace: Workspace, repository: Repository, targets: Targets): Restrictions {
  const { view, folders } = targets;
  // An overlay's own package.mask and its kin say nothing about a master's packages.
  const reach = new Map(
    repository.lineage.map((owner) => [
      joinPath(owner.root, "profiles"),
      repository.lineage.filter(({ lineage }) => lineage.includes(owner)).map(({ root }) => root),
    ]),
  );

  function entriesIn(files: readonly string[]) {
    const indexOf = (file: string) => {
      const folderOf = new Map<string, string>();
      const index = indexLines(
        folders.flatMap((folder) => {
          const lines = readLines(view, `${folder}/${file}`);
          for (const { path } of lines) folderOf.set(path, folder);
          return lines;
        }),
      );
      return (version: PackageVersion) =>
        index(version).map((entry) => ({ ...entry, folder: folderOf.get(entry.path) ?? "", file }));
    };
    const indexes = lazy(() => files.map(indexOf));
    return (version: PackageVersion) =>
      indexes()
        .flatMap((index) => index(version))
        .filter(({ folder }) => reach.get(folder)?.includes(version.root) ?? true);
  }

  function listing(file: string): (version: PackageVersion) => TargetSet {
    const entriesFor = entriesIn([file]);
    return (version) =>
      unionOf(
        Array.from(
          groupBy(entriesFor(version), ({ atom }) => atom.text).values(),
          (same) => targets.outcomeOf(same.map(({ folder, isRemoval }) => ({ folder, isOn: !isRemoval }))).on,
        ),
      );
  }

  function wordsIn(file: string): FlagWord[] {
    return folders.flatMap((folder) =>
      readLines(view, `${folder}/${file}`).flatMap((line) =>
        fieldsOf(line).map((word) => flagWord(word, folder, file)),
      ),
    );
  }

  /** Each make.defaults is expanded as in the first profile that has it. */
  function defaultWords(): FlagWord[] {
    const unread = new Set(folders.filter((folder) => view.readSource(`${folder}/make.defaults`)));
    const system = { ...view, host: workspace.host, systemRoot: workspace.systemRoot };
    return targets.membersOf(targets.stable).flatMap(({ stack }) => {
      if (!stack.some((folder) => unread.has(folder))) return [];
      const layers = readVariableLayers(system, stack);
      const variables = mergeLayers({ ...layers, conf: { ...layers.conf, values: new Map() } });
      return layers.defaults.flatMap((layer, index) => {
        const folder = stack[index] ?? "";
        const mentions = unread.delete(folder) ? useMentionsIn(layer, variables, false) : [];
        return mentions.map(({ word }) => flagWord(word, folder, "make.defaults"));
      });
    });
  }

  /** The outcome for a flag of the words that are about every package, and then of those about one. */
  function flagTable(readWords: () => FlagWord[], packageFiles: readonly string[]) {
    const wordsByName = lazy(() =>
      groupBy(readWords().entries(), ([, { word }]) => (word.endsWith("*") ? "*" : word.replace(/^[-+]/, ""))),
    );
    const entriesFor = entriesIn(packageFiles);
    const ownWordsOf = memoize((version: PackageVersion) =>
      entriesFor(version).flatMap((entry) =>
        flagsOfEntry(entry).map(({ word }) => flagWord(word, entry.folder, entry.file)),
      ),
    );
    const outcomes = new Map<string, ReturnType<Targets["outcomeOf"]>>();
    return (version: PackageVersion, flag: string) => {
      const own = ownWordsOf(version).filter(({ word }) => concerns(word, flag));
      return getOrCompute(outcomes, own.length > 0 ? flag + JSON.stringify(own) : flag, () => {
        const general = [flag, "*"]
          .flatMap((name) => wordsByName().get(name) ?? [])
          .sort(([left], [right]) => left - right)
          .flatMap(([, each]) => (concerns(each.word, flag) ? each : []));
        return targets.outcomeOf([...general, ...own]);
      });
    };
  }

  const fixing = (kind: string) => {
    const files = [`use.${kind}`, `use.stable.${kind}`];
    return flagTable(
      () => files.flatMap(wordsIn),
      files.map((file) => `package.${file}`),
    );
  };
  const [maskedFlags, forcedFlags] = [fixing("mask"), fixing("force")];
  const chosenFlags = flagTable(
    () => [...defaultWords(), ...wordsIn("use.stable")],
    ["package.use", "package.use.stable"],
  );
  const [masked, unmasked] = [listing("package.mask"), listing("package.unmask")];
  const provided = lazy(() => {
    const lines = wordsIn("package.provided").flatMap((line) => {
      const { atom } = parseAtom(`=${line.word.replace(/^-/, "")}`);
      return atom?.version ? { ...line, category: atom.category, name: atom.name, version: atom.version } : [];
    });
    return groupBy(lines, qualifiedNameOf);
  });

  function limitsOf(version: PackageVersion, flag: string): FlagLimits {
    if (repository.arches().has(flag)) {
      return { masked: targets.all & ~targets.ofArch(flag), forced: targets.ofArch(flag) };
    }
    const { on } = maskedFlags(version, flag);
    return { masked: on, forced: forcedFlags(version, flag).on & ~on };
  }

  return {
    targets,
    repository,
    limitsOf,
    masking(version) {
      const set = masked(version);
      return set === NONE ? NONE : set & ~unmasked(version);
    },
    providing(atom) {
      const lines = provided().get(qualifiedNameOf(atom)) ?? [];
      const matching = lines.filter((line) => matchesAtom(atom, line));
      const byVersion = groupBy(matching, ({ version }) => version.text);
      return unionOf(Array.from(byVersion.values(), (same) => targets.outcomeOf(same).on));
    },
    enabling(version, flag, isOnInIuse) {
      const { on, off } = chosenFlags(version, flag);
      const limits = limitsOf(version, flag);
      return ((isOnInIuse ? targets.all & ~off : on) | limits.forced) & ~limits.masked;
    },
  };
}
