import type { PackageIdentity } from "../../pms/identity";
import { escapeDoubleQuoted, quoteWord } from "../../shell/quoting";

interface VersionText {
  readonly reference: string;
  readonly assignments: readonly string[];
  /** `text` for double quotes, with variables for the version and the package's name. */
  template(text: string): string;
}

/** Upstream's version, derived from PV where that is possible, so that a copy of the ebuild is a version bump. */
export function versionText({ name, version: { base } }: PackageIdentity, upstream: string): VersionText {
  const reference = upstream === base ? "${PV}" : "${MY_PV}";
  function template(text: string): string {
    const at = text.lastIndexOf(upstream);
    if (at < 0 || /\d/.test(text.charAt(at - 1) + text.charAt(at + upstream.length))) return escapeDoubleQuoted(text);
    const [head, tail] = [text.slice(0, at), escapeDoubleQuoted(text.slice(at + upstream.length))];
    if (head !== `${name}-`) return `${escapeDoubleQuoted(head)}${reference}${tail}`;
    return `${upstream === base ? "${P}" : "${PN}-${MY_PV}"}${tail}`;
  }
  return { reference, template, assignments: upstream === base ? [] : [`MY_PV=${derivedFrom(base, upstream)}`] };
}

function derivedFrom(pv: string, upstream: string): string {
  const [, start = "", suffix = "", end = ""] = /^([\d.]+)(_[a-z]+)(\d*)$/.exec(pv) ?? [];
  const middle =
    upstream.startsWith(start) && upstream.endsWith(end)
      ? upstream.slice(start.length, upstream.length - end.length)
      : "";
  return suffix && /^[a-z._-]+$/i.test(middle) ? `\${PV/${suffix}/${middle}}` : quoteWord(upstream);
}

export function workDirectory(top: string): string {
  return top === "" ? "${WORKDIR}" : `\${WORKDIR}/${top}`;
}
