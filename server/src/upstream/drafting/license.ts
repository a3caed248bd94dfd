import parseSpdx from "spdx-expression-parse";
import { orUndefined } from "../../base/errors";
import { joinPath } from "../../base/paths";
import type { SourceTree } from "../../distfiles/source-tree";
import { parseIni } from "../../repository/ini";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { GENTOO_LICENSES, identifierOfName, identifierOfText } from "./license-names";
import { quoted, type Decision, type Note } from "./notes";

/** How a repository names licences. */
export interface LicenseTable {
  /** LICENSE text for an SPDX term such as `GPL-2.0+` or `Apache-2.0 WITH LLVM-exception`. */
  translate(term: string): string | undefined;
  exists(name: string): boolean;
}

/** A project's files, and what it says of its licence. */
interface Licensed {
  readonly tree: SourceTree;
  readonly metadata: {
    /** SPDX. */
    readonly licenseExpression?: string | undefined;
    /** A name, or the whole text. */
    readonly license?: string | undefined;
    /** Python's. */
    readonly classifiers?: readonly string[] | undefined;
  };
}

/** Real expressions have a dozen terms at most. */
const MAX_EXPRESSION_LENGTH = 1000;
/** A longer field holds the licence's text. */
const MAX_LICENSE_NAME_LENGTH = 200;

export function licenseTableOf(workspace: Workspace, repository: Repository): LicenseTable {
  const mappings = repository.lineage.flatMap(({ root }) => {
    const text = workspace.readSource(joinPath(root, "metadata/license-mapping.conf"))?.text ?? "";
    return parseIni(text).get("spdx-to-ebuild") ?? [];
  });
  const lookUp = (key: string): string | undefined =>
    [...mappings, GENTOO_LICENSES].map((mapping) => mapping.get(key)).find(Boolean);
  return {
    translate: (term) => lookUp(term.toLowerCase()) ?? lookUp(term.toLowerCase().replace(/\+$/, "")),
    exists: (name) => repository.licenses().has(name),
  };
}

export function licenseOf({ metadata, tree }: Licensed, table: LicenseTable): Decision<string> {
  const { licenseExpression, license = "", classifiers = [] } = metadata;
  const stated = licenseExpression && licenseOfExpression(licenseExpression, table);
  if (stated) return stated;

  const field = licenseExpression ?? license;
  const named = licenseOfExpression(identifierOfName(field.slice(0, MAX_LICENSE_NAME_LENGTH)) ?? field, table);
  const files = licenseFilesOf(tree);
  // "Public domain" is how many describe the Unlicense.
  const isVague = named?.value === "public-domain" && files.some((path) => identifierOfText(tree.read(path) ?? ""));
  if (named && named.notes.length === 0 && !isVague) return named;

  const classes = classifiers
    .filter((classifier) => classifier.startsWith("License ::") && !/Approved$/.test(classifier))
    .map((classifier) => classifier.split("::").at(-1)?.trim() ?? "");
  const ofField = identifierOfText(field);
  const texts = [...new Set(ofField ? [ofField] : files.map((path) => identifierOfText(tree.read(path) ?? "")))];
  const readme = files.length === 0 ? tree.paths.find((path) => /^README[^/]*$/i.test(path)) : undefined;
  const versions = readme ? [...texts, identifierOfText(tree.read(readme) ?? "")] : texts;
  // "BSD License" and "Apache Software License" name no version, but the text does.
  const identify = (name: string): string | undefined =>
    identifierOfName(name) ??
    versions.find((id) => id && name.toLowerCase().includes(id.replace(/-.*/, "").toLowerCase()));
  const ofName = field.length > 0 && field.length < MAX_LICENSE_NAME_LENGTH && !ofField ? [field] : [];
  const claims = isVague ? [] : classes.length > 0 ? classes : ofName;
  const identifiers = [...new Set(claims.length > 0 ? claims.map(identify) : texts)];
  const known = identifiers.filter((identifier) => identifier !== undefined);
  const found = known.length > 0 && licenseOfExpression(known.join(" AND "), table);
  if (found && identifiers.length === 1) return found;
  if (found) {
    const message = `upstream has several licences (${quoted((claims.length > 0 ? claims : files).join(", "))}); check that all are listed, and whether the user may choose`;
    return { value: found.value, notes: [...found.notes, { place: "LICENSE", message }] };
  }
  if (named?.value) return named;
  const said = claims.length > 0 ? `upstream says only ${quoted(claims.join(", "))}` : "upstream names no licence";
  return {
    value: "",
    notes: [
      { place: "LICENSE", message: `${said}; read ${files[0] ? quoted(files[0]) : "the sources"} and set LICENSE` },
    ],
  };
}

