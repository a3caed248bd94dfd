import { itemsIn, toText, type Value } from "../../jinja/values";
import { textIn, type Pkginfo } from "../preview/model";

export function set(pkginfo: Pkginfo, name: string, value: Value, isSample = false): void {
  pkginfo.set(name, { value, source: isSample ? "sample" : "generator" });
}

export function sample(pkginfo: Pkginfo, name: string, value: Value): void {
  set(pkginfo, name, value, true);
}

export function fill(pkginfo: Pkginfo, name: string, value: Value, isSample = false): void {
  if (!pkginfo.has(name)) set(pkginfo, name, value, isSample);
}

/** Fills in each `{name}` that is a variable. */
export function expand(pkginfo: Pkginfo, pattern: string): string {
  return pattern.replace(/\{(\w+)\}/g, (field, name: string) => textIn(pkginfo, name) ?? field);
}

export function listIn(pkginfo: Pkginfo, name: string): Value[] {
  const value = pkginfo.get(name)?.value ?? null;
  return typeof value === "string" ? [...(value.match(/\S+/g) ?? [])] : [...(itemsIn(value) ?? [])];
}

export const hasSampleVersion = (pkginfo: Pkginfo): boolean => pkginfo.get("version")?.source === "sample";
export const oneOrMore = (value: Value): string[] => (Array.isArray(value) ? value : [value]).map(toText);
