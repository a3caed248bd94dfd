// What a packager has put into a PV besides the name of the release, as in 1.2_p1 for the tag v1.2.
import { parseVersion, type Version } from "../../pms/version";
import { isSameRelease, releaseOf } from "./placing";
import type { Published } from "./published";
import { readSpelling } from "./spelling";

export interface PackagersPart {
  /** Such as `_p1`, where the ebuilds of several releases all end so. */
  readonly patchLevel?: string;
  /** Set where the package does not show what the next version will have in its place. */
  readonly doubt?: string;
}

/** `example` is the name that the ebuild asks for, and `prefix` what comes before its version. */
export function packagersPartOf({ packaging, namesIn }: Published, example: string, prefix: string): PackagersPart {
  const { version } = packaging;
  const named = readSpelling(example.slice(prefix.length))?.version;
  // A release takes the place of a snapshot's date.
  if (releaseOf(version) !== version || (named && isSameRelease(named, version))) return {};
  if (!variantsOf(version).some((pv) => namesIn(packaging.at(pv)).includes(example))) return {};
  const others = packaging.otherVersions();
  const patchLevel = /_p\d+$/.exec(version.base)?.[0];
  if (patchLevel && others.length > 0 && others.every(({ base }) => base.endsWith(patchLevel))) return { patchLevel };
  // A release that is packaged without a suffix shows that one comes only later.
  if (version.suffixes.length > 0 && others.some(({ suffixes }) => suffixes.length === 0)) return {};
  return { doubt: `${version.base} holds more than upstream's ${example}, so the new version may have to as well.` };
}

/** The PVs that differ from `version` in one part. Zeros may be mere padding. */
function variantsOf({ base, numbers }: Version): string[] {
  const raised = numbers.flatMap((digits, index) =>
    Number(digits) === 0 ? [] : numbers.with(index, `${digits}1`).join(".") + base.slice(numbers.join(".").length),
  );
  const shortened = [base.replace(/_[a-z]+\d*$/, ""), base.replace(/(?<=\d)[a-z](?=_|$)/, "")];
  return [...raised, ...shortened].filter((pv) => pv !== base && parseVersion(pv));
}
