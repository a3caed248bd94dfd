import * as pep440 from "@renovatebot/pep440";
import { compareVersions, parseVersion } from "../../../pms/version";

/** One clause of a PEP 440 specifier, such as `>=1.2` or `==1.*`. */
export interface Clause {
  readonly operator: string;
  readonly version: string;
}

const PRE_RELEASE_SUFFIXES: Readonly<Record<string, string>> = { a: "_alpha", b: "_beta", rc: "_rc" };

/** PV for an upstream version, without its epoch and local part. Undefined when it does not start with a number. */
export function gentooVersionOf(upstream: string): string | undefined {
  const parsed = pep440.parse(upstream.trim());
  if (!parsed) return legacyGentooVersion(upstream);
  // The library gives null for an absent part, whatever its types say.
  const { pre, post, dev } = parsed as Partial<pep440.Pep440Version>;
  // From the text, as a time stamp can be too long for a number.
  const numbers = /^v?(?:\d+!)?(\d+(?:\.\d+)*)/i.exec(upstream.trim())?.[1] ?? "";
  return [
    numbers.replace(/\b0+(?=\d)/g, ""),
    pre ? `${PRE_RELEASE_SUFFIXES[String(pre[0])]}${pre[1]}` : "",
    post ? `_p${post[1]}` : "",
    dev ? `_pre${dev[1]}` : "",
  ].join("");
}

function legacyGentooVersion(upstream: string): string | undefined {
  const text = upstream.toLowerCase().replace(/^[vr]/, "");
  const dotted = text.replace(/(?<=\d)[-_](?=\d)/g, ".");
  return parseVersion(dotted)?.base ?? /^\d+(?:\.\d+)*/.exec(dotted)?.[0];
}

/** What of `upstream` its PV cannot say, if anything. */
export function lossInTranslation(upstream: string): string | undefined {
  const parsed = pep440.parse(upstream);
  if (!parsed) return gentooVersionOf(upstream) === upstream ? undefined : "it does not follow PEP 440";
  if (parsed.epoch) return "Gentoo has no epochs, so an earlier release may sort as newer";
  return parsed.local ? "its local part is left out" : undefined;
}

/** The version that pypi.eclass derives from PV. */
export function upstreamVersionOf(pv: string): string {
  const suffixes = { _alpha: "a", _beta: "b", _pre: ".dev", _rc: "rc", _p: ".post" };
  return Object.entries(suffixes).reduce((version, [gentoo, python]) => version.replace(gentoo, python), pv);
}

export function isPreRelease(version: string): boolean {
  return pep440.explain(version)?.is_prerelease ?? /alpha|beta|dev|pre|rc|snapshot/i.test(version);
}

/** As pip did: every version that does not follow PEP 440 is older than all that do. */
export function compareUpstreamVersions(left: string, right: string): number {
  const [isLeftValid, isRightValid] = [left, right].map((version) => pep440.valid(version) !== null);
  if (isLeftValid && isRightValid) return pep440.compare(left, right);
  if (isLeftValid !== isRightValid) return isLeftValid ? 1 : -1;
  const [leftPv, rightPv] = [left, right].map((version) => parseVersion(legacyGentooVersion(version) ?? "0"));
  return (leftPv && rightPv && compareVersions(leftPv, rightPv)) || (left === right ? 0 : left < right ? -1 : 1);
}

/** Undefined when `text` is no specifier. The common typo `>=3.6.*` is read as `>=3.6`. */
export function parseSpecifier(text: string): Clause[] | undefined {
  const clauses: Clause[] = [];
  for (const part of text.split(",").filter((clause) => clause.trim() !== "")) {
    const [, operator, written] = /^(===|~=|[=!<>]=|[<>])\s*([\w.!+*-]+)$/.exec(part.trim()) ?? [];
    if (!operator || !written) return undefined;
    const version = operator === "==" || operator === "!=" ? written : written.replace(/\.\*$/, "");
    if (!pep440.validRange(operator + version)) return undefined;
    clauses.push({ operator, version });
  }
  return clauses;
}

export function specifierText(clauses: readonly Clause[]): string {
  return clauses.map(({ operator, version }) => operator + version).join(",");
}

/** Pre-releases count like any other version. */
export function satisfies(version: string, clauses: readonly Clause[]): boolean {
  return clauses.every(({ operator, version: bound }) => {
    if (operator === "===") return version === bound;
    if (!pep440.valid(version)) return false;
    // The library refuses every version with the bound's numbers here, even 1.0 for >1.0b1.
    if (isPreRelease(bound) && operator === ">") return pep440.compare(version, bound) > 0;
    if (isPreRelease(bound) && operator === "<") return pep440.compare(version, bound) < 0;
    return pep440.satisfies(version, operator + bound, { prereleases: true });
  });
}

/** Whether some patch level of `python`, such as `3.12`, is allowed. An unreadable value allows all. */
export function allowsPython(requiresPython: string | undefined, python: string): boolean {
  const clauses = parseSpecifier(requiresPython ?? "") ?? [];
  return satisfies(`${python}.0`, clauses) || satisfies(`${python}.99`, clauses);
}

/** The least version that `~=version` excludes. */
export function compatibleLimit(version: string): string {
  const numbers = (pep440.parse(version)?.release ?? []).slice(0, -1);
  return [...numbers.slice(0, -1), (numbers.at(-1) ?? 0) + 1].join(".");
}
