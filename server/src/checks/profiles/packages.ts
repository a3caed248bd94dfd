import { lazy, memoize } from "../../base/lazy";
import { joinPath, parentOf } from "../../base/paths";
import { removeWord } from "../../changes/edits";
import type { DirectoryEntry } from "../../host/host";
import type { AtomQuery } from "../../pms/atom";
import { matchesAtom } from "../../pms/atom-matching";
import { archOf } from "../../pms/keywords";
import { isUseFlagName } from "../../pms/names";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import { evaluatedTermsOf, isProvided, lacksFlag, mayProvide, versionsFor } from "../../query/providers";
import type { EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import { flagOf, type Row } from "../../repository/profile-files/rows";
import { readAtomEntries } from "../../repository/profile-lists";
import type { Workspace } from "../../repository/workspace";
import type { Finding, Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { removalsIn } from "./removals";
import { stacksIn } from "./stacks";
import {
  inCompleteRepository,
  plainAtomOf,
  removalOf,
  OF_PROFILES,
  unknownWord,
  wordsIn,
  type RepositorySubject,
} from "./subject";

/** A version may be about to come back, so its entry is outdated only after a quarter of a year. */
const GRACE_MS = 91 * 24 * 60 * 60 * 1000;

interface Entry {
  readonly row: Row;
  readonly atom: AtomQuery;
  /** `category/name`. */
  readonly name: string;
  readonly isMatched: boolean;
}

const entriesOf = memoize(({ workspace, repository, rows, format }: RepositorySubject): Entry[] => {
  if (!["masks", "packages", "package-flags"].includes(format)) return [];
  return rows.flatMap((row) => {
    const atom = plainAtomOf(row.words[0]);
    // Another repository's package may be anything.
    if (!atom || atom.repository !== undefined) return [];
    return { row, atom, name: `${atom.category}/${atom.name}`, isMatched: isProvided(workspace, repository, atom) };
  });
});

function hasVersions({ repository }: RepositorySubject, { category = "", name }: AtomQuery): boolean {
  return repository.ebuildsOf(category, name).length > 0;
}

/** Each entry that matches nothing, and the day since which it is outdated if git knows one. */
const unmatchedOf = memoize(async (subject: RepositorySubject) => {
  const entries = entriesOf(subject).filter(({ isMatched }) => !isMatched);
  const removals = subject.readsHistory
    ? await removalsIn(
        subject,
        entries.map(({ name }) => name),
      )
    : [];
  return entries.map((entry) => {
    const date = removals.find((removal) => matchesAtom(entry.atom, removal))?.date;
    const isOutdated = date && (Date.now() - date.getTime() > GRACE_MS || !hasVersions(subject, entry.atom));
    return { ...entry, removedOn: isOutdated ? date.toISOString().slice(0, 10) : undefined };
  });
});

function unknownPackage(subject: RepositorySubject, { row, atom, name }: Entry): Finding {
  const { repository } = subject;
  const [span] = row.words;
  if (hasVersions(subject, atom)) {
    return { span, message: `No version matches \`${atom.text}\`.`, fixes: () => [removalOf(subject, row)] };
  }
  const successor = repository.packageMoves().get(name);
  const closest = successor ? undefined : closestName(atom.name, repository.packagesIn(atom.category ?? ""));
  const meant = successor ?? (closest && `${atom.category}/${closest}`);
  const written = { pos: span.pos + atom.spans.package.pos, end: span.pos + atom.spans.package.end };
  return {
    span,
    message: successor
      ? `\`${name}\` has moved to \`${successor}\`.`
      : `There is no package \`${name}\`.${didYouMean(meant)}`,
    fixes: () => [...changeTo(written, meant), removalOf(subject, row)],
  };
}

const unknownProfilePackage: Rule = {
  code: "UnknownProfilePackage",
  ...OF_PROFILES,
  help:
    "An entry in a profile has an atom that matches no ebuild in the repository or its masters, so the entry has no " +
    "effect.",
  fixHelp: "Uses the package's new name or the most similar one, or removes the line.",
  example: { path: "profiles/package.mask", wrong: "app-misc/wigdet", right: "app-misc/widget" },
  reference: pmsLink("files-that-make-up-a-profile"),
  document: inCompleteRepository(async (subject) =>
    (await unmatchedOf(subject)).filter(({ removedOn }) => !removedOn).map((entry) => unknownPackage(subject, entry)),
  ),
};

const outdatedProfilePackage: Rule = {
  code: "OutdatedProfilePackage",
  ...OF_PROFILES,
  tag: "unnecessary",
  help:
    "An entry in a profile names a package that has been removed, or versions of which the last was removed more " +
    "than three months ago. Remove the entry. The rule needs git's history, which is not read for a file that is " +
    "open in the editor. There, the same entry is reported as `UnknownProfilePackage`.",
  fixHelp: "Removes the line.",
  example: {
    path: "profiles/package.mask",
    before: { "dev-libs/cog/cog-1.ebuild": "EAPI=8" },
    wrong: "dev-libs/cog\ndev-libs/libgizmo",
    right: "dev-libs/libgizmo",
  },
  reference: devmanualLink("ebuild-maintenance/removal", "removing-a-package"),
  document: inCompleteRepository(async (subject) =>
    (await unmatchedOf(subject))
      .filter(({ removedOn }) => removedOn)
      .map(({ row, atom, removedOn }) => ({
        span: row.words[0],
        message: `The last match of \`${atom.text}\` was removed on ${removedOn}.`,
        fixes: () => [removalOf(subject, row)],
      })),
  ),
};

const unmatchedProfilePackageUnmask: Rule = {
  code: "UnmatchedProfilePackageUnmask",
  ...OF_PROFILES,
  help:
    "A line in `package.mask` starts with `-` to undo an earlier mask, but no parent profile has that mask. The " +
    "atom must be written exactly as it is in the mask that it undoes.",
  fixHelp: "Removes the line.",
  example: {
    path: "profiles/desktop/package.mask",
    given: { "profiles/base/package.mask": ">=app-misc/widget-1.0", "profiles/desktop/parent": "../base" },
    wrong: "-app-misc/widget",
    right: "->=app-misc/widget-1.0",
  },
  reference: pmsLink("simple-linebased-files"),
  document: inCompleteRepository(function* (subject) {
    const { name, directory, repository } = subject;
    const removals =
      name === "package.mask" ? entriesOf(subject).filter(({ row, isMatched }) => isMatched && row.words[0].mark) : [];
    const stacks = stacksIn(subject);
    if (removals.length === 0 || stacks.of(directory).problems.length > 0) return;
    const masksIn = (folders: readonly string[]) => {
      const entries = [...new Set(folders)].flatMap((folder) => readAtomEntries(stacks.view, joinPath(folder, name)));
      return new Set(entries.filter(({ isRemoval }) => !isRemoval).map(({ atom }) => atom.text));
    };
    const tops = repository.lineage.map(({ root }) => joinPath(root, "profiles"));
    const inherited = masksIn([...tops, ...stacks.of(directory).directories]);
    // A profile that is mixed into others comes after folders that are not its parents.
    const before = lazy(() =>
      stacks
        .listed()
        .map((profile) => stacks.of(profile.directory).directories)
        .flatMap((stack) => stack.slice(0, stack.lastIndexOf(directory) + 1)),
    );
    const standsAlone = !tops.includes(directory) && stacks.of(directory).directories.length === 1;
    if (standsAlone && before().length === 0) return;
    const mixedIn = lazy(() => masksIn(before()));
    for (const { row, atom } of removals) {
      if (inherited.has(atom.text) || mixedIn().has(atom.text)) continue;
      yield {
        span: row,
        message: `No earlier profile masks exactly \`${atom.text}\`.`,
        fixes: () => [removalOf(subject, row)],
      };
    }
  }),
};

/** Each key in a profile voids what is known of all ebuilds, so a flag that was found is kept until its package changes. */
const foundFlags = memoize<readonly DirectoryEntry[], Map<string, () => unknown>>(() => new Map());

function mayHaveFlag(workspace: Workspace, atom: AtomQuery, versions: readonly EbuildFile[], flag: string): boolean {
  const foundIn = ({ path }: EbuildFile) => foundFlags(workspace.list(parentOf(path)));
  const key = `${atom.text} ${flag}`;
  if (versions.some((ebuild) => foundIn(ebuild).get(key)?.())) return true;
  const findOwner = workspace.inputs.lazy(() =>
    versions.find((ebuild) => mayProvide(workspace, atom, ebuild) && !lacksFlag(workspace, ebuild, flag)),
  );
  const owner = findOwner();
  if (owner) foundIn(owner).set(key, findOwner);
  return owner !== undefined;
}

const unknownProfilePackageUse: Rule = {
  code: "UnknownProfilePackageUse",
  ...OF_PROFILES,
  needs: "profiles",
  help:
    "An entry in a profile sets, masks or forces a USE flag that no matching version of the package has in IUSE, so " +
    "it has no effect.",
  fixHelp: "Uses the package's most similar flag, or removes the flag.",
  example: {
    path: "profiles/base/package.use.mask",
    given: { "app-misc/widget/widget-1.0.ebuild": 'IUSE="doc"' },
    wrong: "app-misc/widget docs",
    right: "app-misc/widget doc",
  },
  reference: pmsLink("use-masking-and-forcing"),
  document: inCompleteRepository(function* (subject) {
    const { workspace, repository, source, format } = subject;
    for (const { row, atom, isMatched } of format === "package-flags" ? entriesOf(subject) : []) {
      const versions = isMatched ? versionsFor(repository, atom).reverse() : [];
      for (const word of isMatched ? row.words.filter(({ role }) => role === "flag") : []) {
        const flag = flagOf(word);
        if (!isUseFlagName(flag) || repository.implicitUse().flags.has(flag)) continue;
        if (mayHaveFlag(workspace, atom, versions, flag)) continue;
        const flags = versions.slice(0, 1).flatMap(({ path }) => wordsOf(evaluatedTermsOf(workspace, path).flags));
        const finding = unknownWord(word, `No version of \`${atom.text}\` has the flag \`${flag}\`.`, flags);
        const edits = [removeWord(source.text, { pos: word.pos - word.mark.length, end: word.end })];
        const removal =
          row.words.length === 2 ? removalOf(subject, row) : { title: `Remove \`${flag}\``, isSafe: false, edits };
        yield { ...finding, fixes: () => [...(finding.fixes?.() ?? []), removal] };
      }
    }
  }),
};

const unknownProfilePackageKeywords: Rule = {
  code: "UnknownProfilePackageKeywords",
  ...OF_PROFILES,
  help:
    "An entry in `package.accept_keywords` or `package.keywords` has a keyword whose architecture is not in " +
    "`profiles/arch.list`.",
  fixHelp: "Replaces the unknown word with the most similar keyword.",
  example: {
    path: "profiles/base/package.accept_keywords",
    wrong: "app-misc/widget ~x86_64",
    right: "app-misc/widget ~amd64",
  },
  reference: pmsLink("keyword-names"),
  document: inCompleteRepository((subject) => {
    const arches = subject.repository.arches();
    if (subject.format !== "package-keywords" || arches.size === 0) return [];
    const known = [...arches, "*", "**", ...subject.repository.dialect.extraKeywords];
    return wordsIn(subject, "keyword")
      .filter(({ text }) => !known.includes(archOf(text)))
      .map((word) =>
        unknownWord(
          word,
          `\`${archOf(word.text)}\` is not in arch.list.`,
          known.flatMap((arch) => [arch, `~${arch}`]),
        ),
      );
  }),
};

export const packageEntryRules: readonly Rule[] = [
  unknownProfilePackage,
  outdatedProfilePackage,
  unmatchedProfilePackageUnmask,
  unknownProfilePackageUse,
  unknownProfilePackageKeywords,
];
