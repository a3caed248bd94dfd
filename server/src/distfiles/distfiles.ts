import { createAnalysis } from "../analysis/analyse";
import { metadataOf, metadataOfAnalysis, type Metadata } from "../analysis/metadata";
import type { Analysis } from "../analysis/model";
import { UserError } from "../base/errors";
import { baseName } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { parseDependencySpec } from "../pms/dependency-spec";
import { leavesOf } from "../pms/dependency-tree";
import { findEapi } from "../pms/eapi";
import type { Workspace } from "../repository/workspace";

/** A file of DISTDIR that some version of a package needs. */
export interface Distfile {
  readonly name: string;
  /** In the order of SRC_URI, without those that RESTRICT=fetch forbids. `mirror://` is not yet resolved. */
  readonly urls: readonly string[];
  /** The words of RESTRICT that hold for this file, such as `fetch`, `mirror` and `primaryuri`. */
  readonly restrictions: ReadonlySet<string>;
  /** Where upstream has published it. A download that differs is not kept. */
  readonly sha256?: string | undefined;
}

/** It becomes a path in DISTDIR, and a word of the Manifest. */
export function isDistfileName(name: string): boolean {
  return !/^\.{0,2}$|[\s/\\\p{Cc}]/u.test(name);
}

/** Under every USE flag. Refuses when one of them cannot be known, as its entry would be lost. */
export function distfilesOf(workspace: Workspace, ebuilds: readonly SourceFile[]): Distfile[] {
  const byName = new Map<string, Distfile>();
  for (const distfile of ebuilds.flatMap((ebuild) => distfilesOfEbuild(workspace, ebuild))) {
    const earlier = byName.get(distfile.name);
    byName.set(distfile.name, {
      name: distfile.name,
      urls: [...new Set([...(earlier?.urls ?? []), ...distfile.urls])],
      restrictions: new Set([...(earlier?.restrictions ?? []), ...distfile.restrictions]),
    });
  }
  return [...byName.values()];
}

function distfilesOfEbuild(workspace: Workspace, source: SourceFile): Distfile[] {
  const refusal = (reason: string) =>
    new UserError(`The distfiles of ${baseName(source.path)} cannot be known: ${reason.replace(/\.$/, "")}.`);
  const { values, unknown, failure } = metadataOfSource(workspace, source);
  const eapi = findEapi(values.EAPI);
  if (failure !== undefined) throw refusal(failure);
  if (!eapi) throw refusal(`EAPI ${values.EAPI} is not known`);
  if (unknown.includes("SRC_URI")) throw refusal(whyUnknown(createAnalysis(workspace, source)));
  const { nodes, problems } = parseDependencySpec(values.SRC_URI, "SRC_URI", eapi);
  if (problems[0]) throw refusal(`its SRC_URI is malformed. ${problems[0].message}`);
  // A restriction under a USE flag is for those who install, as it is in Portage.
  const restricted = leavesOf(parseDependencySpec(values.RESTRICT, "RESTRICT", eapi).nodes).flatMap(
    ({ node, conditions }) => (conditions.length === 0 ? node.text : []),
  );
  return leavesOf(nodes).flatMap(({ node }) => {
    if (node.type !== "uri") return [];
    if (!isDistfileName(node.fileName)) throw refusal(`${node.fileName} cannot be the name of a file`);
    const restrictions = new Set(restricted);
    if (restrictions.has("fetch")) restrictions.add("mirror");
    if (node.unrestricts === "mirror") restrictions.delete("mirror");
    const isAllowed = !restrictions.has("fetch") || node.unrestricts !== undefined || node.uri?.startsWith("mirror://");
    return { name: node.fileName, urls: node.uri && isAllowed ? [node.uri] : [], restrictions };
  });
}

function metadataOfSource(workspace: Workspace, source: SourceFile): Metadata {
  const isCurrent = workspace.readSource(source.path)?.text === source.text;
  const current = isCurrent ? metadataOf(workspace, source.path) : undefined;
  return current ?? metadataOfAnalysis(createAnalysis(workspace, source));
}

function whyUnknown({ evaluation, repository }: Analysis): string {
  const [master] = repository?.missingMasters ?? [];
  const eclass = evaluation.inherits.find((inherit) => !inherit.eclass);
  const [command] = evaluation.externalCommands;
  if (master !== undefined) return `the master repository ${master} was not found`;
  if (eclass) return `the eclass ${eclass.name} was not found`;
  if (evaluation.stoppedAt) return `evaluating it takes ${evaluation.stoppedAt.limit}`;
  return `SRC_URI depends on ${command ? `the program ${command.name}` : "something that only a real build knows"}`;
}
