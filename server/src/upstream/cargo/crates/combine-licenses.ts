import { parseDependencySpec } from "../../../pms/dependency-spec";
import { isGroup, type SpecNode } from "../../../pms/dependency-tree";
import { LATEST_EAPI } from "../../../pms/eapi";

type Term = string | { readonly kind: "all" | "any"; readonly terms: readonly Term[] };

/** The items of a LICENSE that asks for all of `values`, without those that follow from another: names, then groups. */
export function combineLicenses(values: Iterable<string>): string[] {
  const whole = simplified({ kind: "all", terms: [...new Set(values)].map(parse) });
  return (typeof whole === "string" || whole.kind === "any" ? [whole] : whole.terms).map(textOf);
}

/** Whether whoever accepts the value `accepted` has accepted `wanted` too. */
export function coversLicense(accepted: string, wanted: string): boolean {
  return implies(parse(accepted), parse(wanted));
}

function parse(value: string): Term {
  const termOf = (node: SpecNode): Term =>
    isGroup(node) ? { kind: node.type === "any-of" ? "any" : "all", terms: node.children.map(termOf) } : node.text;
  return { kind: "all", terms: parseDependencySpec(value, "LICENSE", LATEST_EAPI).nodes.map(termOf) };
}

function simplified(term: Term): Term {
  if (typeof term === "string") return term;
  const { kind } = term;
  const flat = term.terms
    .map(simplified)
    .flatMap((each) => (typeof each !== "string" && each.kind === kind ? each.terms : each));
  const isNeedless = (one: Term, other: Term) => (kind === "all" ? implies(other, one) : implies(one, other));
  let terms: Term[] = [];
  for (const each of flat.sort(inOrder)) {
    if (!terms.some((kept) => isNeedless(each, kept)))
      terms = [...terms.filter((kept) => !isNeedless(kept, each)), each];
  }
  // A choice of `( A B )` may be settled by two items together.
  const isSettled = (each: Term) => implies({ kind, terms: terms.filter((other) => other !== each) }, each);
  for (const each of kind === "all" ? terms : []) if (isSettled(each)) terms = terms.filter((other) => other !== each);
  const [only] = terms;
  return only !== undefined && terms.length === 1 ? only : { kind, terms };
}

/** May miss an implication, but never claims a false one. */
function implies(given: Term, wanted: Term): boolean {
  if (typeof wanted !== "string" && wanted.kind === "all") return wanted.terms.every((each) => implies(given, each));
  if (typeof given !== "string" && given.kind === "any") return given.terms.every((each) => implies(each, wanted));
  return (
    given === wanted ||
    (typeof given !== "string" && given.terms.some((each) => implies(each, wanted))) ||
    (typeof wanted !== "string" && wanted.terms.some((each) => implies(given, each)))
  );
}

function inOrder(left: Term, right: Term): number {
  const [one, other] = [textOf(left), textOf(right)];
  return (
    Number(typeof left !== "string") - Number(typeof right !== "string") || Number(one > other) - Number(one < other)
  );
}

function textOf(term: Term): string {
  return typeof term === "string" ? term : `${term.kind === "any" ? "|| " : ""}( ${term.terms.map(textOf).join(" ")} )`;
}
