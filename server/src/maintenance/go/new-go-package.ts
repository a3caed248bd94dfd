import { createAnalysis } from "../../analysis/analyse";
import { reasonOf } from "../../base/errors";
import { sourceFromText } from "../../base/source-file";
import { withFollowUps, withNotes, type Job, type Plan } from "../../changes/plan";
import type { DistfileOptions } from "../../distfiles/distfile-entries";
import { openDistfileStore } from "../../distfiles/store";
import type { Workspace } from "../../repository/workspace";
import { BUILD_SYSTEMS, type BuildSystem } from "../build-systems";
import { mainArchiveOf } from "../carry/release";
import { forgeProjectAt } from "../forges";
import { planNewPackage, type NewPackage } from "../new-package";
import { ensuresGo, GO, howToMakeTarball } from "./go-ebuild";
import { readGoSources } from "./go-sources";

/** A new package, with what its go.mod says if the archive is on a forge or in DISTDIR. */
export async function planNewGoPackage(
  workspace: Workspace,
  wanted: NewPackage,
  options: DistfileOptions,
  job: Job,
): Promise<Plan> {
  const plain = planNewPackage(workspace, wanted);
  const [{ path = "", after = "" } = {}] = plain.changes;
  const ebuild = createAnalysis(workspace, sourceFromText(path, after));
  const unread = (reason: string) =>
    withFollowUps(plain, [{ message: `go.mod was not read, so check the Go version. ${reason}`, path, at: "SRC_URI" }]);
  const archive = mainArchiveOf(ebuild);
  if (!archive) return unread("SRC_URI cannot be evaluated.");
  const store = openDistfileStore(workspace, options.distdir);
  if (!forgeProjectAt(wanted.homepage ?? "", wanted.name) && !store.find(archive, 0)) {
    return unread(`The home page is on no known forge, and ${archive.name} is not in ${store.writableFolder()}.`);
  }
  try {
    const { go, needsTarball, requirements } = (await readGoSources(ebuild, archive, options, job)).module;
    const isCovered = !go || ensuresGo(ebuild, go);
    const system: BuildSystem = {
      ...BUILD_SYSTEMS.go,
      ...(!needsTarball && { urls: [] }),
      ...(requirements.length === 0 && { licenseNote: undefined }),
      body: [...(isCovered ? [] : [`BDEPEND=">=${GO}-${go.text}"`, ""]), ...BUILD_SYSTEMS.go.body],
    };
    const plan = planNewPackage(workspace, wanted, system);
    const notes = go ? [`go.mod asks for Go ${go.text}${isCovered ? ", which go-module.eclass ensures" : ""}.`] : [];
    const message = `Publish the dependency tarball, and put its URL in SRC_URI. ${howToMakeTarball(ebuild)}`;
    return withFollowUps(withNotes(plan, notes), needsTarball ? [{ message, path, at: "-deps.tar.xz" }] : []);
  } catch (error) {
    return unread(reasonOf(error));
  }
}
