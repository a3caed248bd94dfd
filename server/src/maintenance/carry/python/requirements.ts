import { qualifiedNameOf } from "../../../pms/identity";
import { withoutDefault } from "../../../pms/names";
import { homeFor } from "../../../upstream/pypi/dependencies/links";
import type { Draft } from "../../../upstream/pypi/ebuild/draft";
import type { Need, Role } from "../../../upstream/pypi/ebuild/needs";
import { normalizeName } from "../../../upstream/pypi/python/names";
import type { Carrying } from "../carrier";
import { headsAround, writtenAtomsOf, type WrittenAtom } from "../dependency-list";
import { addRequirement, changeBounds, dropRequirement } from "./requirement-edits";
import { pythonReleasesOf, pythonsOfEbuild } from "./releases";
import { spelled, type Comparison, type Requirement } from "./requirement";

/** Carries each requirement that upstream added, dropped or bounded anew, as far as the ebuild packages it. */
export async function carryRequirements(bump: Carrying): Promise<void> {
  const releases = await pythonReleasesOf(bump);
  if (!releases?.before) return;
  const { context, before, after } = releases;
  const isKnown = [before, after].every(({ sources }) => sources.project.metadata.requirements);
  if (!isKnown) {
    const scripts = [before, after].map(({ sources }) => sources.project.tree.read("setup.py"));
    if (scripts[0] !== scripts[1])
      bump.ask(`${after.sources.name} computes its requirements when it is built; compare them by hand.`, "RDEPEND");
  }
  const own = pythonsOfEbuild(bump.fresh.ebuild, context);
  const pythons = own.length > 0 ? own : after.pythons;
  const flags = bump.fresh.ebuild.evaluation.metadata.IUSE.words.map(({ text }) => withoutDefault(text));
  const byKey = new Map<string, Requirement>();
  for (const side of ["before", "after"] as const) {
    for (const { need, extra } of listedNeeds({ before, after }[side], pythons)) {
      const { name, role } = need;
      if (role === "runtime" && !isKnown) continue;
      const key = `${role} ${extra} ${name}`;
      const flag = flags.find((each) => normalizeName(each) === (role === "test" ? "test" : extra));
      const known = byKey.get(key) ?? { name, role, extra, flag, home: homeFor(context, name), before: [], after: [] };
      byKey.set(key, { ...known, [side]: [...known[side], need] });
    }
  }
  const requirements = [...byKey.values()];
  const comparison: Comparison = {
    bump,
    context,
    pythons,
    requirements,
    atomsOf: (requirement) =>
      writtenAtomsOf(bump.fresh.ebuild).filter(
        (written) => isNamed(written, requirement) && requirementOf(written, requirements) === requirement,
      ),
  };
  const changed = requirements.filter(({ before, after }) => spelled(before, pythons) !== spelled(after, pythons));
  // Additions come first, so that a list whose only atom is replaced keeps its place.
  for (const each of changed.filter(({ before }) => before.length === 0)) addRequirement(comparison, each);
  for (const each of changed.filter(({ before }) => before.length > 0)) {
    (each.after.length > 0 ? changeBounds : dropRequirement)(comparison, each);
  }
}

function listedNeeds({ needs, extras }: Draft, pythons: readonly string[]): { need: Need; extra: string }[] {
  return needs
    .filter((need) => !need.isImplied && need.pythons.some((python) => pythons.includes(python)))
    .map((need) => {
      const [first = "", ...conditions] = need.conditions;
      return extras.includes(first) ? { need: { ...need, conditions }, extra: first } : { need, extra: "" };
    });
}

function isNamed({ atom }: WrittenAtom, { name, home }: Requirement): boolean {
  // Without the master, the category and the spelling of a package are not known.
  return (
    qualifiedNameOf(atom) === qualifiedNameOf(home) || (home.ebuilds.length === 0 && normalizeName(atom.name) === name)
  );
}

/** The requirement that an atom most likely stands for. */
function requirementOf(written: WrittenAtom, requirements: readonly Requirement[]): Requirement | undefined {
  const heads = headsAround(written);
  const role: Role =
    heads.includes("test?") || /TEST/.test(written.parent.variable)
      ? "test"
      : /^BDEP/.test(written.parent.variable)
        ? "build"
        : "runtime";
  const named = requirements.filter(
    (each) => (each.before.length > 0 || (each.extra === "" && heads.length === 0)) && isNamed(written, each),
  );
  const ofRole = named.filter((each) => each.role === role);
  return (
    ofRole.find(({ flag }) => flag !== undefined && heads.includes(`${flag}?`)) ??
    ofRole.find(({ extra }) => extra === "") ??
    ofRole.find(({ flag }) => flag === undefined)
  );
}
