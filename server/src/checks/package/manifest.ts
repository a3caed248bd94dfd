import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { listedFiles } from "../../changes/package-folder";
import { devmanualLink } from "../../pms/reference-links";
import { partialDigestOf } from "../../repository/digests";
import { digestsAgree, manifestIn, type ManifestLine } from "../../repository/manifest";
import { removeLines } from "../../changes/edits";
import { distfilesOf } from "../evaluated/distfiles";
import { listInCode, specOf } from "../evaluated/values";
import type { Finding, Fix, PackageContext, Rule } from "../rule";

export const BROKEN_HASHES = ["MD5", "RMD160", "SHA1", "WHIRLPOOL"];
const ADVICE = 'Run "Ebuild: Update Manifest", or `ebuildkit manifest`.';
const UPDATE: Fix = { title: "Update Manifest", isSafe: false, command: { id: "ebuild.updateManifest" } };
const UPDATE_HELP = "In the editor, runs Update Manifest.";

const manifestOf = memoize((source: SourceFile) => {
  const { entries, problems } = manifestIn(source);
  const seen = new Set<string>();
  const repeated = entries.filter(({ kind, name }) => seen.size === seen.add(`${kind} ${name}`).size);
  const faults: Finding[] = [
    ...problems.map(({ pos, end, message }) => ({ span: { pos, end }, message })),
    ...repeated.map(({ name, nameSpan }) => ({ span: nameSpan, message: `\`${name}\` has two entries. Keep one.` })),
  ];
  return { entries, faults, distfiles: new Set(entries.flatMap(({ kind, name }) => (kind === "DIST" ? name : []))) };
});

/** Undefined unless the SRC_URI of every version is known. */
const fetchedFilesOf = memoize(({ ebuilds }: PackageContext) => {
  if (!ebuilds().every((ebuild) => ebuild.eapi && specOf(ebuild, "SRC_URI").isWhole)) return undefined;
  return new Set(ebuilds().flatMap((ebuild) => distfilesOf(ebuild).map(({ node }) => node.fileName)));
});

function entryRule(
  rule: Rule,
  judge: (entry: ManifestLine, context: PackageContext) => string | false | undefined,
  removalIs?: "safe" | "unsafe",
): Rule {
  return {
    fixHelp: UPDATE_HELP,
    ...rule,
    checks: ["ManifestCheck"],
    *package(context) {
      const { manifest, repository } = context;
      // A message that names no file is about the whole Manifest, and is given once.
      const given = new Set<string>();
      for (const entry of manifest && repository.layout.usesManifests ? manifestOf(manifest).entries : []) {
        const message = judge(entry, context);
        if (!message || !manifest || (!removalIs && given.has(message))) continue;
        given.add(message);
        const fixes = () => [removalIs ? removal(manifest, entry, removalIs === "safe") : UPDATE];
        yield { path: manifest.path, span: entry.nameSpan, message, fixes };
      }
    },
  };
}

function removal({ text }: SourceFile, entry: ManifestLine, isSafe: boolean): Fix {
  // An edit would break the signature.
  return {
    title: "Remove the entry",
    isSafe: isSafe && !text.includes("-----BEGIN"),
    edits: [removeLines(text, entry)],
  };
}

function hashesOf({ kind, hashes }: ManifestLine, isWanted: (hash: string) => boolean): string {
  return kind === "DIST" ? listInCode(Object.keys(hashes).filter(isWanted)) : "";
}

