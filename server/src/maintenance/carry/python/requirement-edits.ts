import type { Analysis } from "../../../analysis/model";
import type { SpanEdit } from "../../../base/source-file";
import { replace } from "../../../changes/edits";
import { identityFromPath, qualifiedNameOf } from "../../../pms/identity";
import { isLive, type Version } from "../../../pms/version";
import { indented } from "../../../upstream/drafting/layout";
import { boundsOf, dependencyLines, type Bound } from "../../../upstream/pypi/dependencies/atoms";
import { fits, linkToNothing, linkToTree } from "../../../upstream/pypi/dependencies/links";
import { placeOf, type Need } from "../../../upstream/pypi/ebuild/needs";
import { isPytestPlugin } from "../../../upstream/pypi/python/tests/plugins";
import { implementationOf } from "../../../upstream/pypi/tree/eclass-support";
import {
  addToVariable,
  block,
  dependencyListsOf,
  headsAround,
  insertBeside,
  insertSorted,
  isList,
  removeItem,
  writtenAtomsFor,
  writtenAtomsOf,
} from "../dependency-list";
import type { WrittenAtom, WrittenList } from "../dependency-list";
import { boundOfAtom, isSameBound, kindOf, mergeBounds, type BoundKind } from "./bounds";
import { spelled, subjectOf, type Comparison, type Requirement } from "./requirement";

export function addRequirement(comparison: Comparison, requirement: Requirement): void {
  const { bump, context, pythons } = comparison;
  const { name, role, extra, flag, home, after } = requirement;
  const { ebuild } = bump.fresh;
  if (role === "test" ? !runsTests(ebuild) : extra !== "" && flag === undefined) return;
  const at = placeOf(role);
  const cause = `Upstream added ${subjectOf(requirement)}: ${spelled(after, pythons)}.`;
  if (isDependedOn(ebuild, requirement)) {
    // It may have been there for an extra, with that extra's bounds.
    const earlier = comparison.requirements.find(
      (each) => each.name === name && each.role === role && each.before.length > 0,
    );
    const before = earlier?.before ?? unbounded(after);
    const isBoundAnew =
      spelled(before, pythons) !== spelled(after, pythons) && comparison.atomsOf(requirement).length > 0;
    return isBoundAnew ? changeBounds(comparison, requirement, before) : undefined;
  }

  const links = after.map((given) => {
    const need = withFollowedClauses(comparison, given);
    return linkToTree(context, need, home) ?? linkToNothing(need, home, undefined);
  });
  const isGentoo = context.repository.dialect.name === "gentoo";
  const lines = dependencyLines(links, pythons, isGentoo ? (python) => python : implementationOf);
  const isPlugin = role === "test" && isPytestPlugin(name) && ebuild.syntax.assignmentsOf("EPYTEST_PLUGINS").length > 0;
  if (isPlugin) return bump.ask(`${cause} Add it to EPYTEST_PLUGINS if the tests need it.`, "EPYTEST_PLUGINS");
  const isPackaged = packagedVersionsOf(comparison, requirement).length > 0;
  if (role === "test" && !isPackaged)
    return bump.ask(`${cause} It is not packaged; see whether the tests need it.`, at);
  const edit = ebuild.evaluation.variable("PYTHON_COMPAT") && additionOf(ebuild, requirement, lines);
  if (!bump.edit(edit, { cause, effect: `${at} has ${qualifiedNameOf(home)} now.`, at })) return;
  checkProvider(comparison, requirement);
  for (const link of links) {
    const lacking = pythons.filter(
      (python) =>
        link.need.pythons.includes(python) &&
        link.pythons?.includes(python) === false &&
        context.eclasses.pythons.includes(python),
    );
    if (lacking.length > 0)
      bump.ask(`${qualifiedNameOf(home)} lacks Python ${lacking.join(" and ")}.`, "PYTHON_COMPAT");
    for (const doubt of link.doubts) bump.ask(`For ${name}: ${doubt}.`, qualifiedNameOf(home));
  }
}

export function dropRequirement(comparison: Comparison, requirement: Requirement): void {
  const { bump, requirements, atomsOf } = comparison;
  const { name, role, extra } = requirement;
  const others = requirements.filter((each) => each.name === name && each.role === role && each.after.length > 0);
  const [first] = atomsOf(requirement);
  if (!first) return noteUnnamed(comparison, requirement, `Upstream dropped ${subjectOf(requirement)}.`);
  const flags = headsAround(first);
  const isStillMeant = others.some((each) =>
    each.extra === ""
      ? flags.length === 0
      : flags.length > 0
        ? each.flag === undefined || flags.includes(`${each.flag}?`)
        : extra !== "",
  );
  if (isStillMeant) return;
  const moved = others.find((each) => each.extra !== "");
  const cause = moved
    ? `Upstream moved ${subjectOf(requirement)} to the extra ${moved.extra}.`
    : `Upstream dropped ${subjectOf(requirement)}.`;
  for (let [atom] = atomsOf(requirement); atom; [atom] = atomsOf(requirement)) {
    const at = atom.parent.variable;
    const edits = headsAround(atom).includes("||") ? undefined : removeItem(bump.fresh.ebuild, atom);
    if (!bump.edit(edits, { cause, effect: `${at} loses ${qualifiedNameOf(atom.atom)}.`, at })) return;
  }
}

