import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { Span } from "../../base/source-file";
import { parseAtom, type Atom } from "../../pms/atom";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import { mayBeInAnotherKit } from "../../repository/kits";
import type { Repository } from "../../repository/repository";
import { literalOf } from "../../shell/words";
import type { Fix, Rule } from "../rule";
import { hasEclass } from "../source/queries";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { isProvided, versionsFor } from "../../query/providers";
import { completeRepository, dependenciesOf, findingOn, replaceWith } from "./values";

const checks = ["VisibilityCheck"];

const typosOf = memoize<readonly string[], Map<string, string | undefined>>(() => new Map());

/** A package of the same category with nearly this name. */
function typoOf(repository: Repository, { category, name }: Atom): string | undefined {
  for (const { own } of repository.lineage) {
    const names = own.packagesIn(category);
    const typos = typosOf(names);
    if (!typos.has(name)) typos.set(name, closestName(name, names, name.length < 5 ? 0 : 1));
    if (typos.get(name)) return `${category}/${typos.get(name)}`;
  }
  return undefined;
}

function isAbsent({ workspace }: Analysis, repository: Repository, atom: Atom): boolean {
  if (isProvided(workspace, repository, atom)) return false;
  return repository.packageMoves().has(qualifiedNameOf(atom)) || !mayBeInAnotherKit(workspace, repository, atom);
}

const GENERATORS_BY_CATEGORY = new Map([
  ["dev-python", { id: "ebuild.generateFromPypi", index: "PyPI" }],
  ["app-emacs", { id: "ebuild.generateFromElpa", index: "ELPA" }],
]);

/** An index's newest release helps where the package is missing or too old. */
function generation(repository: Repository, { category, name, operator, slot }: Atom): Fix[] {
  const isTooOld = (operator === ">=" || operator === ">") && slot === undefined;
  const generator = GENERATORS_BY_CATEGORY.get(category);
  if (!generator || (!isTooOld && repository.ebuildsOf(category, name).length > 0)) return [];
  const command = { id: generator.id, arguments: [{ overlay: repository.root, name }] };
  return [{ title: `Generate \`${category}/${name}\` from ${generator.index}`, isSafe: false, command }];
}

/** Why nothing matches. `part` is the name, or the atom up to its slot. */
function absenceOf(repository: Repository, atom: Atom) {
  const ebuilds = repository.ebuildsOf(atom.category, atom.name);
  const [oldest, newest] = [ebuilds[0]?.version.text, ebuilds.at(-1)?.version.text];
  const packageName = qualifiedNameOf(atom);
  if (oldest === undefined) {
    const meant = typoOf(repository, atom);
    const fixesAt = (span: Span): Fix[] => {
      const homes = repository.categories().filter((category) => repository.ebuildsOf(category, atom.name).length > 0);
      return [meant, ...homes.map((category) => `${category}/${atom.name}`)].flatMap((name) => changeTo(span, name));
    };
    const message = `There is no \`${packageName}\` in this repository or its masters.${didYouMean(meant)}`;
    return { message, part: atom.spans.package, fixesAt };
  }
  const message =
    versionsFor(repository, atom).length > 0
      ? `No matching version of \`${packageName}\` is in slot \`${[atom.slot, atom.subSlot ?? []].flat().join("/")}\`.`
      : `No version of \`${packageName}\` matches: it has ${oldest === newest ? `only ${oldest}` : `${oldest} to ${newest}`}.`;
  return {
    message,
    part: { pos: atom.pos, end: (atom.spans.slot ?? atom.spans.version ?? atom).end },
    fixesAt: () => [],
  };
}

const nonexistentDeps: Rule = {
  code: "NonexistentDeps",
  severity: "warning",
  checks,
  help:
    "No ebuild in the repository or its masters matches the dependency. Correct its name, version or slot, or add " +
    "the missing package to the repository.",
  fixHelp:
    "Suggests a package with a similar name, or with the same name in another category. The editor can also " +
    "generate a `dev-python` package from PyPI.",
  example: { wrong: 'RDEPEND="dev-libs/libgagdet"', right: 'RDEPEND="dev-libs/libgadget"' },
  reference: devmanualLink("general-concepts/dependencies", "dependency-syntax"),
  *ebuild(analysis) {
    const repository = completeRepository(analysis);
    if (!repository) return;
    for (const { atom, value } of dependenciesOf(analysis)) {
      if (atom.blocker || !isAbsent(analysis, repository, atom)) continue;
      if (repository.packageMoves().has(qualifiedNameOf(atom))) continue;
      const { part, message, fixesAt } = absenceOf(repository, atom);
      const finding = findingOn(value, part, message, fixesAt);
      yield { ...finding, fixes: () => [...(finding.fixes?.() ?? []), ...generation(repository, atom)] };
    }
  },
};

