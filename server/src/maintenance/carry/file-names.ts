// `${FILESDIR}/${P}-fix.patch` names another file after a bump.
import { analyseFile } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import { encodeText, matchesIn, readSource, type Span } from "../../base/source-file";
import { replace } from "../../changes/edits";
import type { FileChange } from "../../changes/plan";
import type { Carrying } from "./carrier";

/** A word of the new ebuild that names a missing file, where the old ebuild found one. */
interface LostFile {
  readonly word: Span & { text: string };
  /** Below the package's folder. */
  readonly before: string;
  readonly after: string;
}

/** Writes the old version out, unless the maintainer keeps a copy of the file for each version. */
export function keepFileNames(bump: Carrying): void {
  const { old, fresh } = bump;
  // An edit moves only the words after it.
  for (const lost of lostFilesOf(bump).reverse()) {
    if (copyOf(bump, lost)) continue;
    const { word, before, after } = lost;
    const pinned = withOldValues(word.text, old.ebuild, fresh.ebuild);
    bump.edit(fileOf(fresh.ebuild, pinned) === before ? replace(word, pinned) : undefined, {
      cause: `The new ebuild needs ${after}, which does not exist.`,
      effect: `It now names ${before}.`,
      at: "FILESDIR",
    });
  }
}

/** The copies that the new ebuild needs as it stands. */
export function fileCopiesOf(bump: Carrying): FileChange[] {
  return [...new Map(lostFilesOf(bump).map((lost) => [lost.after, copyOf(bump, lost)])).values()].flatMap(
    (copy) => copy ?? [],
  );
}

function lostFilesOf({ old, fresh }: Carrying): LostFile[] {
  return wordsNamingFiles(fresh.ebuild.source.text).flatMap((word) => {
    const [before, after] = [fileOf(old.ebuild, word.text), fileOf(fresh.ebuild, word.text)];
    const isLost = before && after && exists(old.ebuild, before) && !exists(old.ebuild, after);
    return isLost ? { word, before, after } : [];
  });
}

function copyOf({ workspace, repository, old }: Carrying, { word, before, after }: LostFile): FileChange | undefined {
  const { category = "", name = "" } = old.ebuild.identity ?? {};
  const isHabit = repository.own.ebuildsOf(category, name).some(({ path }) => {
    const sibling = analyseFile(workspace, path);
    const own = sibling && fileOf(sibling, word.text);
    return own && own !== before && exists(old.ebuild, own);
  });
  const path = pathOf(old.ebuild, before);
  const text = isHabit ? readSource(workspace.host.files, path)?.text : undefined;
  // A plan holds clean text, and a patch has to keep its bytes.
  if (text === undefined || Buffer.compare(encodeText(text), workspace.host.files.read(path) ?? Buffer.of()) !== 0)
    return undefined;
  return { path: pathOf(old.ebuild, after), before: undefined, after: text, origin: { path, text } };
}

function fileOf({ evaluation }: Analysis, word: string): string | undefined {
  const [path] = evaluation.expand(word.replaceAll('"', ""));
  return path?.isKnown ? path.text.replace("${FILESDIR}", "files") : undefined;
}

function pathOf({ source }: Analysis, file: string): string {
  return joinPath(parentOf(source.path), file);
}

function exists(ebuild: Analysis, file: string): boolean {
  return ebuild.workspace.host.files.stat(pathOf(ebuild, file)) !== undefined;
}

function wordsNamingFiles(text: string): (Span & { text: string })[] {
  const code = matchesIn(text, /^(?:[^#\n]|(?<=\S)#)*/gm);
  return code.flatMap((line) => matchesIn(text, /\$\{?FILESDIR\b[^\s;)|&<>]*/g, line));
}

function withOldValues(word: string, old: Analysis, fresh: Analysis): string {
  const { name = "" } = old.identity ?? {};
  return word.replace(/\$\{[^{}]+\}|\$\w+/g, (expansion) => {
    const [before, after] = [old, fresh].map(({ evaluation }) => evaluation.expand(expansion)[0]?.text);
    if (before === undefined || before === after || !/^[\w.+-]+$/.test(before)) return expansion;
    return before.startsWith(`${name}-`) ? `\${PN}${before.slice(name.length)}` : before;
  });
}
