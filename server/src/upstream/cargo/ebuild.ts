import { posix } from "node:path";
import { withoutCredentials } from "../../base/urls";
import type { PackageIdentity } from "../../pms/identity";
import { headerLines } from "../../repository/dialect";
import { escapeDoubleQuoted, quoteWord } from "../../shell/quoting";
import { describe } from "../drafting/description";
import { joinParagraphs, listAssignment, multiline, phaseText, sourceFolderAssignment } from "../drafting/layout";
import { licenseOf, licenseTableOf } from "../drafting/license";
import { gapComments, given, type Decision, type Note, type Place } from "../drafting/notes";
import type { Overrides } from "../drafting/request";
import { templated, versionText, workDirectory } from "../drafting/variables";
import type { Context } from "./context";
import {
  cargoEclassOf,
  crateListLines,
  crateNotesOf,
  licenseLinesOf,
  LIVE_UNPACK,
  rustMinVerLines,
} from "./crate-lines";
import { combineLicenses } from "./crates/combine-licenses";
import type { CrateSet } from "./crates/crate-set";
import { linksIn, rootOf, type Sources } from "./sources";

export interface Draft {
  readonly identity: PackageIdentity;
  readonly request: Overrides;
  readonly sources: Sources;
  readonly crates: CrateSet;
}

/** How an ebuild finds and unpacks the project's own archive. */
interface ArchiveLines {
  readonly variables: readonly string[];
  readonly urls: readonly string[];
  readonly s: string | undefined;
  /** In the Manifest. */
  readonly distfileName: string | undefined;
}

/** With `gitUrl`, the live ebuild. */
export function composeEbuild(context: Context, draft: Draft, gitUrl?: string): Decision<string> {
  const { workspace, repository } = context;
  const { identity, request, sources, crates } = draft;
  const { dialect } = repository;
  const eclass = cargoEclassOf(repository);
  const archive = gitUrl === undefined ? archiveLinesOf(draft) : undefined;
  const description = given(request.description) ?? describe(sources.main.description, identity.name);
  const homepages = given(request.homepage)?.value.split(" ") ?? homepagesOf(sources);
  const license = given(request.license) ?? ownLicenseOf(context, sources);
  const keywords = (request.keywords ?? dialect.newKeywords).join(" ");
  const programs = sources.installed.flatMap((each) => each.programs);
  const notes: Note[] = [
    ...sources.notes,
    ...description.notes,
    ...(homepages.length > 0 ? [] : [{ place: "HOMEPAGE", message: "upstream names no home page" } as const]),
    ...license.notes,
    ...crateNotesOf(crates, repository, sources.project.lock !== undefined),
    ...(programs.length > 0 ? [] : [{ message: "it builds no program, so the ebuild needs a src_install of its own" }]),
  ];
  const at = (place: Place, ...lines: string[]): string[] => [...gapComments(notes, place), ...lines];
  const ignored = programs.map((name) => `usr/bin/${name === identity.name ? "${PN}" : escapeDoubleQuoted(name)}`);
  const value = joinParagraphs([
    headerLines(dialect, workspace.host.now().getUTCFullYear()),
    [`EAPI=${dialect.newEapi}`],
    archive ? at("CRATES", ...crateListLines(crates, eclass)) : [],
    rustMinVerLines(crates, eclass),
    [archive ? "inherit cargo" : "inherit cargo git-r3"],
    archive?.variables ?? [],
    [
      ...at("DESCRIPTION", `DESCRIPTION="${escapeDoubleQuoted(description.value)}"`),
      ...at("HOMEPAGE", ...listAssignment("HOMEPAGE", homepages.map(escapeDoubleQuoted))),
      ...(archive
        ? at("SRC_URI", ...multiline("SRC_URI", [...archive.urls, eclass.urls]), ...sourceFolderAssignment(archive.s))
        : [`EGIT_REPO_URI="${escapeDoubleQuoted(gitUrl ?? "")}"`]),
    ],
    [
      ...at("LICENSE", `LICENSE="${escapeDoubleQuoted(license.value)}"`),
      ...licenseLinesOf(crates),
      'SLOT="0"',
      ...(archive && keywords ? [`KEYWORDS="${keywords}"`] : []),
    ],
    archive?.distfileName?.endsWith(".zip") ? ['BDEPEND="app-arch/unzip"'] : [],
    // Rust ignores CFLAGS and LDFLAGS.
    ignored.length > 0 ? listAssignment("QA_FLAGS_IGNORED", ignored) : [],
    archive ? [] : LIVE_UNPACK,
    ...workspacePhases(sources),
  ]);
  return { value, notes };
}

export function archiveLinesOf({ identity, sources: { archive, version } }: Draft): ArchiveLines {
  if (!archive) return { variables: [], urls: [], s: undefined, distfileName: undefined };
  const { reference, assignments } = versionText(identity, version);
  const template = (text: string) => templated(identity, text, version, reference);
  const p = `${identity.name}-${identity.version.base}`;
  const address = new URL(withoutCredentials(archive.url));
  const url =
    escapeDoubleQuoted(address.origin) +
    address.pathname.split("/").map(template).join("/") +
    escapeDoubleQuoted(address.search);
  const fileName = posix.basename(address.pathname);
  // cargo.eclass unpacks a crate into WORKDIR only if it is named after the package.
  const suffix = archive.isCrate ? ".crate" : (/\.(?:tar(?:\.\w+)?|t[gx]z|zip)$/.exec(fileName)?.[0] ?? ".tar.gz");
  const isNamed = fileName + address.search === p + suffix;
  const ending = isNamed || !archive.isCrate ? suffix : ".tar.gz";
  const folder = archive.folder.replace(/^\.$/, "").split("/").map(template).join("/");
  return {
    variables: (url + folder).includes("${MY_PV}") ? assignments : [],
    urls: isNamed ? [url] : [url, `\t-> \${P}${ending}`],
    s: folder === "${P}" ? undefined : workDirectory(folder),
    distfileName: p + ending,
  };
}

function homepagesOf({ main, archive }: Sources): string[] {
  const { homepage, repository } = linksIn(main);
  const found = [...new Set([homepage, repository])].filter((url) => url !== undefined);
  return found.length === 0 && archive?.isCrate ? [`https://crates.io/crates/${main.name}`] : found;
}

/** That of every package that goes into the programs. */
function ownLicenseOf({ workspace, repository }: Context, { tree, main, installed }: Sources): Decision<string> {
  const table = licenseTableOf(workspace, repository);
  const expressions = [...new Set([main, ...installed].flatMap(({ license }) => license ?? []))];
  const decisions = (expressions.length > 0 ? expressions : [undefined]).map((licenseExpression) =>
    licenseOf({ tree, metadata: { licenseExpression } }, table),
  );
  return {
    value: combineLicenses(decisions.map(({ value }) => value)).join(" "),
    notes: decisions.flatMap(({ notes }) => notes),
  };
}

/** By itself the eclass builds and installs the package at the top. */
function workspacePhases({ project, installed }: Sources): string[][] {
  const root = rootOf(project);
  if (installed.every(({ folder }) => folder === root)) return [];
  return [
    phaseText("src_compile", [
      ["cargo_src_compile", ...installed.map(({ name }) => `--package ${quoteWord(name)}`)].join(" "),
    ]),
    phaseText(
      "src_install",
      installed.map(
        ({ folder }) => `cargo_src_install --path ${quoteWord(`./${posix.relative(`/${root}`, `/${folder}`)}`)}`,
      ),
    ),
  ];
}
