import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { baseName, isInside, joinPath, parentOf } from "../../base/paths";
import { devmanualLink } from "../../pms/reference-links";
import type { Syntax } from "../../shell/syntax-model";
import { isSettled, wordAround } from "../../shell/words";
import { replace } from "../../changes/edits";
import type { Finding, Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { hasFunction } from "../source/queries";
import { closestName, didYouMean } from "../suggestions";
import { isReachable } from "./reachability";

const PREFIX = "${FILESDIR}/";

/** Commands for which a path is only text, or that are meant for a file that may be absent. */
const NOT_READING = /^(\[|test|echo|printf|e(infon?|log|warn|error|qawarn|begin)|die|has|nonfatal|basename|dirname)$/;

/** The word around a reference, if it names a file to be read: an argument, an input or an item of PATCHES. */
function wordThatReads(syntax: Syntax, reference: bash.SyntaxNode): bash.Word | undefined {
  const word = wordAround(syntax, reference);
  const owner = word && syntax.parentOf(word);
  if (owner?.type === "Command") {
    const name = owner.name?.text ?? "";
    return NOT_READING.test(name) || hasFunction(syntax, name) ? undefined : word;
  }
  const assignment = owner?.type === "ArrayValue" ? syntax.parentOf(owner) : undefined;
  const isListed = assignment?.type === "Assignment" && /^(PATCHES|DOCS|HTML_DOCS)$/.test(assignment.name);
  return isListed || (owner?.type === "Redirect" && owner.operator === "<") ? word : undefined;
}

function isUsed(analysis: Analysis, word: bash.Word, path: string, isGlobal: boolean): boolean {
  if (isReachable(analysis, word)) return true;
  // In global scope the evaluator knows which branch was taken.
  const patches = isGlobal ? analysis.evaluation.variable("PATCHES") : undefined;
  return patches?.items?.some(({ text }) => text === path) === true;
}

function findingOf(
  { workspace }: Analysis,
  word: bash.Word,
  directory: string,
  name: string,
  isOnly: boolean,
): Finding {
  const siblings = workspace.list(parentOf(joinPath(directory, name))).map((entry) => entry.name);
  // After a version bump, a patch named by ${P} is there under the old version.
  const withoutVersion = (text: string) => text.replace(/-\d[\w.]*(-r\d+)?(?=[-.])/, "");
  const meant =
    siblings.findLast((sibling) => withoutVersion(sibling) === withoutVersion(baseName(name))) ??
    closestName(baseName(name), siblings);
  const fixes = (): Fix[] => {
    const path = meant && name.slice(0, -baseName(name).length) + meant;
    if (!path || !isOnly || !/^[\w+./-]+$/.test(path)) return [];
    return offer(`Change to \`${meant}\``, [replace(word, `"${PREFIX}${path}"`)]);
  };
  return {
    span: word,
    message: `There is no \`files/${name}\`.${didYouMean(meant) || " Add the file, or remove this."}`,
    fixes,
  };
}

export const missingFilesdirFile: Rule = {
  code: "MissingFilesdirFile",
  severity: "error",
  needs: "evaluation",
  help:
    "The ebuild reads a patch or another file from `${FILESDIR}` that is not in the package's `files/` folder, so " +
    "the build will stop there. The usual cause is a name with `${P}` in it, which changes with a version bump.",
  fixHelp: "Uses the file of another version, or the file with the most similar name.",
  example: {
    given: { "app-misc/widget/files/widget-0.9-musl.patch": "⟨1 KiB of text⟩" },
    wrong: 'PATCHES=( "${FILESDIR}"/${P}-musl.patch )',
    right: 'PATCHES=( "${FILESDIR}"/${PN}-0.9-musl.patch )',
  },
  reference: devmanualLink("ebuild-maintenance/new-ebuild", "the-files-directory"),
  *ebuild(analysis) {
    const { syntax, workspace, repository, source, evaluation } = analysis;
    // An ebuild that was copied out of its repository has left its files behind.
    if (repository?.root !== parentOf(parentOf(parentOf(source.path)))) return;
    const directory = `${parentOf(source.path)}/files`;
    // An autogen's output may get its files from the autogen, or from another layer of the kit.
    if (
      repository.dialect.hasAutogens &&
      !workspace.host.files.stat(directory) &&
      !workspace.host.files.stat(source.path)
    )
      return;
    for (const { name, node, inFunction } of syntax.references) {
      const word = name === "FILESDIR" ? wordThatReads(syntax, node) : undefined;
      const paths = word ? evaluation.expand(word.text) : [];
      for (const { text, isKnown } of paths) {
        if (!word || !isKnown || !text.startsWith(PREFIX) || /[*?[(\s$]/.test(text.slice(PREFIX.length))) continue;
        const path = joinPath(directory, text.slice(PREFIX.length));
        if (!isInside(directory, path) || workspace.host.files.stat(path)) continue;
        if (!isSettled(syntax, word) || !isUsed(analysis, word, text, !inFunction)) continue;
        yield findingOf(analysis, word, directory, text.slice(PREFIX.length), paths.length === 1);
      }
    }
  },
};
