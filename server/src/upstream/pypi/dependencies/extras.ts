import { HttpError } from "../../../host/download";
import type { Context } from "../context";
import { needsIn, type Need } from "../ebuild/needs";
import { compareUpstreamVersions, upstreamVersionOf } from "../python/versions";
import { extrasWithoutFlag, fits, type Link } from "./links";

/**
 * For a need such as `anyio[trio]` whose package has no such USE flag: the need without the extra, and what the extra
 * requires. Undefined when there is nothing to replace, or the index cannot tell.
 */
export async function spelledOutExtras({ index }: Context, link: Link): Promise<Need[] | undefined> {
  const { need, versions } = link;
  const lacking = extrasWithoutFlag(link);
  const packaged = versions.findLast((version) => fits(version, need));
  if (lacking.length === 0 || link.draft || !packaged) return undefined;
  try {
    const release = (await index.releasesOf(need.name))?.find(
      ({ version }) => compareUpstreamVersions(version, upstreamVersionOf(packaged.base)) === 0,
    );
    const requirements =
      release &&
      ((await index.listedMetadata(release))?.requirements ?? (await index.wheelMetadata(release))?.requirements);
    if (!requirements) return undefined;
    const requirer = { name: need.name, pythons: need.pythons, requirements };
    const lists = lacking.map((extra) => needsIn(requirer, requirements, need.role, extra));
    if (lists.some(({ notes }) => notes.length > 0)) return undefined;
    return [
      { ...need, extras: need.extras.filter((extra) => !lacking.includes(extra)) },
      ...lists
        .flatMap(({ value }) => value)
        .map((other) => ({ ...other, conditions: [...need.conditions, ...other.conditions] })),
    ];
  } catch (error) {
    if (error instanceof HttpError) return undefined;
    throw error;
  }
}
