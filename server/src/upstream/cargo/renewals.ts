// The edits that bring an existing ebuild's crates up to date.

import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { baseName } from "../../base/paths";
import { lineAt } from "../../base/positions";
import type { Span, SpanEdit } from "../../base/source-file";
import { indentationAt, insertAt, removeLines, replace } from "../../changes/edits";
import { compareVersions, parseVersion } from "../../pms/version";
import type { Syntax } from "../../shell/syntax-model";
import { indented } from "../drafting/layout";
import { isDependencyBundle } from "../packaging";
import {
  crateWordsOf,
  gitCrateLinesOf,
  gitCratesAssignment,
  licenseLinesOf,
  licenseValueOf,
  rustMinVerOf,
} from "./crate-lines";
import type { CargoEclass } from "./crate-lines";
import { coversLicense } from "./crates/combine-licenses";
import type { CrateSet } from "./crates/crate-set";
import { labelOf, type CrateId } from "./crates/lockfile";

const CRATE_WORD = /^(?<name>[\w-]+?)[@-](?<version>\d+\.\d+\.\d+[\w.+-]*)$/;
const CRATE_TARBALL = /[-_.]crates\.tar\.\w+$/;
const LICENSE_COMMENT = /#\s*(?:dependent )?crates?'? licen[cs]es/i;

/** How an ebuild gets its crates. */
export interface CrateUse {
  /** Those that CRATES spells out. */
  readonly listed: readonly (CrateId & Span)[];
  /** The file name of its crate tarball. */
  readonly tarball: string | undefined;
  /** It has another archive of dependencies, such as that of `cargo vendor`. */
  readonly hasBundle: boolean;
}

export interface Target {
  readonly set: CrateSet;
  readonly eclass: CargoEclass;
  /** "listed" has every crate in CRATES. "packed" has them in a tarball, and "vendored" those from git too. */
  readonly supply: "listed" | "packed" | "vendored";
  /** Entries of CRATES that stay, whatever the lock says. */
  keeps(crate: CrateId): boolean;
}

export interface Renewal {
  /** Undefined when there is no sure way. */
  readonly edits: SpanEdit[] | undefined;
  /** Sentences. */
  readonly cause: string;
  readonly effect: string;
  readonly at: string;
  /** It takes a licence away. */
  readonly dropsLicense?: boolean;
}

/** Undefined for an ebuild without cargo.eclass. */
export function crateUseOf({ syntax, evaluation, identity }: Analysis): CrateUse | undefined {
  if (
    !identity ||
    (!evaluation.inherits.some(({ name }) => name === "cargo") &&
      !evaluation.eclasses.some(({ name }) => name === "cargo"))
  )
    return undefined;
  const { words } = evaluation.metadata.SRC_URI;
  const files = words.flatMap(({ text }, at) =>
    words[at + 1]?.text === "->" || text.endsWith(".crate") ? [] : baseName(text),
  );
  return {
    listed: wordsIn(syntax, crateListOf(syntax)).flatMap(({ text, ...span }) => {
      const { name, version } = CRATE_WORD.exec(text)?.groups ?? {};
      return name && version ? { name, version, ...span } : [];
    }),
    tarball: files.find((name) => CRATE_TARBALL.test(name)),
    hasBundle: files.some((name) => isDependencyBundle(identity, name) && !/patch/i.test(name)),
  };
}

/** Each is made for the ebuild as the ones before it have left it, and is undefined when there is nothing to change. */
export const RENEWALS: readonly ((ebuild: Analysis, target: Target) => Renewal | undefined)[] = [
  renewCrates,
  renewGitCrates,
  renewLicenses,
  renewRustMinVer,
];

