import { getOrCompute, memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import { digestsAgree, manifestIn, type ManifestLine } from "../../repository/manifest";
import type { Finding, RepositoryContext, Rule } from "../rule";
import { packagesOf, type PackageFolder } from "./usage";

const checks = ["ManifestCollisionCheck"];

/** Many modules have the same few lines as their go.mod. */
const GO_MODULE_FILE = /%2F@v.*\.mod$/;

interface Listed {
  readonly entry: ManifestLine;
  readonly path: string;
  readonly owner: string;
}

function findingOn({ path, entry }: Listed, first: Listed, message: string): Finding {
  const related = [{ message: "The other entry", path: first.path, span: first.entry.nameSpan }];
  return { path, span: entry.nameSpan, message, related };
}

/** Enough of a hash to tell files apart. Those that look alike are compared in full. */
const HASH_PREFIX_LENGTH = 12;

function distfilesIn(manifest: SourceFile | undefined): ManifestLine[] {
  const entries = manifest ? manifestIn(manifest).entries : [];
  return entries.filter(({ kind, hashes }) => kind === "DIST" && Object.keys(hashes).length > 0);
}

export function distfileLinesOf(manifest: SourceFile | undefined): string[] {
  return distfilesIn(manifest).map(({ name, size, hashes }) =>
    [name, size, ...Object.values(hashes).map((hash) => hash.slice(0, HASH_PREFIX_LENGTH))].join(" "),
  );
}

/** The few packages that list a name which has two contents, or a content which has two names. */
function suspectsIn({ workspace, repository, summaries }: RepositoryContext): PackageFolder[] {
  const packages = packagesOf(repository).map((each) => ({
    ...each,
    lines: summaries?.get(each.folder)?.distfiles ?? distfileLinesOf(workspace.readSource(`${each.folder}/Manifest`)),
  }));
  const [byName, byHash] = [new Map<string, string>(), new Map<string, string>()];
  const suspectLines = new Set<string>();
  // There are tens of thousands, and a check that has all else cached would spend a tenth of its time on splitting them.
  for (const line of packages.flatMap(({ lines }) => lines)) {
    const nameEnd = line.indexOf(" ");
    const name = line.slice(0, nameEnd);
    const namesake = byName.get(name);
    if (namesake === line) continue;
    if (namesake === undefined) byName.set(name, line);
    else suspectLines.add(namesake).add(line);
    const hashStart = line.indexOf(" ", nameEnd + 1) + 1;
    const twin = getOrCompute(byHash, line.slice(hashStart, hashStart + HASH_PREFIX_LENGTH), () => line);
    if (twin !== line && !GO_MODULE_FILE.test(name)) suspectLines.add(twin).add(line);
  }
  return packages.filter(({ lines, ebuilds }) => lines.some((line) => suspectLines.has(line)) && ebuilds().length > 0);
}

/** Each entry is compared with the first of its name, and with the first of its contents. */
const collisionsOf = memoize((context: RepositoryContext) => {
  const [byName, byHash] = [new Map<string, Listed>(), new Map<string, Listed>()];
  const conflicts: Finding[] = [];
  const twins: Finding[] = [];
  for (const { folder, name: owner } of suspectsIn(context)) {
    const path = `${folder}/Manifest`;
    for (const entry of distfilesIn(context.workspace.readSource(path))) {
      const [hash = ""] = Object.values(entry.hashes);
      const listed = { entry, path, owner };
      const namesake = getOrCompute(byName, entry.name, () => listed);
      if (!digestsAgree(namesake.entry, entry)) {
        const message = `\`${entry.name}\` is another file in ${namesake.owner}. Rename one of them with \`->\`.`;
        conflicts.push(findingOn(listed, namesake, message));
      }
      const twin = getOrCompute(byHash, hash, () => listed);
      if (twin.entry.name !== entry.name && digestsAgree(twin.entry, entry) && !GO_MODULE_FILE.test(entry.name)) {
        const message = `\`${entry.name}\` is the same file as \`${twin.entry.name}\` of ${twin.owner}.`;
        twins.push(findingOn(listed, twin, message));
      }
    }
  }
  return { conflicts, twins };
});

const conflictingChksums: Rule = {
  code: "ConflictingChksums",
  severity: "error",
  checks,
  help:
    "The Manifests of two packages list different files under the same name. All distfiles are stored in one " +
    "folder, so whichever package is installed second fails its checksum test. Give one of the files another name " +
    "with `->` in SRC_URI.",
  example: {
    given: {
      "dev-libs/cog/cog-1.ebuild": 'SRC_URI="https://cog.example.org/manual.pdf"',
      "dev-libs/cog/Manifest": "DIST manual.pdf 1024 BLAKE2B 52be SHA512 e804",
    },
    wrong: {
      "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/manual.pdf"',
      "app-misc/widget/Manifest": "DIST manual.pdf 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
    right: {
      "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/manual.pdf -> ${P}.pdf"',
      "app-misc/widget/Manifest": "DIST widget-1.0.pdf 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
  },
  reference: devmanualLink("ebuild-writing/variables", "renaming-sources"),
  repository: (context) => collisionsOf(context).conflicts,
};

const matchingChksums: Rule = {
  code: "MatchingChksums",
  severity: "warning",
  checks,
  help:
    "The Manifests list the same file under two names, so it is downloaded and mirrored twice. Use one name for it. " +
    "If the names contain different versions, check whether SRC_URI still points to the old release.",
  example: {
    given: {
      "dev-libs/cog/cog-1.ebuild": 'SRC_URI="https://example.org/suite-1.tar.gz"',
      "dev-libs/cog/Manifest": "DIST suite-1.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
    wrong: {
      "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/suite-1.tar.gz -> ${P}.tar.gz"',
      "app-misc/widget/Manifest": "DIST widget-1.0.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
    right: {
      "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="https://example.org/suite-1.tar.gz"',
      "app-misc/widget/Manifest": "DIST suite-1.tar.gz 2048 BLAKE2B 1f3a SHA512 9c0e",
    },
  },
  reference: devmanualLink("general-concepts/manifest"),
  repository: (context) => collisionsOf(context).twins,
};

export const distfileCollisionRules: readonly Rule[] = [conflictingChksums, matchingChksums];
