import { licenseOf, licenseOfExpression, licenseTableOf } from "../../drafting/license";
import { identifierOfName, identifierOfNotice, identifierOfText } from "../../drafting/license-names";
import type { Decision } from "../../drafting/notes";
import type { Sources } from "../archive/sources";
import type { Context } from "../context";
import { headerOf } from "../emacs/description";
import type { Files } from "./files";

/** A manual has its notice on its first pages. */
const MANUAL_OPENING_LENGTH = 5000;
const EMACS_LICENSE = "GPL-3.0-or-later";
const NAMING_SENTENCE =
  /\b(?:under(?: the terms of)? the|free software \() ?([\w .+-]{1,30}?) licen[cs]e\b|\bThis (?:code|file|program) is in the (public domain)/gi;

/** Each library states its own licence in its first comments. Where none does, the licence files count. */
export function licenseOfPackage(
  { workspace, repository }: Context,
  { name, tree }: Sources,
  { libraries, manuals }: Files,
): Decision<string> {
  const table = licenseTableOf(workspace, repository);
  const openingOf = (path: string) => openingCommentsOf(tree.read(path) ?? "");
  const stated = libraries.flatMap((path) => statedIn(openingOf(path)) ?? []);
  const ofManuals = manuals.flatMap(
    (path) => identifierOfNotice(tree.read(path)?.slice(0, MANUAL_OPENING_LENGTH) ?? "") ?? [],
  );
  const ofAll = (terms: readonly string[]) =>
    licenseOfExpression([...new Set(terms)].map((term) => `(${term})`).join(" AND "), table);
  const whole = stated.length > 0 ? ofAll([...stated, ...ofManuals]) : undefined;
  if (whole) return whole;
  const opening = openingOf(`${name}.el`);
  const gnuName = /GNU (?:\w+ )?General Public License/i.exec(opening.replace(/[\s;]+/g, " "))?.[0];
  return licenseOf({ tree, metadata: { license: licenseHeaderOf(opening) ?? gnuName } }, table);
}

function openingCommentsOf(text: string): string {
  const lines = text.split("\n");
  // A constant for the version may stand among the comments.
  const firstForm = lines.findIndex((line) => /^\((?!require |eval-when-compile |defconst )/.test(line));
  const opening = firstForm < 0 ? lines : lines.slice(0, firstForm);
  return opening.filter((line) => line.startsWith(";")).join("\n");
}

/** From a sentence such as "Licensed under the MIT license." */
function namedIn(comments: string): string | undefined {
  const prose = comments.replace(/[\s;]+/g, " ");
  if (/under the same terms as (?:GNU )?Emacs\b/i.test(prose)) return EMACS_LICENSE;
  const names = prose.matchAll(NAMING_SENTENCE);
  return [...names].map(([, ...groups]) => identifierOfName(groups.join(""))).find(Boolean);
}

function licenseHeaderOf(comments: string): string | undefined {
  return headerOf(comments, "Licen[cs]e");
}

/** An SPDX expression. */
function statedIn(comments: string): string | undefined {
  const tagged = headerOf(comments, "SPDX-License-Identifier");
  // These old identifiers are often written above a notice that allows later versions.
  const isVague = tagged !== undefined && /^[AL]?GPL-[\d.]+$/.test(tagged);
  return (
    (isVague ? undefined : tagged) ??
    identifierOfNotice(comments) ??
    tagged ??
    identifierOfText(comments) ??
    identifierOfName(licenseHeaderOf(comments) ?? "") ??
    namedIn(comments)
  );
}
