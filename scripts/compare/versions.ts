import { identityFromPath } from "../../server/src/pms/identity";
import { compareVersions, parseVersion } from "../../server/src/pms/version";
import { ebuildsOf } from "../peers/checkouts";
import { askPortage } from "./portage";
import type { Session, Verdict } from "./session";

const MADE_UP_VERSIONS = 1000;

/** From so few parts that many differ only in a zero, a suffix or a revision. */
export function madeUpVersion({ pick }: Session, name: string): string {
  const number = (place: string) => pick(["0", "1", "2", "01", "10", "010", "00"], `${name} ${place}`);
  const suffix = (place: string) =>
    pick(["", "", "", "_alpha", "_beta1", "_pre", "_pre0", "_rc2", "_p", "_p1", "_p01"], `${name} ${place}`);
  const numbers = ["major", "minor", "micro"].slice(0, pick([1, 2, 2, 3], name)).map(number);
  const letter = pick(["", "", "", "a", "z"], `${name} letter`);
  return (
    numbers.join(".") +
    letter +
    suffix("first") +
    suffix("second") +
    pick(["", "", "-r0", "-r1", "-r01"], `${name} revision`)
  );
}

/** Each version against every other. */
export async function compareVersionOrder(session: Session): Promise<void> {
  const real = ebuildsOf(session.need("repository")).flatMap((ebuild) => identityFromPath(ebuild)?.version.text ?? []);
  const madeUp = Array.from({ length: MADE_UP_VERSIONS }, (_, index) => madeUpVersion(session, String(index)));
  const texts = session.draw([...new Set([...real, ...madeUp])]);
  const ranks = await askPortage<number[]>("order", texts);
  const ranked = texts.map((name, index) => ({ name, version: parseVersion(name), rank: ranks[index] ?? NaN }));
  const verdicts = ranked.map(({ name, version, rank }): Verdict => {
    if (!version) return { kind: "different", name, detail: "it is not read as a version" };
    const other = ranked.find(
      (each) => each.version && compareVersions(version, each.version) !== Math.sign(rank - each.rank),
    );
    return other ? { kind: "different", name, detail: `against ${other.name}` } : { kind: "same", name };
  });
  session.report("Versions that sort as in Portage", verdicts);
}
