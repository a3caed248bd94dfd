import type { CrateLines } from "../../cargo/crate-lines";
import { fieldsOf, type Fields } from "../../drafting/ebuild";
import type { Context } from "../context";
import { dependencyLines } from "../dependencies/atoms";
import { fits, type Link, type LinkedDraft } from "../dependencies/links";
import { pythonCompatText } from "../dependencies/python-compat";
import { linksOf } from "../../drafting/links";
import { licenseOf, licenseTableOf, otherLicenseNotes, type LicenseTable } from "../../drafting/license";
import type { Sources } from "../index/sources";
import { includedLicensesOf } from "../python/included-licenses";
import type { Project } from "../python/project";
import { implementationOf } from "../tree/eclass-support";
import { placeOf, type Role } from "./needs";
import { notesOf, type Decision } from "../../drafting/notes";

/** The values that an ebuild and an autogen.yaml entry share, with the notes of the draft and its dependencies. */
export interface PythonFields extends Fields {
  readonly pythonCompat: string;
  /** Only an ebuild has it: an autogen finds the crates itself. */
  readonly rust?: CrateLines | undefined;
}

export function pythonFieldsOf(context: Context, draft: LinkedDraft): PythonFields {
  const { workspace, repository, eclasses } = context;
  const { project } = draft.sources;
  const fields = fieldsOf(context, draft.request, draft.name, {
    summary: project.metadata.summary,
    homepages: homepagesOf(draft.sources),
    license: () => wholeLicenseOf(project, licenseTableOf(workspace, repository)),
  });
  return {
    ...fields,
    pythonCompat: [
      pythonCompatText(repository.dialect, draft.pythons, eclasses.pythons),
      ...(draft.freeThreaded.length > 0 ? [`${pythonCompatText(repository.dialect, draft.freeThreaded, [])}t`] : []),
    ].join(" "),
    notes: [
      ...draft.notes,
      ...fields.notes,
      ...notesOf(draft.links.map(({ remark }) => remark)),
      ...draft.links.flatMap(({ need, doubts }) => notesOf(doubts, placeOf(need.role))),
    ],
  };
}

function homepagesOf({ name, project, isOnPypi }: Sources): string[] {
  const { homepage, documentation, forge } = linksOf(project.metadata);
  const found = [homepage ?? (forge ? undefined : documentation), forge && `${forge.url}/`]
    .filter((url) => url !== undefined)
    .filter((url) => !/^https?:\/\/pypi\.(?:python\.)?org\//.test(url));
  const distinct = new Map(found.map((url) => [url.toLowerCase().replace(/^https?:\/\/(?:www\.)?|\/$/g, ""), url]));
  return [...distinct.values(), ...(isOnPypi ? [`https://pypi.org/project/${name}/`] : [])];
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
  const whole = value && [value, ...others].join(" ");
  return { value: whole, notes: notes.length > 0 ? notes : otherLicenseNotes(project, whole, table) };
}

/** The links that the ebuild names. The eclass's own are left out, unless the tree has a version that is too old. */
export function writtenLinks({ links }: LinkedDraft, role: Role): Link[] {
  const isTooWide = ({ need, versions }: Link): boolean => versions.some((version) => !fits(version, need));
  return links.filter((link) => link.need.role === role && (!link.need.isImplied || isTooWide(link)));
}

export function linesOfLinks({ repository }: Context, { pythons }: LinkedDraft, links: readonly Link[]): string[] {
  // Funtoo's eclass knows only the full names.
  const isShort = repository.dialect.name === "gentoo";
  return dependencyLines(links, pythons, (python) => (isShort ? python : implementationOf(python)));
}
