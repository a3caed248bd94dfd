import type { PackageIdentity } from "../../pms/identity";
import { escapeDoubleQuoted, quoteWord } from "../../shell/quoting";

/** Upstream's version, derived from PV where that is possible, so that a copy of the ebuild is a version bump. */
export function versionText(
  { version: { base } }: PackageIdentity,
  upstream: string,
): { reference: string; assignments: string[] } {
  if (upstream === base) return { reference: "${PV}", assignments: [] };
  const [, start = "", suffix = "", end = ""] = /^([\d.]+)(_[a-z]+)(\d*)$/.exec(base) ?? [];
  const middle =
    upstream.startsWith(start) && upstream.endsWith(end)
      ? upstream.slice(start.length, upstream.length - end.length)
      : "";
  const value = suffix && /^[a-z._-]+$/i.test(middle) ? `\${PV/${suffix}/${middle}}` : quoteWord(upstream);
  return { reference: "${MY_PV}", assignments: [`MY_PV=${value}`] };
}

/** `text` for double quotes, with variables for the version and the package's name. */
export function templated(identity: PackageIdentity, text: string, upstream: string, reference: string): string {
  const at = text.lastIndexOf(upstream);
  if (at < 0 || /\d/.test(text.charAt(at - 1) + text.charAt(at + upstream.length))) return escapeDoubleQuoted(text);
  const [head, tail] = [text.slice(0, at), escapeDoubleQuoted(text.slice(at + upstream.length))];
  if (head !== `${identity.name}-`) return `${escapeDoubleQuoted(head)}${reference}${tail}`;
  return `${reference === "${PV}" ? "${P}" : `\${PN}-${reference}`}${tail}`;
}

export function workDirectory(top: string): string {
  return top === "" ? "${WORKDIR}" : `\${WORKDIR}/${top}`;
}
