import type { EbuildFile } from "../../../repository/catalog";
import { installedVersions } from "../../../repository/installed";
import { escapeMarkdown, inlineCode, markdownLink, markdownTable } from "../../markdown";
import {
  bestEbuild,
  ebuildsOfAtom,
  maskOfEbuild,
  matchingEbuilds,
  metadataValue,
  metadataWords,
  packageNameOf,
  type PackageView,
} from "../packages";
import type { Paragraphs } from "./documentation";

/** Each row may mean evaluating an ebuild. */
const MAX_VERSION_ROWS = 6;
const MAX_VERSIONS_NAMED = 20;

export function describePackage(analysis: PackageView, atom: string): Paragraphs {
  const qualifiedName = packageNameOf(atom) ?? "";
  const [category = "", name = ""] = qualifiedName.split("/");
  const best = bestEbuild(analysis, atom);
  const installed = installedVersions(analysis.workspace, category, name).map(({ version, repository }) =>
    inlineCode(repository ? `${version.text}::${repository}` : version.text),
  );
  const description = best && metadataWords(analysis, best, "DESCRIPTION").join(" ");
  const homepage = best && metadataWords(analysis, best, "HOMEPAGE").find((word) => /^https?:\/\//.test(word));
  const paragraphs = [
    description && escapeMarkdown(description),
    ...statusOf(analysis, qualifiedName),
    ...(best ? describeVersions(analysis, atom) : []),
    installed.length > 0 && `Installed: ${installed.join(", ")}`,
    homepage && markdownLink(homepage, homepage),
  ];
  return paragraphs.some(Boolean) ? [`**${escapeMarkdown(qualifiedName)}**`, ...paragraphs] : [];
}

function statusOf({ repository }: PackageView, qualifiedName: string): Paragraphs {
  const successor = repository?.packageMoves().get(qualifiedName);
  const deprecation = repository
    ?.deprecatedPackages()
    .get(qualifiedName)
    ?.find(({ atom }) => atom.text === qualifiedName);
  return [
    successor && `**Moved** to ${inlineCode(successor)}.`,
    deprecation && `**Deprecated.** ${escapeMarkdown(deprecation.reason)}`,
  ];
}

function describeVersions(analysis: PackageView, atom: string): Paragraphs {
  const matching = matchingEbuilds(analysis, atom).toReversed();
  const others = ebuildsOfAtom(analysis, atom)
    .filter((ebuild) => !matching.includes(ebuild))
    .reverse();
  const shown = matching.slice(0, MAX_VERSION_ROWS).map((ebuild) => ({ ebuild, mask: maskOfEbuild(analysis, ebuild) }));
  const columnCount = shown.some(({ mask }) => mask) ? 4 : 3;
  const rows = shown.map(({ ebuild, mask }) => {
    const masking = mask?.kind === "keywords" ? mask.reason : mask?.kind;
    return [ebuild.version.text, metadataValue(analysis, ebuild, "SLOT") ?? "", ebuild.repositoryName, masking ?? ""];
  });
  const table = [["Version", "Slot", "Repository", "Masked by"], ...rows.map((cells) => cells.map(escapeMarkdown))];
  const reasons = new Set(
    shown.flatMap(({ mask }) => (mask?.kind === "package.mask" && mask.reason ? [mask.reason] : [])),
  );
  return [
    rows.length > 0 ? markdownTable(table.map((cells) => cells.slice(0, columnCount))) : "**No version matches.**",
    versionList("Older matches", matching.slice(MAX_VERSION_ROWS)),
    versionList("Not matching", others),
    ...[...reasons].map((reason) => `> ${escapeMarkdown(reason)}`),
  ];
}

function versionList(title: string, ebuilds: readonly EbuildFile[]): string | undefined {
  const versions = [...new Set(ebuilds.map(({ version }) => version.text))];
  const more = versions.length > MAX_VERSIONS_NAMED ? ", …" : "";
  return versions.length > 0
    ? `${title}: ${escapeMarkdown(versions.slice(0, MAX_VERSIONS_NAMED).join(", "))}${more}`
    : undefined;
}
