import { getOrCompute, memoize } from "../../base/lazy";
import { baseName, parentOf } from "../../base/paths";
import { matchesIn } from "../../base/source-file";
import { replace } from "../../changes/edits";
import { parseAtom } from "../../pms/atom";
import { isSlotName } from "../../pms/names";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import { rowsOf, type Row } from "../../repository/profile-files/rows";
import { inOrderOfUpdates } from "../../repository/profile-lists";
import type { Finding, RelatedPlace, Rule } from "../rule";
import { inRepository, removalOf, type RepositorySubject } from "./subject";

const OF_UPDATES = { severity: "warning", checks: ["PackageUpdatesCheck"] } as const;

/** Real packages have moved three or four times at most. */
const MAX_FOLLOWED_MOVES = 100;

interface Update {
  readonly path: string;
  readonly row: Row;
  /** `category/name`. */
  readonly from: string;
  /** Undefined for a slotmove. */
  readonly to: string | undefined;
}

/** An update that is well-formed, among all others. */
interface Placed extends Update {
  /** The earlier move that had taken its package away. */
  readonly movedBy: Update | undefined;
  /** The later moves of the same package, in order. */
  readonly later: readonly Update[];
  /** An earlier move leads on to it. */
  readonly isFollowUp: boolean;
}

function faultOf(row: Row): Finding | undefined {
  const [command, ...rest] = row.words;
  const isMove = command.text === "move";
  if (!isMove && command.text !== "slotmove")
    return { span: command, message: "An update is a `move` or a `slotmove`." };
  if (rest.length !== (isMove ? 2 : 3)) {
    return {
      span: row,
      message: `Write \`${isMove ? "move old/name new/name" : "slotmove atom old-slot new-slot"}\`.`,
    };
  }
  for (const span of rest) {
    if (span.role === "slot") {
      if (!span.text.split("/").every(isSlotName))
        return { span, message: `\`${span.text}\` is not a valid slot name.` };
      continue;
    }
    const { atom, problem } = parseAtom(span.mark + span.text);
    if (problem) return { span, message: `${problem.message}.` };
    if (isMove && atom.text !== `${atom.category}/${atom.name}`) {
      return { span, message: `A move takes the whole package, so write \`${atom.category}/${atom.name}\` alone.` };
    }
    if (atom.spans.slot) return { span, message: "The atom of a slotmove has no slot: the old slot follows it." };
  }
  return undefined;
}

function updatesIn(path: string, rows: readonly Row[]): Update[] {
  return rows.flatMap((row) => {
    const [command, first, second] = row.words;
    const atom = first && !faultOf(row) && parseAtom(first.text).atom;
    return atom
      ? { path, row, from: `${atom.category}/${atom.name}`, to: command.text === "move" ? second?.text : undefined }
      : [];
  });
}

/** Those of the checked file. */
const placedIn = memoize((subject: RepositorySubject): Placed[] => {
  const { workspace, source, format } = subject;
  if (format !== "updates") return [];
  const folder = parentOf(source.path);
  const names = new Set([...workspace.list(folder).map(({ name }) => name), baseName(source.path)]);
  const all = inOrderOfUpdates([...names]).flatMap((name) => {
    const file = name === baseName(source.path) ? source : workspace.readSource(`${folder}/${name}`);
    return file ? updatesIn(file.path, rowsOf(subject, file)) : [];
  });
  const departures = new Map<string, Update>();
  const movedBy = new Map<Update, Update | undefined>();
  const next = new Map<Update, Update>();
  const waiting = new Map<string, Update[]>();
  for (const update of all) {
    const { from, to } = update;
    movedBy.set(update, departures.get(from));
    if (departures.has(from) || from === to) continue;
    if (to !== undefined) {
      for (const earlier of waiting.get(from) ?? []) next.set(earlier, update);
      waiting.delete(from);
      departures.set(from, update).delete(to);
    }
    getOrCompute(waiting, to ?? from, () => []).push(update);
  }
  const followUps = new Set([...next].flatMap(([earlier, later]) => (earlier.to === undefined ? [] : later)));
  return all
    .filter(({ path }) => path === source.path)
    .map((update) => {
      const later: Update[] = [];
      for (let move = next.get(update); move && later.length < MAX_FOLLOWED_MOVES; move = next.get(move))
        later.push(move);
      return { ...update, movedBy: movedBy.get(update), later, isFollowUp: followUps.has(update) };
    });
});

