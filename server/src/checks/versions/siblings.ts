import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { compareVersions, type Version } from "../../pms/version";
import { isLiveEbuild, slotNameOf, wholeValue } from "../evaluated/values";
import type { PackageContext } from "../rule";

export interface Sibling {
  readonly analysis: Analysis;
  readonly path: string;
  readonly version: Version;
  /** Without the sub-slot. */
  readonly slot: string;
  readonly keywords: readonly string[];
  readonly isLive: boolean;
}

/** The package's versions that can be evaluated, lowest first. */
export const siblingsOf = memoize((context: PackageContext): Sibling[] =>
  context
    .ebuilds()
    .flatMap((analysis) => {
      const [slot, keywords] = [slotNameOf(analysis), wholeValue(analysis, "KEYWORDS")];
      if (analysis.identity?.name !== context.name || slot === undefined || !keywords) return [];
      return {
        analysis,
        path: analysis.source.path,
        version: analysis.identity.version,
        slot,
        keywords: keywords.words.map(({ text }) => text),
        isLive: isLiveEbuild(analysis),
      };
    })
    .sort((left, right) => compareVersions(left.version, right.version)),
);

/** Empty unless all of them can be evaluated. */
export function allSiblingsOf(context: PackageContext): Sibling[] {
  return siblingsOf(context).length === context.ebuilds().length ? siblingsOf(context) : [];
}
