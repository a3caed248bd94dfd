// The system's libraries that a project links to or loads.

import { notesOf, quoted } from "../../drafting/notes";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { systemLibrariesOf } from "../python/extensions";
import { libraryLoaderOf, possibleLibrariesOf } from "../python/system-needs";
import { packageOfLibrary, plainLibraryName } from "../tree/system-libraries";
import type { Section } from "./sections";

export function librariesSection({ repository }: Context, { sources, build }: LinkedDraft): Section {
  const { names, usesPkgConfig, mayBundle } = systemLibrariesOf(sources.project, build);
  const packages = [...new Set(names.flatMap((name) => packageOfLibrary(repository, name) ?? []))].sort();
  const unknown = names.filter((name) => !packageOfLibrary(repository, name));
  const libraries = unknown.length > 0 ? quoted(unknown.join(", ")) : "libraries of the system";
  const messages = [
    (unknown.length > 0 || (usesPkgConfig && names.length === 0)) &&
      `the extension links to ${libraries}; add them to DEPEND and RDEPEND`,
    mayBundle && packages.length > 0 && `make sure that the build uses ${packages.join(", ")}, and no copy of its own`,
  ];
  return {
    atoms: { DEPEND: packages.map((name) => `${name}:=`), BDEPEND: usesPkgConfig ? ["virtual/pkgconfig"] : [] },
    notes: notesOf(messages, "DEPEND"),
  };
}

/** A library may be optional, so it is required only if the project describes itself by it, and is never a TODO. */
export function loadedLibrariesSection({ repository }: Context, { sources: { project } }: LinkedDraft): Section {
  const path = libraryLoaderOf(project);
  if (path === undefined) return {};
  const words = project.metadata.summary?.match(/\w+/g)?.map(plainLibraryName) ?? [];
  const wrapped = possibleLibrariesOf(project).filter((name) => words.includes(plainLibraryName(name)));
  const packages = [...new Set(wrapped.flatMap((name) => packageOfLibrary(repository, name) ?? []))].sort();
  const advice =
    packages.length > 0
      ? `check that it finds that of ${packages.join(", ")}`
      : "if it is required, add its package to RDEPEND";
  return { atoms: { RDEPEND: packages }, notes: [{ message: `${quoted(path)} loads a shared library; ${advice}` }] };
}
