import type { Analysis } from "../../analysis/model";
import { baseName, joinPath, parentOf } from "../../base/paths";
import { firstFew } from "../../base/text";
import { eclassNotes, manifestEntriesOf } from "../../upstream/cargo/crate-lines";
import { labelOf, type CrateId } from "../../upstream/cargo/crates/lockfile";
import type { Target } from "../../upstream/cargo/renew/model";
import type { Editing } from "../carry/editing";
import { knownDistfilesOf } from "../carry/release";

/** How things were before the crates were renewed. */
interface Before {
  /** In CRATES. */
  readonly listed: readonly CrateId[];
  /** In the lock of the old release, for a bump. */
  readonly locked: readonly CrateId[];
  /** The renewal has taken a licence away. */
  readonly dropsLicense: boolean;
  /** The lock was read in a tree of the user's, who may have patched it. */
  readonly isOwnTree: boolean;
}

export function askWhatIsLeft({ ebuild, ask }: Editing, target: Target, before: Before): void {
  const { set, eclass, supply } = target;
  const known = new Set([...before.listed, ...before.locked].map(({ name }) => name));
  // The maintainer has dealt with the licences of the crates that were there, unless that is just what was taken away.
  const notes = set.notes.filter(
    ({ place, crates }) => place === "CRATES" || before.dropsLicense || crates.some((name) => !known.has(name)),
  );
  for (const { message, place } of [...notes, ...eclassNotes(set, eclass)]) ask(`Crates: ${message}.`, place);

  const patch = before.isOwnTree ? undefined : patchOfLock(ebuild());
  const extra = firstFew(unaccountedIn(before, target).map(labelOf), 1);
  if (patch !== undefined) {
    ask(
      `${patch} changes Cargo.lock, which was read without it. Update the crates with --source and a patched tree.`,
      "CRATES",
    );
  } else if (extra) {
    ask(`CRATES had ${extra}, which the old Cargo.lock did not list. Add again what the build needs.`, "CRATES");
  }

  const fetched = new Set(knownDistfilesOf(ebuild()).map(({ name }) => name));
  const needed = manifestEntriesOf(set, eclass).filter(
    ({ name }) => supply === "listed" || (supply === "packed" && !name.endsWith(".crate")),
  );
  if (fetched.size > 0 && needed.length > 0 && !needed.some(({ name }) => fetched.has(name))) {
    ask(
      `SRC_URI does not fetch the crates${supply === "listed" ? "" : " from git"}. Add ${eclass.urls} to it.`,
      "SRC_URI",
    );
  }
}

/** The crates that the maintainer had added, and that are gone now. */
function unaccountedIn({ listed, locked }: Before, { set, keeps }: Target): CrateId[] {
  const accounted = new Set([...locked, ...set.locked].map(labelOf));
  return locked.length > 0 ? listed.filter((crate) => !accounted.has(labelOf(crate)) && !keeps(crate)) : [];
}

function patchOfLock({ workspace, source, evaluation }: Analysis): string | undefined {
  const paths = (evaluation.variable("PATCHES")?.items ?? []).flatMap(({ text }) => {
    const [, name] = /^\$\{FILESDIR\}\/(.+)/.exec(text) ?? [];
    return name === undefined ? [] : joinPath(parentOf(source.path), "files", name);
  });
  const path = paths.find((each) => /^\+\+\+ \S*\bCargo\.lock\b/m.test(workspace.readSource(each)?.text ?? ""));
  return path && baseName(path);
}
