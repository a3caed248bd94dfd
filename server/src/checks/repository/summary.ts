import { metadataOfAnalysis } from "../../analysis/metadata";
import type { PackageContext, PackageSummary } from "../rule";
import { distfileLinesOf } from "./distfile-collisions";
import { usageOf } from "./usage";

export function summaryOfPackage(context: PackageContext): PackageSummary {
  const { repository, category, name, manifest } = context;
  const wellNamed = new Set(repository.own.ebuildsOf(category, name).map(({ path }) => path));
  const ebuilds = context.ebuilds().filter(({ source }) => wellNamed.has(source.path));
  return {
    usages: ebuilds.map((ebuild) => usageOf(context, repository, ebuild.source.path, metadataOfAnalysis(ebuild))),
    distfiles: distfileLinesOf(manifest),
  };
}
