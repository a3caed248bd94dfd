import { UserError } from "../../../base/errors";
import { itemsOf, readLisp, stringOf, symbolOf, type Lisp } from "./lisp-data";
import { versionListOf, type VersionList } from "./versions";

export interface Requirement {
  readonly name: string;
  /** Empty, or all zeros, where any version will do. */
  readonly least: VersionList;
}

/** What an archive's index, or a package itself, says of one release. */
export interface Description {
  readonly name: string;
  readonly version: VersionList;
  readonly kind: "single" | "tar";
  readonly summary: string;
  readonly requirements: readonly Requirement[];
  readonly url: string | undefined;
}

/** From the `define-package` form of NAME-pkg.el. */
export function describedByForm(text: string, fileName: string): Description {
  const [head, name, version, summary, requirements, ...properties] = itemsOf(readLisp(text, fileName));
  if (symbolOf(head) !== "define-package") throw new UserError(`${fileName} does not start with define-package.`);
  const urlAt = properties.findIndex((item) => symbolOf(item) === ":url");
  return {
    name: stringOf(name) ?? "",
    version: requireVersion(stringOf(version), fileName),
    kind: "tar",
    summary: stringOf(summary) ?? "",
    requirements: requirementsIn(requirements, fileName),
    url: urlAt < 0 ? undefined : stringOf(properties[urlAt + 1]),
  };
}

/** From the comments that start a package of one file. */
export function describedByHeaders(text: string, fileName: string): Description {
  const [, name, title = ""] = /^;;; (\S*)\.el ---(.*)/m.exec(text) ?? [];
  if (name === undefined) throw new UserError(`${fileName} lacks the first line of an Emacs package.`);
  const version = (headerOf(text, "Package-Version") ?? headerOf(text, "Version"))?.replace(/^\$Revision:|\$$/g, "");
  const requires = headerOf(text, "Package-Requires", true);
  return {
    name,
    version: requireVersion(version, fileName),
    kind: "single",
    summary: title.replace(/-\*-.*/, "").trim(),
    requirements: requires ? requirementsIn(readLisp(requires, `Package-Requires of ${fileName}`), fileName) : [],
    url: headerOf(text, "(?:X-)?(?:URL|Homepage)")?.replace(/^<(.*)>$/, "$1"),
  };
}

/** The value of a line such as `;; Version: 1.0`. `name` is a pattern. With `continues`, the indented lines below too. */
export function headerOf(text: string, name: string, continues = false): string | undefined {
  const pattern = new RegExp(
    String.raw`^;+[ \t]+(?:@\(#\))?\$?${name}[ \t]*:(.*)((?:\r?\n;+(?:\t| \s)(?!\s*[\w-]+:).*)*)`,
    "im",
  );
  const [, first = "", more = ""] = pattern.exec(text) ?? [];
  return (first + (continues ? more.replace(/^;+/gm, "") : "")).trim() || undefined;
}

function requirementsIn(list: Lisp | undefined, fileName: string): Requirement[] {
  return itemsOf(list).flatMap((item) => {
    const [head = item, version] = itemsOf(item);
    const name = symbolOf(head);
    return name ? { name, least: requireVersion(stringOf(version) ?? "0", fileName) } : [];
  });
}

function requireVersion(text: string | undefined, fileName: string): VersionList {
  const version = versionListOf(text?.trim() ?? "");
  if (version) return version;
  throw new UserError(`${fileName} has ${text === undefined ? "no version" : "a version that Emacs cannot read"}.`);
}
