import { parseAtom, type Atom } from "../../pms/atom";
import { qualifiedNameOf } from "../../pms/identity";
import type { AtomEntry } from "../../repository/catalog";
import type { Repository } from "../../repository/repository";

const MENTION = /(?<![\w/.-])(?:>=)?\w[\w+.-]*\/\w[\w+.-]*(?::[\w.+-]+)?(?![\w/])/g;

/** What stands right before a successor's name. */
const RECOMMENDATION =
  /\b(?:(?:replaced|superseded|obsoleted) (?:by|with)|(?:switch|migrate|move|moved|port|renamed?) to|merged into|depend(?:ency)? on|in favou?r of|(?:successor|replacement)(?: is|:)|use) $/i;

/** Advice against it, or advice to upstream, which no edit of the ebuild can follow. */
const NOT_FOR_THE_EBUILD = /\b(?:not|never|don't|upstreams? to) (?:\w+ ){1,2}$/i;

/** The packages that the comment on an entry of package.deprecated says to depend on instead. */
export function successorsOf(repository: Repository, entry: AtomEntry): Atom[] {
  const comment = entry.reason.replace(/\s+/g, " ");
  const mentions = [...comment.matchAll(MENTION)].flatMap(({ 0: word, index }) => {
    const { atom } = parseAtom(word.replace(/\.+$/, ""));
    if (!atom || !isCategory(repository, atom) || isDeprecated(repository, atom)) return [];
    return { atom, before: comment.slice(0, index) };
  });
  const isOnlyAlternative = mentions.length === 1 && /\binstead\b/i.test(comment);
  const successors = mentions.filter(
    ({ before }) => (isOnlyAlternative || RECOMMENDATION.test(before)) && !NOT_FOR_THE_EBUILD.test(before),
  );
  return [...new Map(successors.map(({ atom }) => [atom.text, atom])).values()];
}

function isCategory(repository: Repository, { category }: Atom): boolean {
  return repository.declaredCategories().has(category) || repository.categories().includes(category);
}

/** Without a slot or version, the name of a package that is deprecated in part says nothing of what to take. */
function isDeprecated(repository: Repository, atom: Atom): boolean {
  const entries = repository.deprecatedPackages().get(qualifiedNameOf(atom)) ?? [];
  return entries.some(({ atom: { slot, version } }) =>
    atom.slot === undefined ? !(atom.version && version) : !version && (slot === undefined || slot === atom.slot),
  );
}

/** What to write for `old`, up to its USE dependencies. Versions and slots of one package mean nothing for another. */
export function successorText(old: Atom, successor: Atom): string {
  const isVirtualOfOld = successor.category === "virtual" && successor.name === old.name;
  const name = qualifiedNameOf(successor);
  const bound = successor.version || !isVirtualOfOld ? successor : old;
  const versioned = bound.version
    ? `${bound.operator ?? ""}${name}-${bound.version.text}${bound.isVersionPrefix ? "*" : ""}`
    : name;
  const operator = old.slotOperator === "*" && successor.slot !== undefined ? "" : (old.slotOperator ?? "");
  const slot = (successor.slot ?? "") + operator;
  return slot === "" ? versioned : `${versioned}:${slot}`;
}
