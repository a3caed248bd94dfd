import type { Context } from "../../../upstream/pypi/context";
import type { Need, Role } from "../../../upstream/pypi/ebuild/needs";
import { plainLine } from "../../../upstream/drafting/notes";
import type { Home } from "../../../upstream/pypi/tree/package-tree";
import type { Carrying } from "../carrier";
import type { WrittenAtom } from "../dependency-list";

/** One project in one of upstream's lists, in both releases. */
export interface Requirement {
  readonly name: string;
  readonly role: Role;
  /** Empty unless it is only for an extra. */
  readonly extra: string;
  /** The ebuild's USE flag for that extra, or for the tests. */
  readonly flag: string | undefined;
  readonly home: Home;
  /** Several when markers give each Python its own bounds; none in a release that does not list it. */
  readonly before: readonly Need[];
  readonly after: readonly Need[];
}

export interface Comparison {
  readonly bump: Carrying;
  readonly context: Context;
  /** Those of the new ebuild. */
  readonly pythons: readonly string[];
  readonly requirements: readonly Requirement[];
  /** The atoms that were written for it, in the ebuild as it is now. */
  atomsOf(requirement: Requirement): WrittenAtom[];
}

/** The same in every release, whatever the spaces and the order of its clauses. */
export function spelled(needs: readonly Need[], pythons: readonly string[]): string {
  const texts = needs.map((need) => {
    const clauses = need.clauses
      .map(({ operator, version }) => operator + version)
      .sort()
      .reverse();
    const own = pythons.filter((python) => need.pythons.includes(python));
    const limit = own.length < pythons.length ? ` on Python ${own.join(", ")}` : "";
    return `${need.name}${need.extras.length > 0 ? `[${need.extras.join()}]` : ""}${clauses.join()}${limit}`;
  });
  return plainLine([...new Set(texts)].sort().join(" and "));
}

/** Such as "the build requirement cython". */
export function subjectOf({ name, role, extra }: Requirement): string {
  return `the ${role === "runtime" ? "" : `${role} `}requirement ${name}${extra && ` of the extra ${extra}`}`;
}
