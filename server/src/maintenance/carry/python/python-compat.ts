import type { Analysis } from "../../../analysis/model";
import { matchesIn, type SpanEdit } from "../../../base/source-file";
import { removeWord, replace } from "../../../changes/edits";
import { matchesVersion } from "../../../pms/atom-matching";
import { DEPENDENCY_VARIABLES, parseDependencySpec } from "../../../pms/dependency-spec";
import { leavesOf } from "../../../pms/dependency-tree";
import { LATEST_EAPI } from "../../../pms/eapi";
import { qualifiedNameOf } from "../../../pms/identity";
import type { Context } from "../../../upstream/pypi/context";
import { pythonCompatText } from "../../../upstream/pypi/dependencies/python-compat";
import type { Draft } from "../../../upstream/pypi/ebuild/draft";
import { plainLine } from "../../../upstream/drafting/notes";
import { allowsPython } from "../../../upstream/pypi/python/versions";
import { implementationOf, minorOf, pythonsIn } from "../../../upstream/pypi/tree/eclass-support";
import type { Carrying } from "../carrier";
import { pythonReleasesOf, pythonsOfEbuild } from "./releases";

const VARIABLE = "PYTHON_COMPAT";
const CPYTHON = /^python(?:3_\d+\+?|[23]\+)$/;

/** Drops the Pythons that upstream dropped, and adds those that it has begun to claim and the dependencies have. */
export async function carryPythonCompat(bump: Carrying): Promise<void> {
  const releases = await pythonReleasesOf(bump);
  if (!releases) return;
  const { context, before, after } = releases;
  const current = () => pythonsOfEbuild(bump.fresh.ebuild, context);

  const newest = current().at(-1);
  const later = context.eclasses.pythons.filter((python) => newest && minorOf(python) > minorOf(newest));
  for (const python of later.filter((each) => before && !claims(before, each) && claims(after, each))) {
    const cause = `Upstream now supports Python ${python}.`;
    const lagging = laggingDependencies(bump.fresh.ebuild, context, python);
    const effect = `${VARIABLE} has it too; test with it.`;
    if (lagging.length > 0) bump.note(`${cause} ${VARIABLE} leaves it out, as ${lagging.join(", ")} may lack it.`);
    else bump.edit(compatEdits(bump.fresh.ebuild, context, [...current(), python]), { cause, effect, at: VARIABLE });
  }

  // What the old release did not allow either, the maintainer has made to work.
  const dropped = current().filter((python) => !allows(after, python) && (!before || allows(before, python)));
  if (dropped.length === 0) return;
  const kept = current().filter((python) => !dropped.includes(python));
  bump.edit(kept.length > 0 ? compatEdits(bump.fresh.ebuild, context, kept) : undefined, {
    cause: `Upstream now requires Python ${plainLine(after.sources.project.metadata.requiresPython ?? "")}.`,
    effect: `${VARIABLE} loses ${dropped.join(" and ")}.`,
    at: VARIABLE,
  });
}

function allows({ sources }: Draft, python: string): boolean {
  return allowsPython(sources.project.metadata.requiresPython, python);
}

/** By a classifier, or without those by a range that has an upper end. */
function claims(draft: Draft, python: string): boolean {
  const { classifiers = [], requiresPython = "" } = draft.sources.project.metadata;
  const listed = classifiers.flatMap((text) => /^Programming Language :: Python :: (3\.\d+)$/.exec(text)?.[1] ?? []);
  return allows(draft, python) && (listed.length > 0 ? listed.includes(python) : /<\s*=?\s*3/.test(requiresPython));
}

/** Those that are built for each Python, and that no known ebuild offers for this one. */
function laggingDependencies({ evaluation, eapi = LATEST_EAPI }: Analysis, context: Context, python: string): string[] {
  const atoms = DEPENDENCY_VARIABLES.flatMap((name) =>
    leavesOf(parseDependencySpec(evaluation.metadata[name].text, name, eapi).nodes),
  )
    .flatMap(({ node }) => (node.type === "atom" ? node.atom : []))
    .filter(({ useDependencies }) =>
      useDependencies.some(({ flag }) => /^python_(?:targets|single_target)_/.test(flag)),
    );
  const lagging = atoms.filter(
    (atom) =>
      !context.repository
        .ebuildsOf(atom.category, atom.name)
        .findLast(
          (ebuild) =>
            matchesVersion(atom, ebuild.version) &&
            context.tree.flagsOf(ebuild)?.some((flag) => flag.endsWith(`_${implementationOf(python)}`)),
        ),
  );
  return [...new Set(lagging.map(qualifiedNameOf))];
}

/** Words for other implementations, such as `pypy3_11`, stay unless their version is dropped. */
function compatEdits(ebuild: Analysis, context: Context, pythons: readonly string[]): SpanEdit[] | undefined {
  const { syntax, evaluation, source } = ebuild;
  const [assignment, ...others] = syntax.assignmentsOf(VARIABLE);
  const value = assignment?.node?.value;
  if (!value || value.type === "Word" || others.length > 0) return undefined;
  const dropped = pythonsOfEbuild(ebuild, context).filter((python) => !pythons.includes(python));
  const isDropped = (name: string) =>
    pythonsIn([name.replace(/^pypy/, "python").replace(/t$/, "")], "").some((python) => dropped.includes(python));
  const ordered = pythonsIn(pythons.map(implementationOf), "");
  let range: string | undefined = pythonCompatText(context.repository.dialect, ordered, context.eclasses.pythons);
  return matchesIn(source.text, /[^\s()]+/g, value).flatMap(({ text, ...span }) => {
    const names = evaluation.expand(text).map((name) => name.text);
    const rest = names.filter((name) => !CPYTHON.test(name) && !isDropped(name));
    if (rest.length === names.length) return [];
    const takesRange = range !== undefined && names.some((name) => CPYTHON.test(name));
    const words = takesRange ? [range, ...rest] : rest;
    if (takesRange) range = undefined;
    return words.length > 0 ? replace(span, words.join(" ")) : removeWord(source.text, span);
  });
}
