import type { Analysis } from "../../../analysis/model";
import { archOf, compareKeywords } from "../../../pms/keywords";
import { compareVersions } from "../../../pms/version";
import { wordsOf } from "../../../repository/line-files";
import { escapeMarkdown, markdownTable } from "../../markdown";
import { metadataValue } from "../packages";
import type { Paragraphs } from "./documentation";

/** Each may mean evaluating an ebuild. */
const MAX_OTHER_VERSIONS = 7;
/** More architectures than this make the hover too wide, so they become the rows. */
const MAX_ARCH_COLUMNS = 7;

/** The newest versions of the package, and this one, by architecture. */
export function describeKeywords(analysis: Analysis): Paragraphs {
  const { identity, repository, source } = analysis;
  if (!identity || !repository) return [];
  const others = repository.ebuildsOf(identity.category, identity.name).filter(({ path }) => path !== source.path);
  const { text, isKnown } = analysis.evaluation.metadata.KEYWORDS;
  const versions = [
    ...others.slice(-MAX_OTHER_VERSIONS).map((ebuild) => {
      const { version, root, repositoryName } = ebuild;
      const label = escapeMarkdown(version.text + (root === repository.root ? "" : `::${repositoryName}`));
      return { version, label, value: metadataValue(analysis, ebuild, "KEYWORDS") };
    }),
    { ...identity, label: `**${escapeMarkdown(identity.version.text)}**`, value: isKnown ? text : undefined },
  ].sort((left, right) => compareVersions(right.version, left.version));
  const arches = [...new Set(versions.flatMap(({ value }) => wordsOf(value).map(archOf)))].sort(compareKeywords);
  if (arches.length === 0) return [];
  const cellOf = (value: string | undefined, arch: string) => {
    const keyword = wordsOf(value).find((each) => archOf(each) === arch);
    if (keyword === undefined) return value === undefined ? "?" : "";
    return keyword === arch ? "stable" : keyword.startsWith("~") ? "testing" : "broken";
  };
  const table = [
    ["", ...arches.map(escapeMarkdown)],
    ...versions.map(({ label, value }) => [label, ...arches.map((arch) => cellOf(value, arch))]),
  ];
  const turned = ["", ...arches].map((_, column) => table.map((row) => row[column] ?? ""));
  return [
    markdownTable(arches.length > MAX_ARCH_COLUMNS ? turned : table),
    others.length > MAX_OTHER_VERSIONS && `Older versions that are not shown: ${others.length - MAX_OTHER_VERSIONS}.`,
  ];
}