export const manifestRules: readonly Rule[] = [
  {
    code: "InvalidManifest",
    severity: "error",
    checks: ["ManifestCheck"],
    help:
      "A line of the Manifest is malformed, or a file is listed twice. Each line holds a type such as `DIST`, a " +
      "file name, a size, and then the name and value of each hash. Generate the Manifest again instead of editing " +
      "it by hand.",
    example: {
      path: "app-misc/widget/Manifest",
      given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"' },
      wrong: "DIST widget-1.0.tar.gz BLAKE2B 1f3a SHA512 9c0e",
      right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
    reference: devmanualLink("general-concepts/manifest"),
    package: ({ manifest }) =>
      manifest ? manifestOf(manifest).faults.map((fault) => ({ ...fault, path: manifest.path })) : [],
  },
  {
    code: "MissingManifest",
    severity: "error",
    checks: ["ManifestCheck"],
    help:
      "SRC_URI has a distfile that is not in the Manifest, so the package manager refuses to download it. This " +
      `usually follows a version bump. ${ADVICE}`,
    fixHelp: UPDATE_HELP,
    example: {
      path: "app-misc/widget/Manifest",
      given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"' },
      wrong: "DIST widget-0.9.tar.gz 1024 BLAKE2B 52be SHA512 e804",
      right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
    reference: devmanualLink("general-concepts/manifest", "generating-the-manifest-file"),
    package: missingEntries,
  },
  {
    code: "StaleManifest",
    severity: "error",
    checks: ["ManifestCheck"],
    help:
      "The Manifest does not match the package's files. With `thin-manifests = false` in layout.conf, it also lists " +
      "the ebuilds and patches, and Portage refuses the package when one of them has changed or is not listed. " +
      `${ADVICE}`,
    fixHelp: UPDATE_HELP,
    example: {
      path: "app-misc/widget/Manifest",
      given: { "metadata/layout.conf": "thin-manifests = false" },
      wrong: "EBUILD widget-1.0.ebuild ⟨size and hashes before the last edit⟩",
      right: "EBUILD widget-1.0.ebuild ⟨size and hashes of the ebuild⟩",
    },
    reference: devmanualLink("general-concepts/manifest", "thin-and-thick-manifests"),
    package: staleEntries,
  },
  entryRule(
    {
      code: "UnknownManifest",
      severity: "warning",
      tag: "unnecessary",
      help:
        "The Manifest lists a distfile that no version of the package has in SRC_URI. It is usually left over from " +
        "an ebuild that was removed.",
      fixHelp: "Removes the entry.",
      example: {
        path: "app-misc/widget/Manifest",
        given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"' },
        wrong:
          "DIST widget-0.9.tar.gz 1024 BLAKE2B 52be SHA512 e804\n" +
          "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
        right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      reference: devmanualLink("general-concepts/manifest", "generating-the-manifest-file"),
    },
    ({ kind, name }, context) =>
      kind === "DIST" &&
      fetchedFilesOf(context)?.has(name) === false &&
      !context.entries.some((entry) => entry.name.startsWith("autogen.")) &&
      `No ebuild of the package fetches \`${name}\`. Remove the entry.`,
    "unsafe",
  ),
  entryRule(
    {
      code: "UnnecessaryManifest",
      severity: "warning",
      tag: "unnecessary",
      help:
        "The Manifest lists an ebuild or another file of the package. With `thin-manifests = true` in layout.conf, " +
        "it should list only distfiles.",
      fixHelp: "Removes the entry.",
      example: {
        path: "app-misc/widget/Manifest",
        given: {
          "metadata/layout.conf": "thin-manifests = true",
          "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"',
        },
        wrong:
          "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e\n" +
          "EBUILD widget-1.0.ebuild 312 BLAKE2B 52be SHA512 e804",
        right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      reference: devmanualLink("general-concepts/manifest", "thin-and-thick-manifests"),
    },
    ({ kind }, { repository }) =>
      kind !== "DIST" && repository.layout.thinManifests && `A thin Manifest has no ${kind} entries. Remove this one.`,
    "safe",
  ),
  entryRule(
    {
      code: "MissingChksum",
      severity: "warning",
      help:
        "A Manifest entry lacks a hash that is listed under `manifest-required-hashes` in `metadata/layout.conf`. " +
        "Update the Manifest.",
      example: {
        path: "app-misc/widget/Manifest",
        given: {
          "metadata/layout.conf": "manifest-required-hashes = BLAKE2B SHA512",
          "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"',
        },
        wrong: "DIST widget-1.0.tar.gz 2048 SHA512 9c0e",
        right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      reference: devmanualLink("general-concepts/manifest", "generating-the-manifest-file"),
    },
    ({ kind, hashes }, { repository }) => {
      const missing = kind === "DIST" && listInCode(repository.layout.requiredHashes.filter((hash) => !hashes[hash]));
      return missing && `The repository requires ${missing} for each distfile. ${ADVICE}`;
    },
  ),
  entryRule(
    {
      code: "DeprecatedChksum",
      severity: "warning",
      help:
        "A Manifest entry has a hash that is not listed under `manifest-hashes` in `metadata/layout.conf`. Update " +
        "the Manifest, so that it has only the hashes that the repository uses.",
      example: {
        path: "app-misc/widget/Manifest",
        given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"' },
        wrong: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA256 77d0 SHA512 9c0e",
        right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      reference: devmanualLink("general-concepts/manifest", "generating-the-manifest-file"),
    },
    (entry, { repository: { layout } }) => {
      const extra = hashesOf(entry, (hash) => !layout.manifestHashes.includes(hash));
      return extra && `The repository does not use ${extra}. ${ADVICE}`;
    },
  ),
  entryRule(
    {
      code: "DeprecatedManifestHash",
      severity: "warning",
      help:
        "A Manifest entry has a hash that is too weak or no longer supported. These are " +
        `${listInCode(BROKEN_HASHES)}. Update the Manifest.`,
      example: {
        path: "app-misc/widget/Manifest",
        given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/${P}.tar.gz"' },
        wrong: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a MD5 77d0 SHA512 9c0e",
        right: "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
      },
      reference: devmanualLink("general-concepts/manifest", "generating-the-manifest-file"),
    },
    (entry) => {
      const broken = hashesOf(entry, (hash) => BROKEN_HASHES.includes(hash));
      return broken && `Manifests no longer use ${broken}. ${ADVICE}`;
    },
  ),
];

/** One finding for each ebuild: a new version with a thousand crates is still one thing to do. */
function* missingEntries({ manifest, ebuilds, repository }: PackageContext): Iterable<Finding> {
  const { distfiles, faults = [] } = manifest ? manifestOf(manifest) : {};
  if (!repository.layout.usesManifests || faults.length > 0) return;
  for (const ebuild of ebuilds()) {
    if (!ebuild.identity || !ebuild.evaluation.isComplete) continue;
    const { value, problems } = specOf(ebuild, "SRC_URI");
    const missing = distfilesOf(ebuild).flatMap(({ node }) => (distfiles?.has(node.fileName) ? [] : node));
    const [first] = missing;
    if (!first || problems.length > 0) continue;
    const others = new Set(missing.map(({ fileName }) => fileName)).size - 1;
    const message = `The Manifest lacks \`${first.fileName}\`${others > 0 ? ` and ${others} more` : ""}. ${ADVICE}`;
    const { span } = value.originOf(first.rename ?? first);
    yield { span, message, path: ebuild.source.path, fixes: () => [UPDATE] };
  }
}

/** Judges the files as they are saved, so that typing in an ebuild brings no finding. */
function* staleEntries(context: PackageContext): Iterable<Finding> {
  const { workspace, directory, manifest } = context;
  const { layout } = context.repository;
  if (!layout.usesManifests || layout.thinManifests) return;
  const { entries = [], faults = [] } = manifest ? manifestOf(manifest) : {};
  const own = entries.filter(({ kind }) => kind !== "DIST");
  // Without the key, it may be a checkout that is given its Manifests when it is published.
  if (faults.length > 0 || (!layout.words("thin-manifests") && own.length === 0)) return;
  const finding = (fault: string, span?: Finding["span"]): Finding => ({
    path: `${directory}/Manifest`,
    span,
    message: `${fault} ${ADVICE}`,
    fixes: () => [UPDATE],
  });
  const mustListAll = (layout.words("use-manifests")?.[0]?.toLowerCase() ?? "strict") === "strict";
  if (!manifest) {
    const isReported = [...missingEntries(context)].length > 0;
    if (mustListAll && !isReported) yield finding("The package has no Manifest, and the repository's are not thin.");
    return;
  }
  for (const entry of own) {
    const { kind, name, hashes, nameSpan } = entry;
    // A name that leads out of the package is not followed.
    if (name.split(/[/\\]/).includes("..")) continue;
    const bytes = workspace.host.files.read(`${directory}/${kind === "AUX" ? "files/" : ""}${name}`);
    if (!bytes && kind !== "MISC") yield finding(`The Manifest lists \`${name}\`, which is gone.`, nameSpan);
    if (bytes && !digestsAgree(entry, partialDigestOf(bytes, Object.keys(hashes)))) {
      yield finding(`\`${name}\` has changed since the Manifest recorded it.`, nameSpan);
    }
  }
  const unlisted = (mustListAll ? listedFiles({ workspace, directory, pending: [] }) : []).filter(
    ({ kind, name }) => kind !== "MISC" && !own.some((entry) => entry.kind === kind && entry.name === name),
  );
  if (unlisted.length > 0) yield finding(`The Manifest lacks ${listInCode(unlisted.map(({ name }) => name))}.`);
}