export function changeBounds(comparison: Comparison, requirement: Requirement, before = requirement.before): void {
  const { bump, pythons, atomsOf } = comparison;
  const { after } = requirement;
  const cause = `Upstream changed ${subjectOf(requirement)} from ${spelled(before, pythons)} to ${spelled(after, pythons)}.`;
  const atoms = atomsOf(requirement);
  const [first] = atoms;
  if (!first) return noteUnnamed(comparison, requirement, cause);
  const at = first.parent.variable;
  const report = { cause, effect: `${at} follows it.`, at };
  const [old, fresh] = [before, after].map((needs) => soleBoundsOf(comparison, requirement, needs));
  if (!old || !fresh || atoms.some(({ parent }) => parent !== first.parent)) return void bump.edit(undefined, report);

  const versions = packagedVersionsOf(comparison, requirement);
  const written = atoms.map(({ atom }) => boundOfAtom(atom));
  const merged = mergeBounds({
    before: old,
    after: fresh,
    written,
    follows: (kind) => follows(comparison, kind),
    matters: ({ version }) =>
      after.some((need) => versions.some((each) => !fits(each, { ...need, clauses: [{ operator: ">=", version }] }))),
  });
  const isSame =
    merged.length === written.length && merged.every((bound) => written.some((each) => isSameBound(each, bound)));
  if (!isSame)
    bump.edit(
      atoms.some(({ isComputed }) => isComputed) ? undefined : boundEdits(bump.fresh.ebuild, atoms, merged),
      report,
    );
  const isSameScope = spelled(unbounded(before), pythons) === spelled(unbounded(after), pythons);
  if (!isSameScope) bump.ask(`${cause} Check its extras and its Pythons in ${at}.`, first.text);
  else if (isSame && !first.isComputed)
    bump.note(`${cause} ${at} keeps ${atoms.map(({ atom }) => atom.text).join(" ")}.`);
  checkProvider(comparison, requirement);
}

function unbounded(needs: readonly Need[]): Need[] {
  return needs.map((need) => ({ ...need, clauses: [] }));
}

/** Extras and tests that the ebuild does not package are no news. */
function noteUnnamed({ bump }: Comparison, { role, extra }: Requirement, cause: string): void {
  if (role === "runtime" && extra === "") bump.note(`${cause} The ebuild does not name it.`);
}

function runsTests({ evaluation: { metadata } }: Analysis): boolean {
  const isRestricted = /(?:^|\s)test(?!\S|\s+\))/.test(metadata.RESTRICT.text);
  return !isRestricted && metadata.IUSE.words.some(({ text }) => text === "test");
}

