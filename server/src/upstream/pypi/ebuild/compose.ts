import { headerLines } from "../../../repository/dialect";
import { escapeDoubleQuoted } from "../../../shell/quoting";
import { LIVE_UNPACK } from "../../cargo/crate-lines";
import { joinParagraphs, listAssignment, multiline, sourceFolderAssignment } from "../../drafting/layout";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { interpreterFlagsOf } from "../python/system-needs";
import { bootstrapOf } from "./bootstrap";
import { librariesSection, loadedLibrariesSection } from "./libraries";
import { linesOfLinks, writtenLinks, type Fields } from "./fields";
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

/** An archive, or for a live ebuild a git repository. */
export type Origin = SourceLines | { readonly gitUrl: string };

export function composeEbuild(context: Context, draft: LinkedDraft, fields: Fields, origin: Origin): Decision<string> {
  const { dialect } = context.repository;
  const { isCompiled } = draft.build;
  const { rust } = fields;
  const archive = "gitUrl" in origin ? undefined : origin;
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
  const notes = [
    ...fields.notes.filter(({ place }) => archive || place !== "SRC_URI"),
    ...sections.flatMap((section) => section.notes ?? []),
    ...(rust?.notes ?? []),
  ];
  const at = (place: Place, ...lines: string[]): string[] => [...gapComments(notes, place), ...lines];
  const eclasses = [rust && "cargo", "distutils-r1", archive ? archive.usesPypiEclass && "pypi" : "git-r3"];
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

  const paragraphs: (readonly string[])[] = [
    headerLines(dialect, context.workspace.host.now().getUTCFullYear()),
    [`EAPI=${dialect.newEapi}`],
    rust && archive ? at("CRATES", ...rust.lists) : [],
    rust?.rustMinVer ?? [],
    [
      ...(isCompiled && context.eclasses.knows("DISTUTILS_EXT") ? ["DISTUTILS_EXT=1"] : []),
      ...at("DISTUTILS_USE_PEP517", `DISTUTILS_USE_PEP517=${bootstrap.backend ?? draft.backend}`),
      ...(archive?.beforeInherit ?? []),
      ...at("PYTHON_COMPAT", `PYTHON_COMPAT=( ${fields.pythonCompat} )`),
      ...(interpreterFlags.length > 0 ? [`PYTHON_REQ_USE="${interpreterFlags.join(",")}"`] : []),
    ],
    [`inherit ${eclasses.filter(Boolean).join(" ")}`],
    archive?.afterInherit ?? [],
    [
      ...at("DESCRIPTION", `DESCRIPTION="${escapeDoubleQuoted(fields.description)}"`),
      ...at("HOMEPAGE", ...listAssignment("HOMEPAGE", fields.homepages.map(escapeDoubleQuoted))),
      ...at("SRC_URI", ...originLines(origin, rust ? [rust.urls] : [])),
    ],
    [
      ...at("LICENSE", `LICENSE="${escapeDoubleQuoted(fields.license)}"`),
      ...(rust?.licenses ?? []),
      'SLOT="0"',
      ...(archive && fields.keywords ? [`KEYWORDS="${fields.keywords}"`] : []),
      ...(iuse.length > 0 ? [`IUSE="${iuse.join(" ")}"`] : []),
      ...sections.flatMap((section) => section.restrict ?? []),
    ],
    [
      ...at("DEPEND", ...multiline("DEPEND", atomsOf("DEPEND"))),
      ...at("RDEPEND", ...multiline("RDEPEND", runtimeLines)),
      ...at(
        "BDEPEND",
        ...multiline("BDEPEND", [...unzip, ...atomsOf("BDEPEND"), ...linesOfLinks(context, draft, buildLinks)]),
      ),
    ],
    // Rust ignores CFLAGS and LDFLAGS.
    rust ? ['QA_FLAGS_IGNORED="usr/lib.*/py.*/site-packages/.*\\.so"'] : [],
    ...sections.map((section) => section.calls ?? []),
    rust && !archive ? LIVE_UNPACK : [],
    ...sections.map((section) => section.phase ?? []),
  ];
  return { value: joinParagraphs(paragraphs), notes };
}

function originLines(origin: Origin, crates: readonly string[]): string[] {
  if ("gitUrl" in origin) return [`EGIT_REPO_URI="${escapeDoubleQuoted(origin.gitUrl)}"`];
  const [url, newName] = origin.srcUri?.split(" -> ") ?? [];
  return [
    ...(url
      ? listAssignment("SRC_URI", [url, ...(newName ? [`\t-> ${newName}`] : []), ...crates])
      : multiline("SRC_URI+", crates)),
    ...sourceFolderAssignment(origin.s),
  ];
}
