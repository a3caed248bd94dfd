import { stringify } from "yaml";
import { UserError } from "../../../base/errors";
import { groupBy } from "../../../base/lists";
import { qualifiedNameOf } from "../../../pms/identity";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import type { AddAutogenRule } from "../../upstream";
import type { Context } from "../context";
import { boundsOf, limitedPythons } from "../dependencies/atoms";
import type { Link, LinkedDraft } from "../dependencies/links";
import { pythonFieldsOf, linesOfLinks, writtenLinks } from "../ebuild/fields";
import { gapComments, notesOf } from "../../drafting/notes";
import { normalizeName } from "../python/names";
import { PYTHON_CATEGORY } from "../tree/package-tree";
import { splitSdistName } from "../index/index-pages";
import type { Changes } from "../../drafting/changes";

/** A rule for metatools' PyPI generator. */
export function writeAutogenEntry(
  context: Context,
  draft: LinkedDraft,
  changes: Changes,
  addRule: AddAutogenRule,
): void {
  const { category, name, sources, request } = draft;
  if (!sources.distfile?.isOnPypi)
    throw new UserError(`An autogen.yaml entry fetches from PyPI, and ${sources.name}'s archive is not there.`);
  const fields = pythonFieldsOf(context, draft);
  const links = [...writtenLinks(draft, "runtime"), ...writtenLinks(draft, "build")];
  const byLabel = groupBy(links.filter(isPydep), (link) => {
    const pythons = limitedPythons(link, draft.pythons).join(",") || "all";
    return `py:${pythons}${link.need.role === "build" ? ":tool" : ""}`;
  });
  const rest = (role: string): string | undefined =>
    linesOfLinks(
      context,
      draft,
      links.filter((link) => !isPydep(link) && link.need.role === role),
    ).join("\n") || undefined;
  const fileName = splitSdistName(sources.name, sources.distfile.name)?.name ?? sources.name;
  // The template writes these between double quotes as they are.
  const keys = {
    pypi_name: fileName === name ? undefined : fileName,
    version: request.version === undefined ? undefined : sources.version,
    desc: escapeDoubleQuoted(fields.description),
    homepage: escapeDoubleQuoted(fields.homepages.join(" ")),
    license: fields.license,
    keywords: request.keywords && fields.keywords,
    python_compat: fields.pythonCompat,
    du_pep517: draft.backend,
    inherit: draft.build.buildsRust ? ["cargo"] : undefined,
    iuse: draft.extras.length > 0 ? draft.extras : undefined,
    pydeps:
      byLabel.size > 0
        ? Object.fromEntries([...byLabel].map(([label, members]) => [label, [...new Set(members.flatMap(pydepsOf))]]))
        : undefined,
    rdepend: rest("runtime"),
    bdepend: rest("build"),
  };
  const key = `${name.replaceAll("-", "_")}_rule`;
  const rule = stringify(
    { [key]: { generator: "pypi-compat-1", packages: [{ [name]: keys }] } },
    { version: "1.1", lineWidth: 0 },
  );
  const notes = fields.notes.filter(
    (note) => !draft.links.some(({ need, doubts }) => need.role === "test" && doubts.includes(note.message)),
  );
  const gaps = [...new Set(notes.flatMap(({ place }) => place ?? []))].flatMap((place) => gapComments(notes, place));
  const isSamePackage = (other: string) => normalizeName(other) === normalizeName(name);
  const added = { category, name, key, text: [...gaps, rule].join("\n"), isSamePackage };
  const { path, text } = addRule(context.repository.root, added, changes.read);
  changes.write(path, text);
  const ignored = (request.live || request.pv) && "an autogen.yaml entry has no live ebuild and no PV of its own";
  changes.packages.push({ identity: draft, path, notes: [...notes, ...notesOf([ignored])] });
}

/** Whether the short form of `pydeps` can say it. */
function isPydep(link: Link): boolean {
  const isSimple = link.hasTargets && link.flags.length === 0 && link.need.conditions.length === 0;
  return isSimple && boundsOf(link).every(({ operator }) => /^(?:[<>]=?)?$/.test(operator));
}

function pydepsOf(link: Link): string[] {
  const name = link.category === PYTHON_CATEGORY ? link.name : qualifiedNameOf(link);
  return boundsOf(link).map(({ operator, version }) => (operator ? `${name} ${operator} ${version}` : name));
}
