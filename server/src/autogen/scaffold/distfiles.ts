import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import { expandMirrorUrl } from "../../distfiles/mirror-urls";
import type { UriLeaf } from "../../pms/dependency-tree";
import type { PackageIdentity } from "../../pms/identity";
import { sourceUrisOf } from "../run/source-uris";

/** A distfile of the ebuild. `url` and `name` are Python format strings that may hold `{version}`. */
export interface ArtifactPattern {
  readonly leaf: UriLeaf;
  /** Undefined when there is nowhere to download it from. */
  readonly url: string | undefined;
  readonly name: string;
  /** What another version changes: just the `{version}`, nothing, or more, as with `ver_cut`. */
  readonly variation: "version" | "none" | "other";
}

/** Far from any number that a URL holds by chance. */
const FIRST_PROBE_NUMBER = 740_391;

/** Learns where the version stands in each URL by evaluating the ebuild under another version too. */
export function artifactPatternsOf(analysis: Analysis, { name, version }: PackageIdentity): ArtifactPattern[] {
  const { workspace, source } = analysis;
  let number = FIRST_PROBE_NUMBER;
  const probeVersion = version.base.replace(/\d+/g, () => String(number++));
  const probePath = joinPath(parentOf(source.path), `${name}-${probeVersion}.ebuild`);
  const probes = sourceUrisOf(createAnalysis(workspace, { ...source, path: probePath })).uris;
  const textOf = (leaf: UriLeaf): string => `${leaf.uri} ${leaf.fileName}`;

  return sourceUrisOf(analysis).uris.map((leaf, index) => {
    const probe = probes[index];
    const fits = probe !== undefined && textOf(probe).replaceAll(probeVersion, version.base) === textOf(leaf);
    const { uri, fileName } = fits ? probe : leaf;
    const patternOf = (text: string): string => text.replace(/[{}]/g, "$&$&").replaceAll(probeVersion, "{version}");
    const url = downloadUrlOf(analysis, uri);
    const variation = !fits ? "other" : textOf(probe) === textOf(leaf) ? "none" : "version";
    return { leaf, url: url && patternOf(url), name: patternOf(fileName), variation };
  });
}

export function withVersion(pattern: string, version: string): string {
  return pattern.replace(/\{version\}|([{}])\1/g, (_, brace: string | undefined) => brace ?? version);
}

export function isRenamed({ url = "", name }: ArtifactPattern): boolean {
  return !url.endsWith(`/${name}`);
}

function downloadUrlOf({ repository }: Analysis, uri = ""): string | undefined {
  const urls = expandMirrorUrl(uri, (mirror) => repository?.mirrors().get(mirror) ?? []);
  return urls.find((url) => /^https?:\/\//.test(url));
}
