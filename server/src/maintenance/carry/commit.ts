import type { Analysis } from "../../analysis/model";
import { unlessRefused } from "../../base/errors";
import { encloses, matchesIn, type Span } from "../../base/source-file";
import { replace } from "../../changes/edits";
import type { ReleaseQuery } from "../../upstream/upstream";
import type { Carrying } from "./carrier";
import { mainArchiveOf } from "./release";

const FULL_HASH_LENGTH = 40;

/** The commit of the old release's tag becomes that of the new one, at the length in which it was written. */
export async function carryCommit(bump: Carrying): Promise<void> {
  const { projects, old, fresh } = bump;
  const hashes = hashesIn(fresh.ebuild);
  if (hashes.length === 0) return;
  const query: ReleaseQuery = { accepts: ({ base }) => base === old.pv || base === fresh.pv, limit: 2 };
  const answers = await Promise.all(projects.map((project) => unlessRefused(project.releases(query))));
  const tagged = answers.flatMap((releases) => releases ?? []).filter(({ commit, doubt }) => commit && !doubt);
  const commitOf = (pv: string) => tagged.find(({ version }) => version.base === pv)?.commit;
  const commit = commitOf(fresh.pv);
  if (commit === undefined || !/^[0-9a-f]{40,64}$/.test(commit)) return;
  // A snapshot has no tag, but its archive is named by its commit.
  const urls = mainArchiveOf(old.ebuild)?.urls ?? [];
  const isFixed = String(urls) === String(mainArchiveOf(fresh.ebuild)?.urls);
  const fetched = hashes.find(
    ({ text }) => isFixed && urls.some((url) => url.includes(text)) && text.length >= FULL_HASH_LENGTH,
  );
  const previous = [commitOf(old.pv), fetched?.text];
  const stale = hashes.filter(
    ({ text }) => previous.some((each) => each?.startsWith(text)) && !commit.startsWith(text),
  );
  const [first] = stale;
  if (!first) return;
  bump.edit(
    stale.map((hash) => replace(hash, commit.slice(0, hash.text.length))),
    {
      cause: `Upstream tagged ${fresh.pv} at ${commit}.`,
      effect: `It takes the place of ${first.text}.`,
      at: first.text,
    },
  );
}

/** Whatever could be a commit, whole or abbreviated, outside comments. */
export function hashesIn({ source, syntax }: Analysis): (Span & { text: string })[] {
  const hashes = matchesIn(source.text, /(?<![0-9A-Za-fh-z])[0-9a-f]{7,64}(?![0-9A-Za-z])/g);
  return hashes.filter((hash) => !syntax.comments.some((comment) => encloses(comment, hash)));
}
