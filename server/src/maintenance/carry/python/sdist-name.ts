import { createAnalysis } from "../../../analysis/analyse";
import type { Analysis } from "../../../analysis/model";
import { unlessRefused } from "../../../base/errors";
import { applyEdits, type SpanEdit } from "../../../base/source-file";
import { insertAt, removeLines } from "../../../changes/edits";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { quoted } from "../../../upstream/drafting/notes";
import type { PublishedArchive } from "../../../upstream/upstream";
import type { Carrying } from "../carrier";
import { knownDistfilesOf } from "../release";

/** Build tools have changed how they spell an sdist's name, and an index may give each file a folder of its own. */
export async function carrySdistName(bump: Carrying): Promise<void> {
  const { index, old, fresh } = bump;
  const after = await unlessRefused(index?.archiveOf?.(fresh.pv));
  if (!after || fetches(fresh.ebuild, after)) return;
  const before = await unlessRefused(index?.archiveOf?.(old.pv));
  const { workspace, source, evaluation } = fresh.ebuild;
  if (before ? !fetches(old.ebuild, before) : !evaluation.metadata.SRC_URI.text.includes("pythonhosted.org")) return;
  const edits = candidateEdits(fresh.ebuild, before, after).find((each) =>
    fetches(createAnalysis(workspace, { ...source, text: applyEdits(source.text, each) }), after),
  );
  bump.edit(edits, {
    cause: `Upstream's sdist is now ${quoted(after.name)}.`,
    effect: "SRC_URI follows it.",
    at: "SRC_URI",
  });
}

function fetches(ebuild: Analysis, archive: PublishedArchive): boolean {
  return knownDistfilesOf(ebuild).some(({ urls }) => urls.some((url) => archive.isAt(url)));
}

function candidateEdits(
  { syntax, source: { text } }: Analysis,
  before: PublishedArchive | undefined,
  after: PublishedArchive,
): SpanEdit[][] {
  const replacing = (old: string, replacement: string): SpanEdit[] => {
    const pos = text.indexOf(old);
    return pos < 0 ? [] : [{ pos, end: pos + old.length, text: replacement }];
  };
  const folderOf = (url: string) => escapeDoubleQuoted(url.slice(0, url.lastIndexOf("/") + 1));
  const switches = syntax
    .assignmentsOf("PYPI_NO_NORMALIZE")
    .flatMap(({ node }) => (node ? removeLines(text, node) : []));
  const firstSetting = /^(?:PYPI_|PYTHON_COMPAT=|inherit )/m.exec(text);
  return [
    [...switches, ...replacing(" --no-normalize", "")],
    firstSetting ? [insertAt(firstSetting.index, "PYPI_NO_NORMALIZE=1\n")] : [],
    before ? replacing(folderOf(before.url), folderOf(after.url)) : [],
  ].filter((edits) => edits.length > 0);
}
