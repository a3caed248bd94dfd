import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import { isSettled, wordAround } from "../../shell/words";

const FILESDIR = "${FILESDIR}";

/** For each mention of FILESDIR, the paths below it that the word gives. Undefined where that may be anything. */
const mentionedPaths = memoize(({ syntax, evaluation }: Analysis): (string | undefined)[] => {
  return syntax.references.flatMap(({ name, node }) => {
    if (name !== "FILESDIR") return [];
    const word = wordAround(syntax, node);
    if (!word || !isSettled(syntax, word)) return undefined;
    return evaluation.expand(word.text).map(({ text }) => {
      const path = text.startsWith(`${FILESDIR}/`) ? text.slice(FILESDIR.length).replace(/^\/+|\/+$/g, "") : "";
      return path === "" || /\s/.test(path) ? undefined : path;
    });
  });
});

/** `name` is relative to `files/`. A folder that is named stands for all that it holds. */
export function certainlyUses(analysis: Analysis, name: string): boolean {
  return mentionedPaths(analysis).some((path) => path === name || name.startsWith(`${path}/`));
}

export function mayUse(analysis: Analysis, name: string): boolean {
  const { evaluation, source } = analysis;
  // An eclass may be given only the name, as in SITEFILE.
  if (!evaluation.isComplete || source.text.includes(baseName(name))) return true;
  return mentionedPaths(analysis).some((path) => {
    const [start = "", ...rest] = path?.split(new RegExp(`[*?[(${UNKNOWN_MARK}]`)) ?? [];
    return path === undefined || (rest.length > 0 ? name.startsWith(start) : `${name}/`.startsWith(`${path}/`));
  });
}
