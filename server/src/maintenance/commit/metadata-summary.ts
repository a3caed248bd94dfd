import { joinPath } from "../../base/paths";
import type { Comparison } from "../../repository/git/comparison";
import { isMarked, metadataXmlOf, type MetadataXml } from "../../repository/metadata-xml";
import { orShorter, without } from "./wording";

const MARKS = { "stabilize-allarches": "ALLARCHES", "straight-to-stable": "straight-to-stable" };

/** What an edit of a package's metadata.xml did, where that is one of the usual things. */
export function metadataSummary(
  { root, before, after }: Comparison,
  path: string,
  ownEmail: string | undefined,
): string | undefined {
  const [old, edited] = [before, after].map((side) => side.readSource(joinPath(root, path)));
  const [category = "", name = ""] = path.split("/");
  const ebuilds = after.repositoryOf(root)?.own.ebuildsOf(category, name) ?? [];
  if (!old || !edited) return undefined;
  const [was, is] = [metadataXmlOf(old), metadataXmlOf(edited)];
  if (was.hasErrors || is.hasErrors) return undefined;
  const markSummaries = Object.entries(MARKS).flatMap(([mark, label]) => {
    const [had, has] = [old, edited].map((source) => ebuilds.some((ebuild) => isMarked(source, mark, ebuild)));
    return had === has ? [] : `${has ? "mark" : "drop"} ${label}`;
  });
  return maintainerSummary(was, is, ownEmail) ?? markSummaries[0] ?? upstreamSummary(was, is);
}

function maintainerSummary(was: MetadataXml, is: MetadataXml, ownEmail: string | undefined): string | undefined {
  const listOf = ({ maintainers }: MetadataXml) => maintainers.map(({ email, name }) => `${name} ${email}`).join();
  if (listOf(was) === listOf(is)) return undefined;
  const [wasOwn, isOwn] = [was, is].map(({ maintainers }) => maintainers.some(({ email }) => email === ownEmail));
  if (wasOwn !== isOwn) return `${isOwn ? "add" : "drop"} myself as a maintainer`;
  return is.maintainers.length === 0 ? "drop to maintainer-needed" : "update maintainers";
}

function upstreamSummary(was: MetadataXml, is: MetadataXml): string | undefined {
  const idsOf = ({ remoteIds }: MetadataXml) => remoteIds.map(({ type, id }) => `${type} ${id}`);
  const [old, edited] = [idsOf(was), idsOf(is)];
  if (old.join() === edited.join()) return undefined;
  const [added, removed] = [without(edited, old), without(old, edited)];
  const gist = "update upstream metadata";
  if (added.length > 0 === removed.length > 0) return gist;
  const types = [...added, ...removed].map((id) => id.split(" ")[0]).join(", ");
  return orShorter(`${added.length > 0 ? "add" : "remove"} ${types} upstream metadata`, gist);
}