const lastNameOf = ({ from, to, later }: Placed) => later.at(-1)?.to ?? to ?? from;
const startsChain = ({ to, later, isFollowUp }: Placed) => to !== undefined && later.length > 0 && !isFollowUp;
const chainOf = ({ from, to, later }: Placed) =>
  [from, to, ...later.map((move) => move.to)].map((name) => `\`${name}\``).join(" → ");
const placeOf = ({ path, row }: Update): RelatedPlace => ({
  message: "Moved here",
  path,
  span: { pos: row.pos, end: row.end },
});

function isGone({ repository }: RepositorySubject, update: Placed): boolean {
  const [category = "", name = ""] = lastNameOf(update).split("/");
  const isLastKnown = update.later.length < MAX_FOLLOWED_MOVES;
  return isLastKnown && repository.isComplete && repository.ebuildsOf(category, name).length === 0;
}

function onUpdates(find: (update: Placed, subject: RepositorySubject) => Omit<Finding, "span"> | false | undefined) {
  return inRepository((subject) =>
    placedIn(subject).flatMap((update) => {
      const finding = find(update, subject);
      return finding ? { ...finding, span: update.row } : [];
    }),
  );
}

/** Portage reads past these, but pkgcore does not. */
function* looseForm({ source: { path, text }, eapi }: RepositorySubject): Generator<Finding> {
  if (eapi()?.quarterlyUpdates && !/^[1-4]Q-\d{4}$/.test(baseName(path))) {
    yield { message: "With this EAPI in `profiles/eapi`, the file must be named after its quarter, like `1Q-2026`." };
  }
  for (const span of matchesIn(text, /^[ \t]*\n|^[ \t]+|(?<=\S)[ \t]+$/gm)) {
    yield {
      span,
      severity: "warning",
      message: span.text.endsWith("\n")
        ? "A file of updates has no empty lines."
        : "An update has no blanks around it.",
      fixes: () => [{ title: "Remove the white space", isSafe: true, edits: [replace(span, "")] }],
    };
  }
}

const badPackageUpdate: Rule = {
  code: "BadPackageUpdate",
  ...OF_UPDATES,
  severity: "error",
  help:
    "A file in `profiles/updates` has a malformed line or an invalid name. Each line must be `move old/name " +
    "new/name` or `slotmove atom old-slot new-slot`, and comments and empty lines are not allowed. Before EAPI 8, " +
    "each file must be named after a quarter of a year, such as `1Q-2026`.",
  fixHelp: "Removes extra whitespace.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "move app-misc/gizmo -> app-misc/widget",
    right: "move app-misc/gizmo app-misc/widget",
  },
  reference: pmsLink("the-updates-directory"),
  document: inRepository(function* (subject) {
    const { format, rows, source, repository } = subject;
    if (format !== "updates") return;
    yield* rows.flatMap((row) => faultOf(row) ?? []);
    for (const span of matchesIn(source.text, /(?<!\S)#.*/g))
      yield { span, message: "A file of updates takes no comments." };
    if (repository.dialect.name !== "funtoo") yield* looseForm(subject);
  }),
};

const movedPackageUpdate: Rule = {
  code: "MovedPackageUpdate",
  ...OF_UPDATES,
  help:
    "A line in `profiles/updates` refers to a package by a name that an earlier line has already moved, so it has " +
    "no effect. Use the new name, or remove the line.",
  fixHelp: "Removes the line.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "move app-misc/gizmo app-misc/widget\nslotmove app-misc/gizmo 1 0",
    right: "move app-misc/gizmo app-misc/widget\nslotmove app-misc/widget 1 0",
  },
  reference: devmanualLink("ebuild-maintenance/package-moves"),
  document: onUpdates(
    ({ from, movedBy, row }, subject) =>
      movedBy && {
        message: `\`${from}\` was already moved to \`${movedBy.to}\`.`,
        related: [placeOf(movedBy)],
        fixes: () => [removalOf(subject, row)],
      },
  ),
};

