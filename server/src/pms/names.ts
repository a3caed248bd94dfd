import { MAX_VERSION_LENGTH, parseVersion, type Version } from "./version";

const DOTTED_NAME = /^\w[\w+.-]*$/;

export function isCategoryName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

export function isSlotName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

export function isLicenseName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

export function isPackageName(text: string): boolean {
  return /^\w[\w+-]*$/.test(text) && !splitNameAndVersion(text);
}

/** A package's name may not end in what reads as a version, so `widget-2` becomes `widget2`. */
export function asPackageName(text: string): string {
  return isPackageName(text) || !text.includes("-") ? text : asPackageName(text.replace(/-(?=[^-]*$)/, ""));
}

export function isUseFlagName(text: string): boolean {
  return /^[A-Za-z0-9][\w+@-]*$/.test(text);
}

/** A word of IUSE without its `+` or `-`. */
export function withoutDefault(flag: string): string {
  return flag.startsWith("+") || flag.startsWith("-") ? flag.slice(1) : flag;
}

export function isRepositoryName(text: string): boolean {
  return /^\w[\w-]*$/.test(text);
}

export function isEclassName(text: string): boolean {
  return /^[A-Za-z_][\w.-]*$/.test(text) && text !== "default";
}

/** Splits `name-1.2-r3` at its version. The name is not checked. */
export function splitNameAndVersion(text: string): { name: string; version: Version } | undefined {
  const lastHyphen = text.lastIndexOf("-");
  if (lastHyphen < 0 || text.length - lastHyphen > MAX_VERSION_LENGTH) return undefined;
  const hyphen = text[lastHyphen + 1] === "r" ? text.lastIndexOf("-", lastHyphen - 1) : lastHyphen;
  const version = hyphen >= 0 ? parseVersion(text.slice(hyphen + 1)) : undefined;
  return version && { name: text.slice(0, hyphen), version };
}
