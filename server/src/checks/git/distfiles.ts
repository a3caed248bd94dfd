import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import type { UriLeaf } from "../../pms/dependency-tree";
import { digestsAgree, parseManifest } from "../../repository/manifest";
import type { Repository } from "../../repository/repository";
import { findingOn, specOf } from "../evaluated/values";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";

const REFERENCE = "https://devmanual.gentoo.org/general-concepts/mirrors/index.html";

const entriesOf = memoize(({ text }: SourceFile) => {
  const entries = parseManifest(text).entries.filter(({ kind }) => kind === "DIST");
  return new Map(entries.map((entry) => [entry.name, entry]));
});

/** By distfile, its first URL in the last ebuild that has it. */
function sourcesOf(ebuilds: readonly Analysis[]): Map<string, { ebuild: Analysis; node: UriLeaf }> {
  return new Map(
    ebuilds.flatMap((ebuild) => {
      const { isWhole, leaves } = specOf(ebuild, "SRC_URI");
      const nodes = isWhole ? leaves.flatMap(({ node }) => (node.type === "uri" ? node : [])) : [];
      return nodes.reverse().map((node) => [node.fileName, { ebuild, node }] as const);
    }),
  );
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
  const [, mirror = "", path] = /^mirror:\/\/([^/]+)\/(.*)/.exec(url) ?? [];
  return [url, ...(repository.mirrors().get(mirror) ?? []).map((base) => `${base.replace(/\/$/, "")}/${path}`)];
}

export const distfileRules: readonly HistoryRule[] = [
  {
    ...OF_PACKAGE_COMMITS,
    code: "SrcUriChecksumChange",
    severity: "error",
    help:
      "A distfile has new checksums under its old name. Mirrors and users still have the old file, which now fails " +
      "to verify. Find out why it changed, and give the new one another name with `->`.",
    reference: REFERENCE,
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
      "A distfile comes from a new URL, under its old name and checksums. Your copy hides any difference, so fetch " +
      "it again. If it is another file, give it another name with `->`.",
    reference: REFERENCE,
    *change(change) {
      const { repository } = change;
      for (const { name, ebuild, node, oldUrl, isSameFile } of keptDistfiles(change)) {
        if (!isSameFile || !oldUrl || !node.uri || oldUrl === node.uri) continue;
        const oldSpellings = spellingsOf(repository, oldUrl);
        if (spellingsOf(repository, node.uri).some((url) => oldSpellings.includes(url))) continue;
        const message = `\`${name}\` came from \`${oldUrl}\`. Make sure that the new URL gives the same file, or rename it.`;
        yield { ...findingOn(specOf(ebuild, "SRC_URI").value, node, message), path: ebuild.source.path };
      }
    },
  },
];
