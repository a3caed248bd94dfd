import type { Context } from "../context";
import { dependencyLines } from "../dependencies/atoms";
import { fits, type Link, type LinkedDraft } from "../dependencies/links";
import { pythonCompatText } from "../dependencies/python-compat";
import { linksOf } from "../../drafting/links";
import { describe } from "../../drafting/description";
import { licenseOf, licenseTableOf, otherLicenseNotes, type LicenseTable } from "../../drafting/license";
import { includedLicensesOf } from "../python/included-licenses";
import type { Project } from "../python/project";
import { placeOf, type Role } from "./needs";
import { given, type Decision, type Note } from "../../drafting/notes";
import type { RustPart } from "./rust";

/** The values that an ebuild and an autogen.yaml entry share, as plain text. */
export interface Fields {
  readonly pythonCompat: string;
  readonly description: string;
  readonly homepages: readonly string[];
  readonly license: string;
  readonly keywords: string;
  /** Only an ebuild has it: an autogen finds the crates itself. */
  readonly rust?: RustPart | undefined;
  /** With those of the draft and its dependencies. */
  readonly notes: readonly Note[];
}

export function fieldsOf({ workspace, repository, eclasses }: Context, draft: LinkedDraft): Fields {
  const { request, sources } = draft;
  const { metadata } = sources.project;
  const description = given(request.description) ?? describe(metadata.summary, draft.name);
  const table = licenseTableOf(workspace, repository);
  const license = given(request.license) ?? wholeLicenseOf(sources.project, table);
  const { homepage, documentation, forge } = linksOf(metadata);
  const found = [homepage ?? (forge ? undefined : documentation), forge && `${forge.url}/`].filter(
    (url) => url !== undefined,
  );
  const onPypi = sources.isOnPypi ? [`https://pypi.org/project/${sources.name}/`] : [];
  const isPypiPage = (url: string): boolean => /^https?:\/\/pypi\.(?:python\.)?org\//.test(url);
  const distinct = new Map(
    found
      .filter((url) => !isPypiPage(url))
      .map((url) => [url.toLowerCase().replace(/^https?:\/\/(?:www\.)?|\/$/g, ""), url]),
  );
  const homepages = given(request.homepage)?.value.split(" ") ?? [...distinct.values(), ...onPypi];
  const notes: Note[] = [
    ...draft.notes,
    ...description.notes,
    ...(homepages.length > 0 ? [] : [{ place: "HOMEPAGE", message: "upstream names no home page" } as const]),
    ...license.notes,
    ...(request.license === undefined && license.notes.length === 0
      ? otherLicenseNotes(sources.project, license.value, table)
      : []),
    ...draft.links.flatMap(({ remark }) => (remark ? [{ message: remark }] : [])),
    ...draft.links.flatMap(({ need, doubts }) => doubts.map((message) => ({ place: placeOf(need.role), message }))),
  ];
  return {
    pythonCompat: [
      pythonCompatText(repository.dialect, draft.pythons, eclasses.pythons),
      ...(draft.freeThreaded.length > 0 ? [`${pythonCompatText(repository.dialect, draft.freeThreaded, [])}t`] : []),
    ].join(" "),
    description: description.value,
    homepages,
    license: license.value,
    keywords: (request.keywords ?? repository.dialect.newKeywords).join(" "),
    notes,
  };
}

function wholeLicenseOf(project: Project, table: LicenseTable): Decision<string> {
  const { value: named, notes } = licenseOf(project, table);
  // No classifier names version 2.1.
  const isLesser21 = (path: string): boolean =>
    /^(?:LICEN[CS]E|COPYING)[^/]*$/i.test(path) &&
    /LESSER GENERAL PUBLIC LICENSE\s+Version 2\.1/.test(project.tree.read(path) ?? "");
  const isRefined =
    /^LGPL-2\+?$/.test(named) && !project.metadata.licenseExpression && project.tree.paths.some(isLesser21);
  const value = isRefined ? named.replace("2", "2.1") : named;
  // GPL-2 and GPL-2+ are too often written for each other to mean different code.
  const isNamed = (name: string): boolean =>
    value.split(" ").some((own) => own.replace("+", "") === name.replace("+", ""));
  const included = includedLicensesOf(project).flatMap((identifier) => table.translate(identifier) ?? []);
  const others = [...new Set(included)].filter((name) => !isNamed(name)).sort();
  return { value: value && [value, ...others].join(" "), notes };
}

/** The links that the ebuild names. The eclass's own are left out, unless the tree has a version that is too old. */
export function writtenLinks({ links }: LinkedDraft, role: Role): Link[] {
  const isTooWide = ({ need, versions }: Link): boolean => versions.some((version) => !fits(version, need));
  return links.filter((link) => link.need.role === role && (!link.need.isImplied || isTooWide(link)));
}

export function linesOfLinks({ repository }: Context, { pythons }: LinkedDraft, links: readonly Link[]): string[] {
  // Funtoo's eclass knows only the full names.
  const isShort = repository.dialect.name === "gentoo";
  return dependencyLines(links, pythons, (python) => (isShort ? python : `python${python.replace(".", "_")}`));
}
