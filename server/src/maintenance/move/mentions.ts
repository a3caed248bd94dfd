import { escapeRegex } from "../../base/text";

/** What follows the name in an atom with an operator: a version, or an expansion that gives one. */
const VERSION = String.raw`-(?:\d[\d.]*[a-z]?(?:_[a-z]+\d*)*(?:-r\d+)?(?![\w-])|[\d._a-z]*\$)`;

/** Replaces the package in atoms and in `<pkg>`, but not in a URL, a path or a longer name. */
export function withPackageRenamed(text: string, from: string, to: string): string {
  if (!text.includes(from)) return text;
  const name = escapeRegex(from);
  const bare = String.raw`(?<![\w+./]|\w-)${name}(?![\w+/$-]|\.\w)`;
  return text.replace(new RegExp(`${bare}|(?<=[<=>~])${name}(?=${VERSION})`, "g"), () => to);
}