function renewCrates(ebuild: Analysis, { set, eclass, supply, keeps }: Target): Renewal | undefined {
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

function renewGitCrates(ebuild: Analysis, { set, eclass, supply }: Target): Renewal | undefined {
  const { syntax, evaluation } = ebuild;
  const [assignment, ...others] = globalAssignments(syntax, "GIT_CRATES");
  if (!eclass.hasGitCrates || (supply === "vendored" && !assignment)) return undefined;
  const lines = gitCrateLinesOf(set);
  const written = assignment ? syntax.text.slice(assignment.value.pos, assignment.value.end) : "";
  const values = new Set(evaluation.variable("GIT_CRATES")?.items?.map(({ text }) => text));
  const entries = new Map(
    set.crates.flatMap(({ crate, gitEntry }) => (gitEntry ? [[crate.name, gitEntry] as const] : [])),
  );
  const keys = [...written.matchAll(/\[["']?([\w-]+)["']?\]=.*/g)];
  // An entry that the maintainer wrote for a host that is not known here stays.
  const byHand = keys.filter(
    ([, name = ""]) =>
      !entries.has(name) && set.notes.some((note) => note.place === "CRATES" && note.crates.includes(name)),
  );
  const isCurrent =
    keys.length === entries.size + byHand.length &&
    [...entries].every(([name, entry]) => values.has(entry) && keys.some(([, key]) => key === name));
  if (isCurrent) return undefined;
  const all = [...lines, ...byHand.map(([line]) => line)].sort();
  const report = {
    cause: "Cargo.lock has other crates from git than GIT_CRATES.",
    effect: "GIT_CRATES follows it.",
    at: "GIT_CRATES",
  };
  if (!assignment)
    return {
      ...report,
      edits:
        addAfter(syntax, crateListOf(syntax), ["", ...gitCratesAssignment(all)]) ??
        beforeInherit(ebuild, gitCratesAssignment(all)),
    };
  if (others.length > 0) return { ...report, edits: undefined };
  const outer = indentationAt(syntax.text, assignment.pos);
  const value = `(${all.map((line) => `\n${outer}\t${line}`).join("")}\n${outer})`;
  const isNeeded = all.length > 0 || outer !== "" || syntax.references.some(({ name }) => name === "GIT_CRATES");
  return { ...report, edits: [isNeeded ? replace(assignment.value, value) : removeLines(syntax.text, assignment)] };
}

function renewLicenses({ syntax, evaluation }: Analysis, { set }: Target): Renewal | undefined {
  const { text } = syntax;
  const assignments = globalAssignments(syntax, "LICENSE");
  const marked = assignments.find(({ append, pos, end, value }) => {
    const around = [lineAt(text, Math.max(0, lineAt(text, pos).pos - 1)), lineAt(text, end)];
    const [above = "", beside = ""] = around.map((line) => text.slice(line.pos, line.end).trim());
    const isMarked = (above.startsWith("#") && LICENSE_COMMENT.test(above)) || LICENSE_COMMENT.test(beside);
    return append && isMarked && /^(["'])[^"'$`?]*\1$/.test(text.slice(value.pos, value.end));
  });
  const wanted = set.licenses.join(" ");
  const present = marked ? text.slice(marked.value.pos + 1, marked.value.end - 1) : evaluation.metadata.LICENSE.text;
  const gained = set.licenses.filter((item) => !coversLicense(present, item));
  const dropsLicense = marked !== undefined && !coversLicense(wanted, present);
  if (gained.length === 0 && !dropsLicense) return undefined;
  const lost = [...new Set(present.match(/\w[\w.+-]*/g))].filter((name) => marked && !wanted.split(" ").includes(name));
  const changes = [
    gained.length > 0 && `now have ${gained.join(", ")}`,
    lost.length > 0 && `no longer name ${lost.join(", ")}`,
  ];
  return {
    cause: `The crates' licences ${changes.filter(Boolean).join(", and ") || "have changed"}.`,
    effect: "LICENSE follows them.",
    at: "LICENSE",
    dropsLicense,
    edits: marked
      ? [replace(marked.value, `"${licenseValueOf(set)}"`)]
      : addAfter(
          syntax,
          assignments.findLast(({ append }) => !append),
          licenseLinesOf(set),
        ),
  };
}

/** It is only ever raised, as the maintainer may know of a need that Cargo.toml does not state. */
function renewRustMinVer(ebuild: Analysis, { set, eclass }: Target): Renewal | undefined {
  const { syntax, evaluation } = ebuild;
  const wanted = rustMinVerOf(set, eclass);
  const [assignment, ...others] = globalAssignments(syntax, "RUST_MIN_VER");
  const literal =
    assignment && /^["']?([\d.]+)["']?$/.exec(syntax.text.slice(assignment.value.pos, assignment.value.end))?.[1];
  const present = parseVersion(literal ?? evaluation.variable("RUST_MIN_VER")?.text ?? "");
  if (!wanted || (assignment && present && compareVersions(present, wanted) >= 0)) return undefined;
  const report = {
    cause: `${set.rust?.cause} needs Rust ${wanted.text}.`,
    effect: "RUST_MIN_VER says so.",
    at: "RUST_MIN_VER",
  };
  if (!assignment) return { ...report, edits: beforeInherit(ebuild, [`RUST_MIN_VER="${wanted.text}"`]) };
  const pos = syntax.text.indexOf(literal ?? "", assignment.value.pos);
  return {
    ...report,
    edits: literal && others.length === 0 ? [replace({ pos, end: pos + literal.length }, wanted.text)] : undefined,
  };
}

function globalAssignments(syntax: Syntax, name: string): bash.Assignment[] {
  return syntax.assignmentsOf(name).flatMap(({ node, inFunction }) => (node && !inFunction ? node : []));
}

/** The longest, as a live branch may have an empty one. What `+=` adds is the maintainer's. */
function crateListOf(syntax: Syntax): bash.Assignment | undefined {
  const lists = globalAssignments(syntax, "CRATES").filter(({ append }) => !append);
  return lists.sort((left, right) => right.end - right.pos - (left.end - left.pos))[0];
}

function wordsIn({ text }: Syntax, list: bash.Assignment | undefined): (Span & { text: string })[] {
  const { pos = 0, end = 0 } = list?.value ?? {};
  return [...text.slice(pos, end).matchAll(/[^\s"']+/g)].map(({ 0: word, index }) => ({
    text: word,
    pos: pos + index,
    end: pos + index + word.length,
  }));
}

function addAfter(
  { text }: Syntax,
  assignment: bash.Assignment | undefined,
  lines: readonly string[],
): SpanEdit[] | undefined {
  if (!assignment) return undefined;
  const { end } = lineAt(text, assignment.end);
  if (!/^\s*(?:#|$)/.test(text.slice(assignment.end, end))) return undefined;
  const indentation = indentationAt(text, assignment.pos);
  return [insertAt(end, lines.map((line) => `\n${line && indentation + line}`).join(""))];
}

/** As a paragraph above the first `inherit`, which any eclass may bring cargo.eclass through. */
function beforeInherit({ syntax }: Analysis, lines: readonly string[]): SpanEdit[] | undefined {
  const [call] = syntax.callsOf("inherit");
  if (!call) return undefined;
  const statement = syntax.script.commands.find(({ pos, end }) => pos <= call.node.pos && call.node.pos < end);
  // Comments right above it are about it.
  const above = /(?:^#.*\n)*(?![^])/m.exec(syntax.text.slice(0, lineAt(syntax.text, (statement ?? call.node).pos).pos));
  return above ? [insertAt(above.index, `${lines.join("\n")}\n\n`)] : undefined;
}
