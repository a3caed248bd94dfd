import { cpvOf, qualifiedNameOf } from "../../../pms/identity";
import type { Dialect } from "../../../repository/dialect";
import type { Note } from "../../drafting/notes";
import { minorOf } from "../tree/eclass-support";
import type { Link, LinkedDraft } from "./links";

/** Leaves each draft the Pythons that all its dependencies support, generated ones and cycles included. */
export function narrowPythons(drafts: readonly LinkedDraft[]): LinkedDraft[] {
  const lacks = ({ need, draft, pythons }: Link, python: string): boolean =>
    need.pythons.includes(python) && (draft ? current.get(cpvOf(draft)) : pythons)?.includes(python) === false;
  const current = new Map(drafts.map((draft) => [cpvOf(draft), draft.pythons]));
  narrowUntilSteady(drafts, current, ({ links }, before) => {
    const after = before.filter((python) => !links.some((link) => !link.isOptional && lacks(link, python)));
    return after.length === 0 ? before : after;
  });
  const narrowed = drafts.map((draft) => {
    const pythons = current.get(cpvOf(draft)) ?? [];
    const lags = (link: Link): boolean => pythons.some((python) => lacks(link, python));
    const links = draft.links.filter(
      (link) => link.need.pythons.some((python) => pythons.includes(python)) && !(link.isOptional && lags(link)),
    );
    const lagging = new Set(links.filter(lags).map(qualifiedNameOf));
    const message = `no Python suits both upstream and all of ${[...lagging].join(", ")}`;
    const notes: Note[] = lagging.size > 0 ? [{ place: "PYTHON_COMPAT", message }] : [];
    return { ...draft, pythons, links, notes: [...draft.notes, ...notes] };
  });
  const freeThreaded = narrowFreeThreaded(narrowed);
  return narrowed.map((draft) => ({ ...draft, freeThreaded: freeThreaded.get(cpvOf(draft)) ?? [] }));
}

/** These targets are a bonus, so a dependency of which nothing is known takes them away. */
function narrowFreeThreaded(drafts: readonly LinkedDraft[]): Map<string, readonly string[]> {
  const current = new Map(drafts.map((draft) => [cpvOf(draft), draft.freeThreaded]));
  const allows = ({ need, draft, hasTargets, freeThreaded }: Link, python: string): boolean | undefined =>
    !hasTargets ||
    !need.pythons.includes(python) ||
    (draft ? current.get(cpvOf(draft)) : freeThreaded)?.includes(python);
  narrowUntilSteady(drafts, current, ({ pythons, links }, before) =>
    before.filter((python) => pythons.includes(python) && links.every((link) => allows(link, python))),
  );
  return current;
}

function narrowUntilSteady(
  drafts: readonly LinkedDraft[],
  current: Map<string, readonly string[]>,
  narrow: (draft: LinkedDraft, before: readonly string[]) => readonly string[],
): void {
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const draft of drafts) {
      const before = current.get(cpvOf(draft)) ?? [];
      const after = narrow(draft, before);
      current.set(cpvOf(draft), after);
      hasChanged ||= after.length < before.length;
    }
  }
}

/** The words of PYTHON_COMPAT for `pythons`, out of all that are `supported`. */
export function pythonCompatText(dialect: Dialect, pythons: readonly string[], supported: readonly string[]): string {
  const minors = pythons.map(minorOf);
  const [first = 0, last = 0] = [minors[0], minors.at(-1)];
  const isUnbroken = last - first + 1 === minors.length;
  const [widest] = dialect.pythonCompatRanges;
  if (widest && isUnbroken && pythons.at(-1) === supported.at(-1))
    return pythons[0] === supported[0] ? widest : `python3_${first}+`;
  if (minors.length === 1) return `python3_${first}`;
  return `python3_{${isUnbroken && minors.length > 2 ? `${first}..${last}` : minors.join(",")}}`;
}
