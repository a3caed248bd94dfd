import { joinPath } from "../../base/paths";
import type { Comparison } from "../../repository/git/comparison";
import { readAtomEntries } from "../../repository/profile-lists";
import { orShorter } from "./wording";

const MASKS = "profiles/package.mask";

/** For a commit that only adds entries to package.mask, or only removes some. */
export function maskSummary({ root, before, after, differences }: Comparison): string | undefined {
  if (!differences.every(({ path }) => path === MASKS || path.startsWith(`${MASKS}/`))) return undefined;
  const [was = [], is = []] = [before, after].map((side) => readAtomEntries(side, joinPath(root, MASKS)));
  const onlyIn = (entries: typeof was, others: typeof was) =>
    entries.filter(({ atom }) => !others.some((other) => other.atom.text === atom.text));
  const [added, removed] = [onlyIn(is, was), onlyIn(was, is)];
  const changed = [...added, ...removed];
  if (added.length > 0 === removed.length > 0 || changed.some(({ isRemoval }) => isRemoval)) return undefined;
  const action = added.length > 0 ? "mask" : "unmask";
  const purpose = added.length > 0 && added.every(({ reason }) => /\bRemoval\b/.test(reason)) ? " for removal" : "";
  const listing = `${action} ${changed.map(({ atom }) => atom.text).join(", ")}${purpose}`;
  return changed.length === 1 ? listing : orShorter(listing, `${action} ${changed.length} packages${purpose}`);
}
