import { diffArrays } from "diff";
import type { Analysis } from "../../analysis/model";
import { matchesIn, type SpanEdit } from "../../base/source-file";
import { removeWord, replace } from "../../changes/edits";
import type { SourceTree } from "../../distfiles/source-tree";
import { licenseOf, licenseTableOf, type LicenseTable } from "../../upstream/drafting/license";
import { quoted } from "../../upstream/drafting/notes";
import { readToml, tableAt, textOf } from "../../upstream/loose-data";
import { isElpaProject } from "../../upstream/elpa/upstream";
import { readProject } from "../../upstream/pypi/python/project";
import type { Carrying, Sources } from "./carrier";

const LICENSE_FILE = /^(?:LICEN[CS]E|COPYING)[^/]*$/i;
/** A new address or a mended typo changes fewer. */
const MAX_WORDS_OF_SAME_LICENSE = 30;
const GNU_TITLE = /^\W*GNU (AFFERO |LESSER |LIBRARY )?GENERAL PUBLIC LICENSE\W+Version (\d(?:\.\d)?)/i;

interface Licensing {
  /** As a value of LICENSE; empty when it is not known. */
  readonly value: string;
  /** What a person has to check of it. */
  readonly doubt: string | undefined;
  /** The text of each licence file, by name. */
  readonly files: ReadonlyMap<string, string>;
}

export async function carryLicense(bump: Carrying): Promise<void> {
  // Its libraries say more than its licence file, and its own carrier reads them.
  if (bump.projects.some((project) => isElpaProject(project) && project.fetched)) return;
  const { old, fresh, ask } = bump;
  const table = licenseTableOf(bump.workspace, bump.repository);
  const after = await licensingOf(await fresh.sources(), table);
  if (!after) return bump.miss("the licence");
  if (after.value === "" && after.files.size === 0) return;
  const listed = namesIn(fresh.ebuild.evaluation.metadata.LICENSE.text);
  // This spares most bumps the old archive.
  if (after.value !== "" && listed.join() === namesIn(after.value).join()) return;
  const before = await licensingOf(await old.sources(), table);
  if (!before) return bump.miss("the licence");

  const [oldNames, names] = [namesIn(before.value), namesIn(after.value)];
  const changedFile = [...after.files].find(
    ([, text]) => ![...before.files.values()].some((each) => isAlike(each, text)),
  );
  const isListed = names.length > 0 && names.every((name) => listed.includes(name));
  if (before.value === "" || after.value === "" || before.value === after.value) {
    const isNews = changedFile && !(isListed && before.value !== after.value);
    if (isNews) ask(`Upstream's ${quoted(changedFile[0])} is new or has changed. Check LICENSE against it.`, "LICENSE");
    return;
  }
  if (isListed && !oldNames.some((name) => !names.includes(name) && listed.includes(name))) return;
  const cause = `Upstream changed the licence from ${before.value} to ${after.value}.`;
  const edits = licenseEdits(fresh.ebuild, before.value, after.value);
  if (bump.edit(edits, { cause, effect: "LICENSE follows it.", at: "LICENSE" }) && after.doubt) {
    ask(`Check LICENSE: ${after.doubt}.`, "LICENSE");
  }
}

async function licensingOf(sources: Sources | undefined, table: LicenseTable): Promise<Licensing | undefined> {
  if (!sources) return undefined;
  // A project in a folder of a larger one shares its licence file.
  const tree = [sources, sources.archive].find(({ paths }) => paths.some((path) => LICENSE_FILE.test(path))) ?? sources;
  const files = new Map(
    tree.paths.filter((path) => LICENSE_FILE.test(path)).map((path) => [path, tree.read(path) ?? ""]),
  );
  const project = await readProject(sources);
  const licenseExpression = project.metadata.licenseExpression ?? declaredIn(sources);
  const { value, notes } = licenseOf({ ...project, tree, metadata: { ...project.metadata, licenseExpression } }, table);
  const [, kind = "", version] = (files.size === 1 && GNU_TITLE.exec([...files.values()].join())) || [];
  if (value !== "" || !version) return { value, doubt: notes[0]?.message, files };
  const doubt = "the licence's text does not say whether later versions apply";
  return { value: `${kind.charAt(0).toUpperCase()}GPL-${version}`, doubt, files };
}

/** The SPDX expression of Cargo.toml or meson.build. */
function declaredIn(tree: SourceTree): string | undefined {
  const cargo = readToml(tree, "Cargo.toml");
  const ofCargo = textOf(tableAt(cargo, "package").license) ?? textOf(tableAt(cargo, "workspace", "package").license);
  return (
    ofCargo?.replaceAll("/", " OR ") ??
    /(?<![^\n])[^#\n]*\blicense\s*:\s*'([^']+)'/.exec(tree.read("meson.build") ?? "")?.[1]
  );
}

/** Without `+`, on which upstream's metadata and its headers often disagree. */
function namesIn(value: string): string[] {
  return [...new Set(value.match(/\w[\w.-]*/g))].sort();
}

function isAlike(left: string, right: string): boolean {
  const wordsOf = (text: string) =>
    text
      .toLowerCase()
      .replace(/(?<![^\n])[^\w\n]*copyright\b.*/g, "")
      .match(/[a-z]+/g) ?? [];
  return diffArrays(wordsOf(left), wordsOf(right), { maxEditLength: MAX_WORDS_OF_SAME_LICENSE }) !== undefined;
}

/** Only in the first assignment: later ones are for what is bundled. */
function licenseEdits({ syntax }: Analysis, before: string, after: string): SpanEdit[] | undefined {
  const value = syntax.assignmentsOf("LICENSE").find(({ inFunction }) => !inFunction)?.node?.value;
  if (!value) return undefined;
  const written = syntax.text.slice(value.pos, value.end);
  const words = matchesIn(syntax.text, /[^\s"']+/g, value);
  const keyOf = (texts: readonly string[]) =>
    texts
      .map((text) => text.replace(/\+$/, ""))
      .sort()
      .join(" ");
  const wanted = before.split(" ");
  const run = words
    .map((_, index) => words.slice(index, index + wanted.length))
    .find((each) => keyOf(each.map(({ text }) => text)) === keyOf(wanted));
  const [first, last] = [run?.[0], run?.at(-1)];
  // One choice of an any-of group is not the whole licence.
  if (!first || !last || /\|\|\s+\([^)]*$/.test(syntax.text.slice(value.pos, first.pos))) return undefined;
  const span = { pos: first.pos, end: last.end };
  if (words.some(({ text }) => text === after) && !run?.some(({ text }) => text === after))
    return [removeWord(syntax.text, span)];
  return /^["']/.test(written) ? [replace(span, after)] : [replace(value, `"${after}"`)];
}
