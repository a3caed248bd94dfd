import { isPackageName } from "../../../pms/names";

export function isProjectName(text: string): boolean {
  return /^[A-Za-z0-9](?:[\w.-]{0,200}[A-Za-z0-9])?$/.test(text);
}

/** PEP 503. Extras are compared the same way. */
export function normalizeName(name: string): string {
  return name.replace(/[-_.]+/g, "-").toLowerCase();
}

/** PEP 625: the name in a current sdist's file name. */
export function distributionName(name: string): string {
  return normalizeName(name).replaceAll("-", "_");
}

/** A package's name may not end in what reads as a version, so `widget-2` becomes `widget2`. */
export function packageNameOf(project: string): string {
  const name = normalizeName(project);
  if (isPackageName(name)) return name;
  const hyphen = name.lastIndexOf("-");
  return hyphen < 0 ? name : packageNameOf(name.slice(0, hyphen) + name.slice(hyphen + 1));
}

export const BUILD_FILES = ["pyproject.toml", "setup.py", "setup.cfg"];
