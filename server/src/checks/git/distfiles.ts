import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { expandMirrorUrl } from "../../distfiles/mirror-urls";
import { devmanualLink } from "../../pms/reference-links";
import { digestsAgree, manifestIn } from "../../repository/manifest";
import type { Repository } from "../../repository/repository";
import { distfilesOf } from "../evaluated/distfiles";
import { findingOn, specOf } from "../evaluated/values";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";

const entriesOf = memoize((manifest: SourceFile) => {
  const entries = manifestIn(manifest).entries.filter(({ kind }) => kind === "DIST");
  return new Map(entries.map((entry) => [entry.name, entry]));
});

/** By distfile, its first URL in the last ebuild that has it. */
function sourcesOf(ebuilds: readonly Analysis[]) {
  const known = ebuilds.filter((ebuild) => specOf(ebuild, "SRC_URI").isWhole);
  return new Map(known.flatMap((ebuild) => distfilesOf(ebuild).toReversed()).map((uri) => [uri.node.fileName, uri]));
}

/** The distfiles that both states of the package use and have in their Manifest. */
const keptDistfiles = memoize(({ former, manifest, ebuilds }: PackageChange) => {
  if (!manifest || !former.manifest) return [];
  const [oldEntries, oldSources] = [entriesOf(former.manifest), sourcesOf(former.ebuilds)];
  return [...sourcesOf(ebuilds())].flatMap(([name, source]) => {
    const [oldEntry, entry, old] = [oldEntries.get(name), entriesOf(manifest).get(name), oldSources.get(name)];
    if (!oldEntry || !entry || !old) return [];
    return { ...source, name, entry, oldUrl: old.node.uri, isSameFile: digestsAgree(oldEntry, entry) };
  });
});

function spellingsOf(repository: Repository, url: string): string[] {
  return [url, ...expandMirrorUrl(url, (mirror) => repository.mirrors().get(mirror) ?? [])];
}

export const distfileRules: readonly HistoryRule[] = [
  {
    ...OF_PACKAGE_COMMITS,
    code: "SrcUriChecksumChange",
    severity: "error",
    help:
      "The checksums of a distfile changed, but its name did not. Mirrors and users still have the old file, which " +
      "now fails verification. Find out why upstream's file changed, and give the new one another name with `->`.",
    example: {
      before: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      wrong: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0.tar.gz 2050 BLAKE2B 52be SHA512 e804",
      },
      right: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz -> ${P}-v2.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0-v2.tar.gz 2050 BLAKE2B 52be SHA512 e804",
      },
    },
    reference: devmanualLink("general-concepts/mirrors", "replacing-automatically-mirrored-files"),
    *change(change) {
      for (const { name, entry, isSameFile } of keptDistfiles(change)) {
        if (isSameFile) continue;
        const message = `The checksums of \`${name}\` changed. Give the new file another name in SRC_URI.`;
        yield { path: change.manifest?.path, span: entry.nameSpan, message };
      }
    },
  },
  {
    ...OF_PACKAGE_COMMITS,
    code: "SuspiciousSrcUriChange",
    severity: "warning",
    help:
      "The URL of a distfile changed, but its name and checksums did not. The copy that you downloaded earlier " +
      "hides any difference, so delete it and download the file again. If the new file differs, give it another " +
      "name with `->`.",
    example: {
      before: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      wrong: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.net/${P}.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      right: {
        "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.net/${P}.tar.gz -> ${P}-v2.tar.gz"',
        "app-misc/widget/Manifest": "DIST widget-1.0-v2.tar.gz 2050 BLAKE2B 52be SHA512 e804",
      },
    },
    reference: devmanualLink("general-concepts/mirrors", "replacing-automatically-mirrored-files"),
    *change(change) {
      const { repository } = change;
      for (const { name, analysis, value, node, oldUrl, isSameFile } of keptDistfiles(change)) {
        if (!isSameFile || !oldUrl || !node.uri || oldUrl === node.uri) continue;
        const oldSpellings = spellingsOf(repository, oldUrl);
        if (spellingsOf(repository, node.uri).some((url) => oldSpellings.includes(url))) continue;
        const message = `\`${name}\` came from \`${oldUrl}\`. Make sure that the new URL gives the same file, or rename it.`;
        yield { ...findingOn(value, node, message), path: analysis.source.path };
      }
    },
  },
];
