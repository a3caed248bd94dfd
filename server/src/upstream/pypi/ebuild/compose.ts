import { LIVE_UNPACK } from "../../cargo/crate-lines";
import { ebuildText } from "../../drafting/ebuild";
import { listAssignment, multiline, sourceFolderAssignment } from "../../drafting/layout";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { interpreterFlagsOf } from "../python/system-needs";
import { bootstrapOf } from "./bootstrap";
import { librariesSection, loadedLibrariesSection } from "./libraries";
import { linesOfLinks, writtenLinks, type PythonFields } from "./fields";
import { gapComments, type Decision, type Place } from "../../drafting/notes";
import {
  bundleSection,
  cythonSection,
  examplesSection,
  type Section,
  removedModulesSection,
  setupScriptSection,
  sphinxSection,
  strayPackagesSection,
  versionSection,
} from "./sections";
import type { SourceLines } from "./source-lines";
import { testSection } from "./test-section";

/** `origin` is an archive, or for a live ebuild the URL of a git repository. */
export function composeEbuild(
  context: Context,
  draft: LinkedDraft,
  fields: PythonFields,
  origin: SourceLines | string,
): Decision<string> {
  const { isCompiled } = draft.build;
  const { rust } = fields;
  const [gitUrl, archive] = typeof origin === "string" ? [origin] : [undefined, origin];
  const bootstrap = bootstrapOf(context, draft, !archive);
  const sections: Section[] = [
    bootstrap,
    bundleSection(draft),
    removedModulesSection(draft),
    librariesSection(context, draft),
    loadedLibrariesSection(context, draft),
    setupScriptSection(draft),
    cythonSection(draft, !archive),
    strayPackagesSection(draft),
    sphinxSection(context, draft),
    testSection(context, draft, !archive),
    versionSection(draft, !archive),
    examplesSection(draft),
  ];
  const notes = [...fields.notes, ...sections.flatMap((section) => section.notes ?? []), ...(rust?.notes ?? [])];
  const at = (place: Place, ...lines: string[]): string[] => [...gapComments(notes, place), ...lines];
  const iuse = [...new Set([...draft.extras, ...sections.flatMap((section) => section.iuse ?? [])])].sort();
  const buildLinks = [
    ...(bootstrap.backend ? [] : writtenLinks(draft, "build")),
    ...sections.flatMap((section) => section.links ?? []),
  ];
  const interpreterFlags = interpreterFlagsOf(draft.sources.project);
  const unzip = archive?.distfileName.endsWith(".zip") ? ["app-arch/unzip"] : [];
  const atomsOf = (name: keyof NonNullable<Section["atoms"]>): string[] =>
    sections.flatMap(({ atoms }) => atoms?.[name] ?? []);
  const runtimeLines = [
    ...(atomsOf("DEPEND").length > 0 ? ["${DEPEND}"] : []),
    ...atomsOf("RDEPEND"),
    ...linesOfLinks(context, draft, writtenLinks(draft, "runtime")),
  ];
  const buildLines = [...unzip, ...atomsOf("BDEPEND"), ...linesOfLinks(context, draft, buildLinks)];

  const value = ebuildText(context, fields, notes, {
    beforeInherit: [
      rust && archive ? rust.lists : [],
      rust?.rustMinVer ?? [],
      [
        ...(isCompiled && context.eclasses.knows("DISTUTILS_EXT") ? ["DISTUTILS_EXT=1"] : []),
        ...at("DISTUTILS_USE_PEP517", `DISTUTILS_USE_PEP517=${bootstrap.backend ?? draft.backend}`),
        ...(archive?.beforeInherit ?? []),
        ...at("PYTHON_COMPAT", `PYTHON_COMPAT=( ${fields.pythonCompat} )`),
        ...(interpreterFlags.length > 0 ? [`PYTHON_REQ_USE="${interpreterFlags.join(",")}"`] : []),
      ],
    ],
    eclasses: [...(rust ? ["cargo"] : []), "distutils-r1", ...(archive?.usesPypiEclass ? ["pypi"] : [])],
    afterInherit: archive?.afterInherit,
    gitUrl,
    source: archive && archiveLines(archive, rust ? [rust.urls] : []),
    afterLicense: rust?.licenses,
    afterKeywords: [
      ...(iuse.length > 0 ? [`IUSE="${iuse.join(" ")}"`] : []),
      ...sections.flatMap((section) => section.restrict ?? []),
    ],
    body: [
      [
        ...at("DEPEND", ...multiline("DEPEND", atomsOf("DEPEND"))),
        ...at("RDEPEND", ...multiline("RDEPEND", runtimeLines)),
        ...at("BDEPEND", ...multiline("BDEPEND", buildLines)),
      ],
      // Rust ignores CFLAGS and LDFLAGS.
      rust ? ['QA_FLAGS_IGNORED="usr/lib.*/py.*/site-packages/.*\\.so"'] : [],
      ...sections.map((section) => section.calls ?? []),
      rust && !archive ? LIVE_UNPACK : [],
      ...sections.map((section) => section.phase ?? []),
    ],
  });
  return { value, notes };
}

function archiveLines({ srcUri, s }: SourceLines, crates: readonly string[]): string[] {
  const [url, newName] = srcUri?.split(" -> ") ?? [];
  return [
    ...(url
      ? listAssignment("SRC_URI", [url, ...(newName ? [`\t-> ${newName}`] : []), ...crates])
      : multiline("SRC_URI+", crates)),
    ...sourceFolderAssignment(s),
  ];
}
