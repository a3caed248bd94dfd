import { UserError } from "../../base/errors";
import { baseName, parentOf } from "../../base/paths";
import { oneLine, wrapWords } from "../../base/text";
import { packageFolderOf, requireEbuild, requireRepository } from "../../changes/package-folder";
import type { Plan } from "../../changes/plan";
import { cpvOf } from "../../pms/identity";
import { wordsOf } from "../../repository/line-files";
import { defaultMaintainer } from "../../repository/maintainer";
import { readAtomEntries } from "../../repository/profile-lists";
import type { Scope } from "../dependents";
import { strandedDependents } from "./stranded-dependents";

/** Of the text after `# `, for lines of 80. */
const COMMENT_WIDTH = 78;
/** The notice that last rites give. */
const REMOVAL_DAYS = 30;
const DAY_MS = 24 * 60 * 60 * 1000;

export interface MaskOptions {
  readonly reason: string;
  /** Announces the removal. */
  readonly isLastRites?: boolean | undefined;
  /** Numbers, as in Gentoo's Bugzilla. */
  readonly bugs?: readonly string[] | undefined;
}

/** Masks one version for an ebuild's path, and the whole package for its folder, by an entry in the form of GLEP 84. */
export async function planMask(scope: Scope, path: string, options: MaskOptions): Promise<Plan> {
  const { workspace } = scope;
  const repository = requireRepository(workspace, path);
  const directory = packageFolderOf(workspace, path);
  const [category, name] = [baseName(parentOf(directory)), baseName(directory)];
  const version = path.endsWith(".ebuild") ? requireEbuild(workspace, path).ebuild : undefined;
  const atom = version ? `=${cpvOf(version)}` : `${category}/${name}`;
  const masks = `${repository.root}/profiles/package.mask`;
  if (readAtomEntries(workspace, masks).some((entry) => !entry.isRemoval && entry.atom.text === atom)) {
    throw new UserError(`profiles/package.mask has ${atom} already.`);
  }
  const author = defaultMaintainer(workspace, repository.root);
  if (!author) throw new UserError("A mask names its author. Set ebuild.maintainer.email, or git's user.email.");
  const signature = oneLine(`${author.name ?? ""} <${author.email}>`);
  const entry = [...commentOf(signature, workspace.host.now(), options).map((line) => `# ${line}`), atom, ""].join(
    "\n",
  );
  const isFolder = workspace.host.files.stat(masks)?.kind === "directory";
  const file = isFolder ? `${masks}/${name}` : masks;
  const before = workspace.readSource(file)?.text;
  const masked = version ? [version] : repository.own.ebuildsOf(category, name);
  return {
    title: `Mask ${atom}`,
    changes: [{ path: file, before, after: withEntryFirst(before ?? "", entry) }],
    warnings: await strandedDependents(scope, repository, masked),
    open: file,
  };
}

function commentOf(signature: string, now: Date, { reason, isLastRites, bugs = [] }: MaskOptions): string[] {
  const words = wordsOf(oneLine(reason));
  const malformed = bugs.find((bug) => !/^\d+$/.test(bug));
  if (words.length === 0) throw new UserError("A mask needs a reason, which users see when they try to install it.");
  if (malformed !== undefined) throw new UserError(`'${malformed}' is not the number of a bug.`);
  const dayAfter = (days: number) => new Date(now.getTime() + days * DAY_MS).toISOString().slice(0, 10);
  const ending = [
    ...(isLastRites ? [`Removal on ${dayAfter(REMOVAL_DAYS)}.`] : []),
    ...(bugs.length > 0 ? [`${bugs.length > 1 ? "Bugs" : "Bug"} ${bugs.map((bug) => `#${bug}`).join(", ")}.`] : []),
  ];
  return [
    `${signature} (${dayAfter(0)})`,
    ...wrapWords(words, COMMENT_WIDTH),
    ...(ending.length > 0 ? [ending.join("  ")] : []),
  ];
}

/** The newest entry comes first, after the paragraphs that are only comments. */
function withEntryFirst(text: string, entry: string): string {
  const firstAtom = text.search(/^[ \t]*[^#\s]/m);
  if (firstAtom < 0) return text.trim() === "" ? entry : `${text.trimEnd()}\n\n${entry}`;
  const gap = text.lastIndexOf("\n\n", firstAtom);
  const start = gap < 0 ? 0 : gap + 2;
  return `${text.slice(0, start)}${entry}\n${text.slice(start)}`;
}