function licenseFilesOf({ paths }: SourceTree): string[] {
  return paths.filter((path) =>
    /^(?:[\w.]+[-_])?(?:(?:UN)?LICEN[CS]E|COPYING)[^/]*(?<!\.(?:py|sh|rs|toml))$/i.test(path),
  );
}

/** Licence files that `license` does not account for. A licence expression is upstream's word for the whole archive. */
export function otherLicenseNotes({ metadata, tree }: Licensed, license: string, table: LicenseTable): Note[] {
  const files = metadata.licenseExpression ? [] : licenseFilesOf(tree);
  const others = files.filter((path) => {
    const name = table.translate(identifierOfText(tree.read(path) ?? "") ?? "");
    return name ? !license.split(" ").includes(name) : files.length > 1 && /LICEN[CS]ES|third|3rd/i.test(path);
  });
  if (others.length === 0) return [];
  return [{ place: "LICENSE", message: `${quoted(others.join(", "))} may hold another licence than upstream names` }];
}

/** Undefined when `expression` is not shaped like an SPDX expression. */
export function licenseOfExpression(expression: string, table: LicenseTable): Decision<string> | undefined {
  if (expression.length > MAX_EXPRESSION_LENGTH) return undefined;
  // The library refuses identifiers that it does not know, so it is shown only the shape.
  const terms: string[] = [];
  const shape = expression.replace(/[\w.+-]+(?:\s+WITH\s+[\w.+-]+)?/gi, (term) =>
    /^(?:and|or)$/i.test(term) ? term.toUpperCase() : `LicenseRef-${terms.push(term.replace(/\s+/g, " ")) - 1}`,
  );
  const parsed = orUndefined(() => parseSpdx(shape));
  if (!parsed) return undefined;
  const notes: Note[] = [];
  const nameOf = (term: string): string[] => {
    const translated = table.translate(term) ?? table.translate(identifierOfName(term) ?? "");
    if (translated) return [translated];
    const name = term.replace(/^LicenseRef-/, "");
    // Gentoo's "BSD" is one licence, while upstream's may be any of the family.
    const isUsable = name !== "BSD" && table.exists(name);
    const message = isUsable
      ? `check that licenses/${name} is upstream's ${quoted(term)}, which has no mapping`
      : `no licence of the repository is known to be upstream's ${quoted(term)}; add it to LICENSE`;
    notes.push({ place: "LICENSE", message });
    return isUsable ? [name] : [];
  };
  const itemsOf = (node: parseSpdx.Info, within: "and" | "or"): string[] => {
    const own = "license" in node ? undefined : node.conjunction;
    const items =
      "license" in node
        ? nameOf(terms[Number(node.license.replace("LicenseRef-", ""))] ?? "")
        : [...new Set([node.left, node.right].flatMap((side) => itemsOf(side, node.conjunction)))].sort();
    const text = items.join(" ");
    if (own === within || !text.includes(" ") || (own && items.length === 1)) return items;
    if (own === "or") return [`|| ( ${text} )`];
    return within === "or" ? [`( ${text} )`] : items;
  };
  return { value: itemsOf(parsed, "and").join(" "), notes };
}
