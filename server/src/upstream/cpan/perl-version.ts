/**
 * The PV that Gentoo's Perl project gives to a version. One with a single dot is a decimal fraction, in which every
 * three digits are a number: 1.9 is 1.900.0, and comes after 1.10, which is 1.100.0.
 */
export function gentooPerlVersion(upstreamVersion: string): string | undefined {
  const [, marker, digits, trial] = /^(v?)(\d+(?:\.\d+)*(?:_\d+)?)(-TRIAL\d*)?$/.exec(upstreamVersion) ?? [];
  if (digits === undefined) return undefined;
  const [whole = "", ...rest] = digits.replace("_", "").split(".");
  const groups =
    marker || rest.length > 1 ? rest : (rest[0]?.match(/\d{1,3}/g) ?? []).map((part) => part.padEnd(3, "0"));
  const numbers = [whole, ...groups, "0", "0"].slice(0, Math.max(3, groups.length + 1));
  return numbers.map((part) => BigInt(part)).join(".") + (trial || digits.includes("_") ? "_rc" : "");
}