/** Through an eclass too. What is needed at run time is there for the tests. */
function isDependedOn(ebuild: Analysis, { role, flag, home }: Requirement): boolean {
  const name = qualifiedNameOf(home);
  const { RDEPEND, BDEPEND, DEPEND, PDEPEND } = ebuild.evaluation.metadata;
  const values =
    role === "runtime" ? [RDEPEND, PDEPEND] : role === "build" ? [BDEPEND, DEPEND] : [BDEPEND, DEPEND, RDEPEND];
  const isNamed = values.some(({ words }) =>
    words.some(({ text }) => text.replace(/^[<>=~]+|(?:-\d[^:[]*)?(?:[:[].*)?$/g, "") === name),
  );
  const written = writtenAtomsFor(ebuild, home);
  const isAlways = (atom: WrittenAtom) => headsAround(atom).every((head) => head === "||" || head === `${flag}?`);
  return isNamed && (written.length === 0 || written.some(isAlways));
}

function additionOf(
  ebuild: Analysis,
  { role, flag, home }: Requirement,
  given: readonly string[],
): SpanEdit | undefined {
  const { text } = ebuild.source;
  const variable = placeOf(role);
  const isSingle = ebuild.evaluation.eclasses.some(({ name }) => name === "python-single-r1");
  const needsGenerator = isSingle && given.some((line) => /^[^\t]*PYTHON_USEDEP/.test(line));
  const values = dependencyListsOf(ebuild);
  const groupIn = (list: WrittenList | undefined, kind: WrittenList["kind"], head: string) =>
    list?.items.filter(isList).find((item) => item.kind === kind && item.head === head);
  const own = values.filter((list) => list.variable === variable);
  const candidates = role === "test" ? [...own, ...values] : own;
  const group =
    flag === undefined ? undefined : candidates.map((list) => groupIn(list, "group", `${flag}?`)).find(Boolean);
  const outer =
    group ?? own.find(({ items }) => items.some((item) => isList(item) || item.text.includes("/"))) ?? own[0];
  const generator = needsGenerator && (flag === undefined || group) ? groupIn(outer, "generator", "") : undefined;

  const wrapped = needsGenerator && !generator ? ["$(python_gen_cond_dep '", ...indented(given), "')"] : given;
  const lines = flag === undefined || group ? wrapped : [`${flag}? (`, ...indented(wrapped), ")"];
  const list = generator ?? outer;
  if (list) return insertSorted(text, list, qualifiedNameOf(home), lines);
  if (ebuild.syntax.assignmentsOf(variable).length > 0) return undefined;
  return addToVariable(ebuild, variable, block("", lines));
}

function boundEdits(ebuild: Analysis, atoms: readonly WrittenAtom[], bounds: readonly Bound[]): SpanEdit[] {
  const model = atoms.find(({ atom }) => !atom.blocker) ?? atoms[0];
  if (!model) return [];
  const texts = bounds.map(
    ({ operator, version }) =>
      `${operator}${qualifiedNameOf(model.atom)}${version && `-${version}`}${operator.startsWith("!") ? "" : model.suffix}`,
  );
  const further = texts.slice(atoms.length);
  return atoms.flatMap((atom, index) => {
    const text = texts[index];
    if (text === undefined) return removeItem(ebuild, atom);
    if (index < atoms.length - 1 || further.length === 0) return replace(atom, text);
    const insertion = insertBeside(ebuild.source.text, atom, "after", further);
    // A list on one line is written anew, with this atom in it.
    return insertion.pos < atom.end ? replace(atom, [text, ...further].join(" ")) : [replace(atom, text), insertion];
  });
}

/** Undefined when they differ from one Python to the next. */
function soleBoundsOf(comparison: Comparison, requirement: Requirement, needs: readonly Need[]): Bound[] | undefined {
  const versions = packagedVersionsOf(comparison, requirement);
  const [first, ...others] = needs.map((need) => boundsOf({ need, versions }));
  return others.every((bounds) => JSON.stringify(bounds) === JSON.stringify(first)) ? first : undefined;
}

/** True unless the old ebuild left out most of upstream's bounds of this kind. */
function follows(comparison: Comparison, kind: BoundKind): boolean {
  const old = writtenAtomsOf(comparison.bump.old.ebuild);
  const votes = comparison.requirements.flatMap((requirement) => {
    const { role, extra, home, before } = requirement;
    const atoms = old.filter(({ atom }) => qualifiedNameOf(atom) === qualifiedNameOf(home));
    if (role !== "runtime" || extra !== "" || atoms.length === 0) return [];
    const kinds = (soleBoundsOf(comparison, requirement, before) ?? []).map(kindOf);
    const written = atoms.map(({ atom }) => kindOf(boundOfAtom(atom)));
    // Whoever writes no floor writes no stricter bound either.
    if (kinds.includes(kind)) return written.includes(kind);
    return kinds.some(Boolean) && !written.some(Boolean) ? false : [];
  });
  return votes.filter(Boolean).length * 2 >= votes.length;
}

function withFollowedClauses(comparison: Comparison, need: Need): Need {
  const [floors, pins, caps] = (["floor", "pin", "cap"] as const).map((kind) => follows(comparison, kind));
  const clauses = need.clauses.flatMap((clause) => {
    const { operator, version } = clause;
    const floor = floors ? [{ operator: ">=", version: version.replace(/\.\*$/, "") }] : [];
    if (operator.startsWith(">")) return floors ? clause : [];
    if (operator.startsWith("==")) return pins ? clause : floor;
    return caps ? clause : operator === "~=" ? floor : [];
  });
  return { ...need, clauses };
}

/** With those that the same review adds. */
function packagedVersionsOf({ bump }: Comparison, { home }: Requirement): Version[] {
  const planned = bump.pending.flatMap(({ path, after }) => {
    const identity = after !== undefined && path.endsWith(".ebuild") ? identityFromPath(path) : undefined;
    return identity && qualifiedNameOf(identity) === qualifiedNameOf(home) ? identity.version : [];
  });
  return [...home.ebuilds.map(({ version }) => version), ...planned].filter((version) => !isLive(version));
}

function checkProvider(comparison: Comparison, requirement: Requirement): void {
  const { bump, pythons } = comparison;
  const versions = packagedVersionsOf(comparison, requirement);
  const isMet = requirement.after.every((need) => versions.some((version) => fits(version, need)));
  if (isMet || !bump.repository.isComplete) return;
  const name = qualifiedNameOf(requirement.home);
  const wanted = spelled(requirement.after, pythons);
  bump.ask(versions.length > 0 ? `No ebuild of ${name} fits upstream's ${wanted}.` : `${name} is not packaged.`, name);
}
