import { join } from "node:path";
import { metadataOf } from "../../server/src/analysis/metadata";
import { groupBy } from "../../server/src/base/lists";
import { parseAtom } from "../../server/src/pms/atom";
import { matchesAtom } from "../../server/src/pms/atom-matching";
import { DEPENDENCY_VARIABLES } from "../../server/src/pms/dependency-spec";
import { parseCpv, qualifiedNameOf } from "../../server/src/pms/identity";
import { wordsOf } from "../../server/src/repository/line-files";
import { cpvOfPath, ebuildsOf, openWorkspace } from "../peers/checkouts";
import { askPortage } from "./portage";
import { judge, type Session } from "./session";
import { madeUpVersion } from "./versions";

const MADE_UP_ATOMS = 500;
const MADE_UP_CANDIDATES = 200;

type Pair = readonly [atom: string, cpv: string, slot: string];

/** Blockers and USE dependencies play no part in matching a version, so they are taken off. */
export async function compareAtoms(session: Session): Promise<void> {
  const pairs = [...realPairs(session), ...madeUpPairs(session)];
  const theirs = await askPortage<boolean[]>("matches", pairs);
  const verdicts = pairs.map(([text, cpv, slot], index) => {
    const [{ atom }, identity] = [parseAtom(text), parseCpv(cpv)];
    const ours = atom && identity && matchesAtom(atom, { ...identity, slot });
    return judge(`${text} on ${cpv}:${slot}`, String(ours), String(theirs[index]));
  });
  session.report(`Pairs that match as in Portage, where ${theirs.filter(Boolean).length} match`, verdicts);
}

/** Each dependency against the repository's versions of its package, and against versions around its own. */
function realPairs(session: Session): Pair[] {
  const [root, workspace] = [session.need("repository"), openWorkspace(session.options.master)];
  const ebuilds = session.draw(ebuildsOf(root)).flatMap((ebuild) => {
    const values = metadataOf(workspace, join(root, ebuild))?.values;
    return values?.SLOT ? { cpv: cpvOfPath(ebuild), folder: ebuild.split("/", 2).join("/"), values } : [];
  });
  const byPackage = groupBy(ebuilds, ({ folder }) => folder);
  const words = ebuilds.flatMap(({ values }) => DEPENDENCY_VARIABLES.flatMap((key) => wordsOf(values[key])));
  const texts = new Set(words.filter((word) => word.includes("/")).map((word) => word.replace(/^!+|\[.*/g, "")));
  return [...texts].flatMap((text) => {
    const { atom } = parseAtom(text);
    if (!atom) throw new Error(`${text} is not read as an atom.`);
    const [name, base] = [qualifiedNameOf(atom), atom.version?.base ?? "1"];
    const near = [base, `${base}-r1`, `${base}_p1`, `${base}_rc1`, "0", "99999999"];
    return [
      ...(byPackage.get(name) ?? []).map(({ cpv, values }): Pair => [text, cpv, values.SLOT]),
      ...near.map((version): Pair => [
        text,
        `${name}-${version}`,
        session.pick([atom.slot ?? "0", "0/1"], text + version),
      ]),
    ];
  });
}

function madeUpPairs(session: Session): Pair[] {
  const indexes = (length: number) => Array.from({ length }, (_, index) => String(index));
  const candidates = indexes(MADE_UP_CANDIDATES).map(
    (name) => [`test/one-${madeUpVersion(session, name)}`, session.pick(["0", "1", "1/2"], `slot ${name}`)] as const,
  );
  return session.draw(indexes(MADE_UP_ATOMS)).flatMap((name) => {
    const form = session.pick(["<%", "<=%", "=%", "=%*", "~%", ">=%", ">%"], `operator ${name}`);
    const version = madeUpVersion(session, name).replace(form === "~%" ? /-r\d+$/ : /$/, "");
    const atom =
      form.replace("%", `test/one-${version}`) + session.pick(["", "", ":1", ":1/2", ":0=", ":*"], `atom ${name}`);
    return candidates.map((candidate): Pair => [atom, ...candidate]);
  });
}
