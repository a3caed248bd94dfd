import { unlessRefused } from "../../../base/errors";
import type { PackageIdentity } from "../../../pms/identity";
import { fileNameOf, type ReleaseFile } from "../../../upstream/elpa/archive/archives";
import { readRelease, type Sources } from "../../../upstream/elpa/archive/sources";
import { needsOf } from "../../../upstream/elpa/dependencies";
import { filesOf, type Files } from "../../../upstream/elpa/ebuild/files";
import { licenseOfPackage } from "../../../upstream/elpa/ebuild/license";
import {
  FILE_STATEMENTS,
  fileStatements,
  siteFileOf,
  SOURCE_STATEMENTS,
  sourceStatements,
} from "../../../upstream/elpa/ebuild/statements";
import { isElpaProject } from "../../../upstream/elpa/upstream";
import type { Carrying } from "../carrier";
import { knownDistfilesOf } from "../release";
import { carryRequirements } from "./requirements";
import { hasStatement, setStatement } from "./statements";

/** For an ebuild that fetches from an Emacs package archive, what the generator would now write otherwise. */
export async function carryElpaPackage(bump: Carrying): Promise<void> {
  const project = bump.projects.find(isElpaProject);
  const [oldIdentity, identity] = [bump.old.ebuild.identity, bump.fresh.ebuild.identity];
  if (!project?.fetched || !oldIdentity || !identity) return;
  const listed = await project.listedAs(bump.fresh.pv);
  if (!listed) {
    const { title } = project.fetched.archive;
    return bump.note(`${title} does not list ${bump.fresh.pv}, so its requirements and licence were not compared.`);
  }
  const context = project.context();
  const fresh = await readRelease(context, listed);
  const old = await unlessRefused(readRelease(context, project.fetched, { mayBeGone: true }));
  if (fresh.doubt) bump.note(`${fileNameOf(fresh)} was not verified, as ${fresh.doubt}.`);
  carrySource(bump, sourceStatements(oldIdentity, project.fetched), identity, fresh);
  const read = async (sources: Sources) => {
    const needs = await needsOf(context, sources);
    const files = filesOf(sources, identity.name, needs.undeclared);
    return { needs, files, license: licenseOfPackage(context, sources, files).value };
  };
  const [before, after] = [old && (await read(old)), await read(fresh)];
  carryRequirements(bump, context, before?.needs, after.needs);
  carryFiles(bump, identity, fresh.name, before?.files, after.files);
  if (before?.license && after.license) {
    const cause = `Upstream's files were under ${before.license}, and are now under ${after.license}.`;
    carryStatement(bump, "LICENSE", [`LICENSE="${before.license}"`], [`LICENSE="${after.license}"`], cause);
  } else if (after.license && after.license !== bump.fresh.ebuild.evaluation.metadata.LICENSE.text) {
    bump.note(`The new release's files are under ${after.license}, and LICENSE says otherwise.`);
  }
}

/** A PV may need spelling out, and a package of one file may have become a tar file. */
function carrySource(
  bump: Carrying,
  before: ReturnType<typeof sourceStatements>,
  identity: PackageIdentity,
  fresh: ReleaseFile,
): void {
  const url = fresh.archive.url + fileNameOf(fresh);
  const isRight = knownDistfilesOf(bump.fresh.ebuild).some(({ urls }) => urls.includes(url));
  const isGenerated = SOURCE_STATEMENTS.every((name) => hasStatement(bump.fresh.ebuild, name, before[name]));
  if (isRight && !isGenerated) return;
  const after = sourceStatements(identity, fresh);
  for (const name of SOURCE_STATEMENTS) {
    carryStatement(
      bump,
      name,
      before[name],
      after[name],
      `The release is ${fileNameOf(fresh)} on ${fresh.archive.title}.`,
    );
  }
}

function carryFiles(
  bump: Carrying,
  identity: PackageIdentity,
  project: string,
  oldFiles: Files | undefined,
  files: Files,
): void {
  const after = fileStatements(identity, files);
  if (!oldFiles) {
    const others = FILE_STATEMENTS.filter((name) => !hasStatement(bump.fresh.ebuild, name, after[name]));
    const advice = `Compare ${others.join(", ")} with what "ebuildkit elpa ${project} --pretend" prints.`;
    if (others.length > 0)
      bump.ask(`The archive no longer has ${bump.old.pv} to compare the files with. ${advice}`, others[0]);
    return;
  }

  const before = fileStatements(identity, oldFiles);
  for (const name of FILE_STATEMENTS)
    carryStatement(bump, name, before[name], after[name], "The release has other files.");
  for (const { message } of files.notes) {
    if (!oldFiles.notes.some((note) => note.message === message)) bump.ask(`In the new release, ${message}.`);
  }
  if (files.hasAutoloads !== oldFiles.hasAutoloads) {
    const lines = siteFileOf(identity, files).trim().replace("\n", " ");
    bump.ask(
      `The release ${files.hasAutoloads ? "has" : "lost its"} autoloads. Its site file should read: ${lines}`,
      "SITEFILE",
    );
  }
}

/** One that the maintainer has changed is left to them. */
function carryStatement(
  bump: Carrying,
  name: string,
  before: readonly string[],
  after: readonly string[],
  cause: string,
): void {
  const { ebuild } = bump.fresh;
  if (before.join("\n") === after.join("\n") || hasStatement(ebuild, name, after)) return;
  const edit = hasStatement(ebuild, name, before) ? setStatement(ebuild, name, after) : undefined;
  bump.edit(edit, { cause, effect: `${name} ${after.length > 0 ? "follows" : "is dropped"}.`, at: name });
}
