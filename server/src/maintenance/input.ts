import { UserError } from "../base/errors";
import { isCategoryName, isEclassName, isPackageName, isRepositoryName } from "../pms/names";
import { parseVersion, type Version } from "../pms/version";
import { NOT_CATEGORIES } from "../repository/package-index";

/** Why a name that the user typed cannot be used; undefined when it can. The editor's prompts ask these too. */
export const NAME_PROBLEMS = {
  repository: (text: string) =>
    isRepositoryName(text) && isPackageName(text)
      ? undefined
      : `'${text}' is not a repository name: use letters, digits, _ and -, and do not end it like a version.`,
  category: (text: string) =>
    isCategoryName(text) && !NOT_CATEGORIES.includes(text)
      ? undefined
      : `'${text}' is not a category name, such as app-misc.`,
  package: (text: string) =>
    isPackageName(text)
      ? undefined
      : `'${text}' is not a package name: use letters, digits, +, _ and -, and do not end it like a version.`,
  version: (text: string) =>
    parseVersion(text) ? undefined : `'${text}' is not a version: the form is 1.2.3b_rc4-r5.`,
  eclass: (text: string) =>
    isEclassName(text)
      ? undefined
      : `'${text}' is not an eclass name: use letters, digits, _, . and -, and start with a letter.`,
  url: (text: string) => (/^https?:\/\/[^\s/]\S*$/.test(text) ? undefined : `'${text}' is not an http or https URL.`),
} satisfies Record<string, (text: string) => string | undefined>;

export function requireValid(kind: keyof typeof NAME_PROBLEMS, text: string): void {
  const problem = NAME_PROBLEMS[kind](text);
  if (problem !== undefined) throw new UserError(problem);
}

export function requireVersion(text: string): Version {
  const version = parseVersion(text);
  if (!version) throw new UserError(NAME_PROBLEMS.version(text));
  return version;
}
