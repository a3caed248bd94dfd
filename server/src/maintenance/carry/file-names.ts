import type { Analysis } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import type { Span } from "../../base/source-file";
import { replace } from "../../changes/edits";
import type { Carrying } from "./carrier";

/** `${FILESDIR}/${P}-fix.patch` would name another file after a bump, so the old version is written out. */
export function keepFileNames(bump: Carrying): void {
  const { old, fresh, workspace } = bump;
  const fileOf = ({ evaluation }: Analysis, word: string): string | undefined => {
    const [path] = evaluation.expand(word.replaceAll('"', ""));
    return path?.isKnown ? path.text.replace("${FILESDIR}", "files") : undefined;
  };
  const exists = (file: string) => workspace.host.files.stat(joinPath(parentOf(old.ebuild.source.path), file));
  // An edit moves only the words after it.
  for (const word of wordsNamingFiles(fresh.ebuild.source.text).reverse()) {
    const [before, after] = [fileOf(old.ebuild, word.text), fileOf(fresh.ebuild, word.text)];
    if (before === undefined || after === undefined || !exists(before) || exists(after)) continue;
    const pinned = withOldValues(word.text, old.ebuild, fresh.ebuild);
    bump.edit(fileOf(fresh.ebuild, pinned) === before ? [replace(word, pinned)] : undefined, {
      cause: `The new ebuild needs ${after}, which does not exist.`,
      effect: `It now names ${before}.`,
      at: "FILESDIR",
    });
  }
}

function wordsNamingFiles(text: string): (Span & { text: string })[] {
  return [...text.matchAll(/^(?:[^#\n]|(?<=\S)#)*/gm)].flatMap(({ 0: code, index: start }) =>
    [...code.matchAll(/\$\{?FILESDIR\b[^\s;)|&<>]*/g)].map(({ 0: word, index }) => ({
      text: word,
      pos: start + index,
      end: start + index + word.length,
    })),
  );
}

function withOldValues(word: string, old: Analysis, fresh: Analysis): string {
  const { name = "" } = old.identity ?? {};
  return word.replace(/\$\{[^{}]+\}|\$\w+/g, (expansion) => {
    const [before, after] = [old, fresh].map(({ evaluation }) => evaluation.expand(expansion)[0]?.text);
    if (before === undefined || before === after || !/^[\w.+-]+$/.test(before)) return expansion;
    return before.startsWith(`${name}-`) ? `\${PN}${before.slice(name.length)}` : before;
  });
}