const dependencyMoved: Rule = {
  code: "DependencyMoved",
  severity: "error",
  checks,
  help:
    "The ebuild depends on a package that has been renamed, as a line in `profiles/updates` records. Depend on the " +
    "new name.",
  fixHelp: "Uses the package's new name.",
  example: {
    given: { "profiles/updates/1Q-2026": "move dev-libs/gadget dev-libs/libgadget" },
    wrong: 'RDEPEND="dev-libs/gadget"',
    right: 'RDEPEND="dev-libs/libgadget"',
  },
  reference: devmanualLink("ebuild-maintenance/package-moves", "moving-or-renaming-a-package"),
  *ebuild(analysis) {
    const repository = completeRepository(analysis);
    if (!repository) return;
    for (const { atom, value } of dependenciesOf(analysis)) {
      const target = repository.packageMoves().get(qualifiedNameOf(atom));
      if (!target || atom.blocker || isProvided(analysis.workspace, repository, atom)) continue;
      const message = `\`${qualifiedNameOf(atom)}\` has moved to \`${target}\`. Use the new name.`;
      yield findingOn(value, atom.spans.package, message, replaceWith(target, true));
    }
  },
};

/** For each `optfeature`, the words that it suggests. `isWhole` is false if an expansion hides some. */
const suggestionsOf = memoize((analysis: Analysis) => {
  const calls = hasEclass(analysis, "optfeature") ? analysis.syntax.callsOf("optfeature") : [];
  return calls.map(({ args }) => {
    const literal = args
      .slice(1)
      .filter((word) => literalOf(word) !== undefined && /^(["']?)[^"'\\]*\1$/.test(word.text));
    const words = literal.flatMap((word) =>
      Array.from(word.text.matchAll(/[^\s"']+/g), (match) =>
        parseAtom(match[0], analysis.eapi, word.pos + match.index),
      ),
    );
    return { words, isWhole: literal.length === args.length - 1 };
  });
});

const optfeatureMalformedAtom: Rule = {
  code: "OptfeatureMalformedAtom",
  severity: "error",
  checks,
  help:
    "An argument of `optfeature` is not a valid atom. The first argument describes the feature, and all the others " +
    "name packages, so a description of several words must be quoted.",
  example: {
    wrong: "inherit optfeature\n\npkg_postinst() {\n\toptfeature gadget support dev-libs/libgadget\n}",
    right: 'inherit optfeature\n\npkg_postinst() {\n\toptfeature "gadget support" dev-libs/libgadget\n}',
  },
  reference: devmanualLink("eclass-reference/optfeature.eclass"),
  ebuild: (analysis) =>
    suggestionsOf(analysis)
      .flatMap(({ words }) => words)
      .flatMap(({ problem }) => (problem ? { span: problem, message: `${problem.message}.` } : [])),
};

const optfeatureNonexistentAtom: Rule = {
  code: "OptfeatureNonexistentAtom",
  severity: "warning",
  checks,
  help:
    "None of the packages that an `optfeature` call suggests exists in the repository or its masters, so users " +
    "cannot follow the advice. Correct the name, or remove the call.",
  fixHelp: "Uses the package's new name, or a similar one.",
  example: {
    wrong: 'inherit optfeature\n\npkg_postinst() {\n\toptfeature "gadget support" dev-libs/libgagdet\n}',
    right: 'inherit optfeature\n\npkg_postinst() {\n\toptfeature "gadget support" dev-libs/libgadget\n}',
  },
  reference: devmanualLink("eclass-reference/optfeature.eclass"),
  *ebuild(analysis) {
    const repository = completeRepository(analysis);
    for (const { words, isWhole } of suggestionsOf(analysis)) {
      const atoms = words.flatMap(({ atom }) => atom ?? []);
      if (!repository || !isWhole || !atoms.every((atom) => isAbsent(analysis, repository, atom))) continue;
      for (const atom of atoms) {
        const { part, message, fixesAt } = absenceOf(repository, atom);
        const moved = repository.packageMoves().get(qualifiedNameOf(atom));
        yield { span: part, message, fixes: () => (moved ? changeTo(atom.spans.package, moved) : fixesAt(part)) };
      }
    }
  },
};

export const visibilityRules: readonly Rule[] = [
  nonexistentDeps,
  dependencyMoved,
  optfeatureMalformedAtom,
  optfeatureNonexistentAtom,
];
