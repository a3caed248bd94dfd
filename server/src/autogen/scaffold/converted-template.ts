import { createAnalysis } from "../../analysis/analyse";
import { METADATA_KEYS, type Analysis, type MetadataKey } from "../../analysis/model";
import { UserError } from "../../base/errors";
import { applyEdits, sourceFromText } from "../../base/source-file";
import { escapeJinja } from "../../jinja/escape";
import { dict } from "../../jinja/values";
import { renderEbuild } from "../render-ebuild";
import { artifact } from "../values";
import { withVersion, type ArtifactPattern } from "./distfiles";

export interface ConvertedTemplate {
  readonly text: string;
  /** False if SRC_URI stays bash, so that the autogen's artifacts serve only the Manifest. */
  readonly usesArtifacts: boolean;
}

/** The most thorough template that is proven: rendered for this version, it evaluates to the ebuild's metadata. */
export function convertedTemplate(
  ebuild: Analysis,
  version: string,
  distfiles: readonly ArtifactPattern[],
): ConvertedTemplate {
  const artifacts = distfiles.flatMap(({ url, name }) =>
    url === undefined ? [] : [artifact(withVersion(url, version), withVersion(name, version))],
  );
  const differencesOf = (template: string): MetadataKey[] => {
    const { workspace, source } = ebuild;
    const { text } = renderEbuild(sourceFromText(source.path, template), dict({ version, artifacts }));
    const rendered = createAnalysis(workspace, sourceFromText(source.path, text));
    return METADATA_KEYS.filter((key) => wordsOf(rendered, key) !== wordsOf(ebuild, key));
  };
  // Jinja drops one final newline.
  const thorough = withArtifacts(ebuild, distfiles)?.concat("\n");
  if (thorough !== undefined && differencesOf(thorough).length === 0) return { text: thorough, usesArtifacts: true };
  const plain = `${escapeJinja(ebuild.source.text)}\n`;
  const differences = differencesOf(plain);
  if (differences.length === 0) return { text: plain, usesArtifacts: false };
  throw new UserError(`The ebuild was not converted: as a template it would give another ${differences.join(", ")}.`);
}

function wordsOf({ evaluation }: Analysis, key: MetadataKey): string {
  return evaluation.metadata[key].words.map(({ text }) => text).join(" ");
}

/** Only where nothing is lost: one assignment names every distfile, and each differs by just the version. */
function withArtifacts(
  { syntax, source, evaluation }: Analysis,
  distfiles: readonly ArtifactPattern[],
): string | undefined {
  const [assignment, ...others] = syntax.assignmentsOf("SRC_URI");
  const node = assignment?.node;
  const { text, isKnown } = evaluation.metadata.SRC_URI;
  const isPlain = ({ leaf, url, variation }: ArtifactPattern): boolean =>
    variation === "version" && url !== undefined && /^https?:/.test(leaf.text);
  if (!node || others.length > 0 || !isKnown || distfiles.length === 0 || !distfiles.every(isPlain)) return undefined;
  const value = applyEdits(
    text,
    distfiles.map(({ leaf: { pos, end, rename } }, index) => ({
      pos,
      end: rename?.end ?? end,
      text: `{{ artifacts[${index}].${rename ? "src_uri" : "url"} }}`,
    })),
  );
  return `${escapeJinja(source.text.slice(0, node.pos))}SRC_URI="${value}"${escapeJinja(source.text.slice(node.end))}`;
}
