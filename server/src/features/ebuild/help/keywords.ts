import type { Analysis } from "../../../analysis/model";
import { archOf, compareKeywords } from "../../../pms/keywords";
import { wordsOf } from "../../../repository/line-files";
import { escapeMarkdown } from "../../markdown";
import { metadataValue } from "../packages";
import type { Paragraphs } from "./documentation";

/** Each may mean evaluating an ebuild. */
const MAX_VERSIONS = 8;
/** More architectures than this make the hover too wide, so they become the rows. */
const MAX_ARCH_COLUMNS = 7;

/** The newest versions of the package, and this one, by architecture. */
export function describeKeywords(analysis: Analysis): Paragraphs {
  const { identity, repository, source } = analysis;
  if (!identity || !repository) return [];
  const all = repository.ebuildsOf(identity.category, identity.name).toReversed();
  const versions = all
    .filter(({ path }, index) => index < MAX_VERSIONS || path === source.path)
    .map((ebuild) => {
      const label = escapeMarkdown(
        ebuild.version.text + (ebuild.root === repository.root ? "" : `::${ebuild.repositoryName}`),
      );
      return {
        label: ebuild.path === source.path ? `**${label}**` : label,
        value: metadataValue(analysis, ebuild, "KEYWORDS"),
      };
    });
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
  const [head = [], ...rows] = arches.length > MAX_ARCH_COLUMNS ? turned : table;
  return [
    [head, head.map(() => ":--"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"),
    all.length > versions.length && `Older versions: ${all.length - versions.length}.`,
  ];
}
