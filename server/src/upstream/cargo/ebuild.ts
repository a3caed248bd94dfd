import { posix } from "node:path";
import { withoutCredentials } from "../../base/urls";
import { distEntry } from "../../distfiles/build-manifest";
import type { PackageIdentity } from "../../pms/identity";
import { escapeDoubleQuoted, quoteWord } from "../../shell/quoting";
import { ebuildText, fieldsOf } from "../drafting/ebuild";
import { listAssignment, multiline, phaseText, sourceFolderAssignment } from "../drafting/layout";
import { licenseOf, licenseTableOf } from "../drafting/license";
import { gitUrlOf } from "../drafting/links";
import { notesOf, type Decision } from "../drafting/notes";
import type { PackageFiles } from "../drafting/package-files";
import type { Overrides } from "../drafting/request";
import { versionText, workDirectory } from "../drafting/variables";
import type { Context } from "./context";
import { crateLinesOf, LIVE_UNPACK } from "./crate-lines";
import { combineLicenses } from "./crates/combine-licenses";
import { resolveCrates } from "./crates/crate-set";
import { identityFor } from "./releases";
import { linksIn, rootOf, type Sources } from "./sources";

/** How an ebuild finds and unpacks the project's own archive. */
interface ArchiveLines {
  readonly variables: readonly string[];
  readonly urls: readonly string[];
  readonly s: string | undefined;
  /** In the Manifest. */
  readonly distfileName: string | undefined;
}

export async function composePackage(context: Context, request: Overrides, sources: Sources): Promise<PackageFiles> {
  const { name, version, project, main, installed } = sources;
  const identity = identityFor(context, name, version, request);
  const links = linksIn(main);
  const liveUrl = request.live ? gitUrlOf(name, links, request.gitUrl) : undefined;
  const crates = crateLinesOf(await resolveCrates(context, [project]), context.repository, project.lock !== undefined);
  const archive = archiveLinesOf(identity, sources);
  const fields = fieldsOf(context, request, identity.name, {
    summary: main.description,
    homepages: homepagesOf(sources),
    license: () => ownLicenseOf(context, sources),
  });
  const programs = installed.flatMap((each) => each.programs);
  const notes = [
    ...sources.notes,
    ...fields.notes,
    ...crates.notes,
    ...notesOf([programs.length === 0 && "it builds no program, so the ebuild needs a src_install of its own"]),
  ];
  const ignored = programs.map((each) => `usr/bin/${each === identity.name ? "${PN}" : escapeDoubleQuoted(each)}`);
  const textOf = (gitUrl?: string) =>
    ebuildText(context, fields, notes, {
      beforeInherit: [gitUrl ? [] : crates.lists, crates.rustMinVer],
      eclasses: ["cargo"],
      afterInherit: gitUrl ? [] : archive.variables,
      gitUrl,
      source: [...multiline("SRC_URI", [...archive.urls, crates.urls]), ...sourceFolderAssignment(archive.s)],
      afterLicense: crates.licenses,
      body: [
        !gitUrl && archive.distfileName?.endsWith(".zip") ? ['BDEPEND="app-arch/unzip"'] : [],
        // Rust ignores CFLAGS and LDFLAGS.
        ignored.length > 0 ? listAssignment("QA_FLAGS_IGNORED", ignored) : [],
        gitUrl ? LIVE_UNPACK : [],
        ...workspacePhases(sources),
      ],
    });
  const digest = sources.archive?.digest;
  return {
    identity,
    ebuild: textOf(),
    liveEbuild: liveUrl && textOf(liveUrl),
    maintainer: request.maintainer,
    metadata: { remoteIds: links.forge ? [links.forge] : [] },
    distfiles: [
      ...(archive.distfileName && digest ? [distEntry(archive.distfileName, digest)] : []),
      ...crates.distfiles,
    ],
    notes,
  };
}

function archiveLinesOf(identity: PackageIdentity, { archive, version }: Sources): ArchiveLines {
  if (!archive) return { variables: [], urls: [], s: undefined, distfileName: undefined };
  const { assignments, template } = versionText(identity, version);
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
