import { metadataTask } from "../analysis/metadata";
import { METADATA_KEYS } from "../analysis/model";
import { cpvOf } from "../pms/identity";
import { compareVersions } from "../pms/version";
import type { EbuildFile, PackageName } from "../repository/catalog";
import { installedVersions } from "../repository/installed";
import { wordsOf } from "../repository/line-files";
import { maskOf } from "../repository/profile-state";
import { readEach, type Search } from "./search";

/** One ebuild, as `ebuildkit query --json` prints it. */
export interface QueryMatch extends PackageName {
  readonly cpv: string;
  readonly version: string;
  readonly repository: string;
  readonly path: string;
  readonly description: string;
  readonly slot: string;
  readonly keywords: readonly string[];
  readonly flags: readonly string[];
  readonly installed: boolean;
  readonly mask: { readonly kind: "package.mask" | "keywords"; readonly reason: string } | null;
  /** The metadata keys that could not be computed in full. */
  readonly unknown: readonly string[];
}

export async function* describeEbuilds(search: Search, ebuilds: readonly EbuildFile[]): AsyncGenerator<QueryMatch> {
  const { workspace, repositories } = search;
  for await (const [ebuild, metadata] of readEach(search, metadataTask, ebuilds)) {
    const { category, name, version, path, repositoryName } = ebuild;
    const unknown = metadata?.unknown ?? METADATA_KEYS;
    const slot = metadata?.values.SLOT ?? "";
    const keywords = wordsOf(metadata?.values.KEYWORDS);
    const repository = repositories.find(({ root }) => root === ebuild.root);
    const candidate = {
      ...ebuild,
      slot: slot || undefined,
      keywords: unknown.includes("KEYWORDS") ? undefined : keywords,
    };
    const mask = repository && maskOf(workspace, repository, candidate);
    yield {
      cpv: cpvOf(ebuild),
      category,
      name,
      version: version.text,
      repository: repositoryName,
      path,
      description: metadata?.values.DESCRIPTION ?? "",
      slot,
      keywords,
      flags: [...new Set(wordsOf(metadata?.values.IUSE))],
      installed: installedVersions(workspace, category, name).some(
        (each) =>
          compareVersions(each.version, version) === 0 && (each.repository ?? repositoryName) === repositoryName,
      ),
      mask: mask ? { kind: mask.kind, reason: mask.reason } : null,
      unknown,
    };
  }
}
