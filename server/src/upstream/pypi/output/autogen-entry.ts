import { stringify } from "yaml";
import { UserError } from "../../../base/errors";
import { groupBy } from "../../../base/lazy";
import { joinPath, relativePath } from "../../../base/paths";
import { sourceFromText } from "../../../base/source-file";
import { qualifiedNameOf } from "../../../pms/identity";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { parseAutogenYaml } from "../../../autogen/autogen-yaml";
import type { Context } from "../context";
import { boundsOf, limitedPythons } from "../dependencies/atoms";
import type { Link, LinkedDraft } from "../dependencies/links";
import { fieldsOf, linesOfLinks, writtenLinks } from "../ebuild/fields";
import { gapComments, type Note } from "../ebuild/notes";
import { normalizeName } from "../python/names";
import { PYTHON_CATEGORY } from "../tree/package-tree";
import { splitSdistName } from "../index/index-pages";
import type { Changes } from "./changes";
import type { Written } from "./package-files";

/** A rule for metatools' PyPI generator: in the category's autogen.yaml if there is one, else in the package's. */
export function writeAutogenEntry(context: Context, draft: LinkedDraft, changes: Changes): Written {
  const { root } = context.repository;
  const { category, name, sources, request } = draft;
  if (!sources.distfile?.isOnPypi)
    throw new UserError(`An autogen.yaml entry fetches from PyPI, and ${sources.name}'s archive is not there.`);
  const [own, shared] = [joinPath(root, category, name, "autogen.yaml"), joinPath(root, category, "autogen.yaml")];
  const path = changes.read(shared) === undefined ? own : shared;
  const ruleName = `${name.replaceAll("-", "_")}_rule`;
  for (const candidate of [own, shared])
    refuseDuplicate(root, candidate, changes.read(candidate) ?? "", name, ruleName);

  const fields = fieldsOf(context, draft);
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
  const isCargo = draft.build.crates !== undefined;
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
    inherit: isCargo ? ["cargo"] : undefined,
    iuse: draft.extras.length > 0 ? draft.extras : undefined,
    pydeps:
      byLabel.size > 0
        ? Object.fromEntries([...byLabel].map(([label, members]) => [label, [...new Set(members.flatMap(pydepsOf))]]))
        : undefined,
    rdepend: rest("runtime"),
    bdepend: rest("build"),
  };
  const rule = stringify(
    { [ruleName]: { generator: "pypi-compat-1", packages: [{ [name]: keys }] } },
    { version: "1.1", lineWidth: 0 },
  );
  const notes = fields.notes.filter(
    (note) => !draft.links.some(({ need, doubts }) => need.role === "test" && doubts.includes(note.message)),
  );
  const gaps = [...new Set(notes.flatMap(({ place }) => place ?? []))].flatMap((place) => gapComments(notes, place));
  const before = changes.read(path)?.trimEnd();
  changes.write(path, [...(before ? [before, ""] : []), ...gaps, rule].join("\n"));
  const ignored: Note[] =
    request.live || request.pv ? [{ message: "an autogen.yaml entry has no live ebuild and no PV of its own" }] : [];
  return { path, notes: [...notes, ...ignored] };
}

function refuseDuplicate(root: string, path: string, text: string, name: string, ruleName: string): void {
  const { entries, rules, errors, root: top } = parseAutogenYaml(sourceFromText(path, text));
  const shown = relativePath(root, path);
  if (
    errors.length > 0 ||
    (top && (top.kind !== "map" || /^[\s{]/.test(text.slice(text.lastIndexOf("\n", top.pos) + 1))))
  ) {
    throw new UserError(`A rule cannot be added to ${shown}: it is not a plain YAML map of rules.`);
  }
  if (
    entries.some((entry) => normalizeName(entry.name) === normalizeName(name)) ||
    rules.some(({ key }) => key.text === ruleName)
  ) {
    throw new UserError(`${shown} has an entry for ${name} already.`);
  }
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
