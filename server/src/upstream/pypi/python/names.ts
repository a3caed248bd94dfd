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

export const BUILD_FILES = ["pyproject.toml", "setup.py", "setup.cfg"];
