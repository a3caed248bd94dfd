import type { Analysis } from "../../../analysis/model";
import { indentationAt, replace } from "../../../changes/edits";
import { indented } from "../../drafting/layout";
import { crateWordsOf } from "../crate-lines";
import { labelOf } from "../crates/lockfile";
import { beforeInherit, crateListOf, wordsIn } from "./assignments";
import { crateUseOf } from "./crate-use";
import type { Renewal, Target } from "./model";

export function renewCrates(ebuild: Analysis, { set, eclass, supply, keeps }: Target): Renewal | undefined {
  const { syntax } = ebuild;
  const listed = crateUseOf(ebuild)?.listed ?? [];
  const list = crateListOf(syntax);
  const words = wordsIn(syntax, list);
  const stale = new Set(listed.filter((crate) => !keeps(crate)).map(({ pos }) => pos));
  const before = new Set(listed.map(labelOf));
  const kept = listed.filter(keeps).map(labelOf);
  const after = new Set([...(supply === "listed" ? crateWordsOf(set, "@") : []), ...kept]);
  const added = [...after].filter((label) => !before.has(label)).length;
  const removed = [...before].filter((label) => !after.has(label)).length;
  if (added + removed === 0) return undefined;
  const report = {
    cause: supply === "listed" ? "Cargo.lock has other crates than CRATES." : "The crates are in the tarball.",
    effect: `CRATES gains ${added} and loses ${removed}.`,
    at: "CRATES",
  };
  const isHyphenated = listed.length > 0 && listed.every(({ pos, end }) => !syntax.text.slice(pos, end).includes("@"));
  const fresh = supply === "listed" ? crateWordsOf(set, isHyphenated ? "-" : eclass.separator) : [];
  const lines = [...new Set([...fresh, ...words.filter(({ pos }) => !stale.has(pos)).map(({ text }) => text)])];
  if (!list) {
    const isSetElsewhere = syntax.assignmentsOf("CRATES").length > 0;
    return {
      ...report,
      edits: isSetElsewhere ? undefined : beforeInherit(ebuild, ['CRATES="', ...indented(lines), '"']),
    };
  }
  const written = syntax.text.slice(list.value.pos, list.value.end);
  if (!/^(["']?)[^"'`()\\]*\1$/.test(written)) return { ...report, edits: undefined };
  const outer = indentationAt(syntax.text, list.pos);
  const inner = /\n([ \t]*)[^\s"']/.exec(written)?.[1] ?? `${outer}\t`;
  const quote = written.startsWith("'") ? "'" : '"';
  const value = `${quote}${lines.map((line) => `\n${inner}${line}`).join("")}\n${outer}${quote}`;
  return { ...report, edits: [replace(list.value, value)] };
}
