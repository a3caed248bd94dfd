import type { Analysis } from "../../analysis/model";
import { UserError } from "../../base/errors";
import type { Job } from "../../changes/plan";
import { readArchive } from "../../distfiles/archive";
import type { DistfileOptions } from "../../distfiles/distfile-entries";
import type { Distfile } from "../../distfiles/distfiles";
import type { Sources } from "../carry/carrier";
import { openDownloads } from "../carry/downloads";
import { sourceFolderOf, sourcesAt } from "../carry/release";
import { readGoModule, type GoModule } from "./go-mod";

export interface GoSources {
  readonly bytes: Uint8Array;
  readonly sources: Sources;
  readonly module: GoModule;
}

/** Takes the archive from DISTDIR or downloads it, and reads the go.mod in S. */
export async function readGoSources(
  ebuild: Analysis,
  distfile: Distfile,
  options: DistfileOptions,
  job: Job,
): Promise<GoSources> {
  const bytes = await openDownloads(ebuild.workspace, ebuild.source.path, options, job).bytesOf(distfile);
  job.progress(`Reading ${distfile.name}`);
  const sources = sourcesAt(await readArchive(distfile.name, bytes, job.signal), sourceFolderOf(ebuild));
  const module = readGoModule(sources);
  if (module) return { bytes, sources, module };
  const other = sources.archive.paths.find((path) => path.endsWith("go.mod"));
  throw new UserError(other ? `${distfile.name} has ${other}, but no go.mod in S.` : `${distfile.name} has no go.mod.`);
}