const multiMovePackageUpdate: Rule = {
  code: "MultiMovePackageUpdate",
  ...OF_UPDATES,
  help:
    "A line in `profiles/updates` moves a package to a name that a later line moves again. Change the earlier line " +
    "so that it leads straight to the final name. If the package has moved back to its first name, remove the " +
    "earlier line.",
  fixHelp: "Changes the line to the final name, or removes it.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "move app-misc/gizmo app-misc/gadget\nmove app-misc/gadget app-misc/widget",
    right: "move app-misc/gizmo app-misc/widget\nmove app-misc/gadget app-misc/widget",
  },
  reference: devmanualLink(
    "ebuild-maintenance/package-moves",
    "updating-prior-update-entries-when-moving-the-package-again",
  ),
  document: onUpdates((update, subject) => {
    if (!startsChain(update) || isGone(subject, update)) return undefined;
    const { row, from, later } = update;
    const last = lastNameOf(update);
    const shortcut = {
      title: `Move straight to \`${last}\``,
      isSafe: false,
      edits: [replace(row, `move ${from} ${last}`)],
    };
    return {
      message: `The package moves more than once: ${chainOf(update)}.`,
      related: later.map(placeOf),
      fixes: () => [last === from ? removalOf(subject, row) : shortcut],
    };
  }),
};

const oldMultiMovePackageUpdate: Rule = {
  code: "OldMultiMovePackageUpdate",
  ...OF_UPDATES,
  tag: "unnecessary",
  help:
    "`profiles/updates` moves a package several times, and the package under its final name no longer exists. " +
    "Remove all of its moves.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "move dev-libs/cog dev-libs/gear\nmove dev-libs/gear dev-libs/removed\nmove app-misc/gizmo app-misc/widget",
    right: "move app-misc/gizmo app-misc/widget",
  },
  reference: devmanualLink("ebuild-maintenance/package-moves"),
  document: onUpdates(
    (update, subject) =>
      startsChain(update) &&
      isGone(subject, update) && {
        message: `These moves end at a package that does not exist: ${chainOf(update)}.`,
        related: update.later.map(placeOf),
      },
  ),
};

const oldPackageUpdate: Rule = {
  code: "OldPackageUpdate",
  ...OF_UPDATES,
  tag: "unnecessary",
  help:
    "A line in `profiles/updates` leads to a package that is neither in the repository nor in its masters. Remove " +
    "the line if the package is gone, or correct the name.",
  fixHelp: "Removes the line.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "move app-misc/gizmo app-misc/wigdet",
    right: "move app-misc/gizmo app-misc/widget",
  },
  reference: devmanualLink("ebuild-maintenance/package-moves"),
  document: onUpdates(
    (update, subject) =>
      !update.movedBy &&
      !update.isFollowUp &&
      !startsChain(update) &&
      isGone(subject, update) && {
        message: `There is no package \`${lastNameOf(update)}\`.`,
        fixes: () => [removalOf(subject, update.row)],
      },
  ),
};

const redundantPackageUpdate: Rule = {
  code: "RedundantPackageUpdate",
  ...OF_UPDATES,
  tag: "unnecessary",
  help: "A line in `profiles/updates` moves a package to the name or the slot that it already has, so it has no effect.",
  fixHelp: "Removes the line.",
  example: {
    path: "profiles/updates/1Q-2026",
    wrong: "slotmove app-misc/widget 0 0",
    right: "slotmove app-misc/widget 1 0",
  },
  reference: devmanualLink("profiles/updates"),
  document: onUpdates(
    ({ row }, subject) =>
      row.words.at(-1)?.text === row.words.at(-2)?.text && {
        message: "The update changes nothing.",
        fixes: () => [removalOf(subject, row)],
      },
  ),
};

export const updateRules: readonly Rule[] = [
  badPackageUpdate,
  movedPackageUpdate,
  multiMovePackageUpdate,
  oldMultiMovePackageUpdate,
  oldPackageUpdate,
  redundantPackageUpdate,
];
