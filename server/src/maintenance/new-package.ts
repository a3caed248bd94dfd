import { inheriting } from "../analysis/analyse";
import { UserError } from "../base/errors";
import { joinPath } from "../base/paths";
import { oneLine } from "../base/text";
import { headerLines } from "../repository/dialect";
import { defaultMaintainer } from "../repository/maintainer";
import { mergeMetadataXml } from "../repository/metadata-xml-writer";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { escapeDoubleQuoted } from "../shell/quoting";
import type { FileChange, Plan } from "../changes/plan";
import { BUILD_SYSTEMS, type BuildSystem, type BuildSystemName } from "./build-systems";
import { forgeProjectAt } from "./forges";
import { requireValid } from "./input";
import { requireRepository } from "../changes/package-folder";
import { newFile, TO_FILL } from "./scaffold";

export interface NewPackage {
  /** Any path in the repository. */
  readonly overlay: string;
  readonly category: string;
  readonly name: string;
  readonly version: string;
  readonly buildSystem: BuildSystemName;
  /** Each of these is marked to be filled in when it is left out. */
  readonly description?: string | undefined;
  readonly homepage?: string | undefined;
  readonly license?: string | undefined;
}

export function planNewPackage(
  workspace: Workspace,
  wanted: NewPackage,
  system: BuildSystem = BUILD_SYSTEMS[wanted.buildSystem],
): Plan {
  const { category, name, version, homepage } = wanted;
  requireValid("category", category);
  requireValid("package", name);
  requireValid("version", version);
  if (homepage) requireValid("url", homepage);
  const repository = requireRepository(workspace, wanted.overlay);
  if (repository.own.ebuildsOf(category, name).length > 0) {
    throw new UserError(`${category}/${name} exists already. Bump it to add a version.`);
  }
  const directory = joinPath(repository.root, category, name);
  const paragraphs = paragraphsOf(workspace, repository, wanted, system);
  const ebuild = newFile(workspace, `${directory}/${name}-${version}.ebuild`, ...paragraphs);
  const maintainer = defaultMaintainer(workspace, repository.root);
  const remoteId = forgeProjectAt(homepage ?? "", name)?.remoteId;
  const xmlPath = `${directory}/metadata.xml`;
  const before = workspace.readSource(xmlPath)?.text;
  const after = mergeMetadataXml(before, {
    maintainers: [maintainer ?? { email: `${TO_FILL}@example.org` }],
    remoteIds: remoteId ? [remoteId] : [],
  });
  const master = repository.masters.find(({ own }) => own.ebuildsOf(category, name).length > 0);
  const missing = system.eclasses.filter((eclass) => !repository.eclassPaths().has(eclass));
  return {
    title: `Create ${category}/${name}-${version}`,
    changes: [ebuild, { path: xmlPath, before, after }, ...categoryChanges(workspace, repository, category)],
    warnings: [
      ...(master ? [`::${master.name} has ${category}/${name} too.`] : []),
      ...(repository.isComplete ? missing : []).map((eclass) => `No repository here has ${eclass}.eclass.`),
    ],
    open: ebuild.path,
  };
}

/** Portage sees only declared categories. A missing master may declare it, so then nothing is known. */
function categoryChanges(workspace: Workspace, repository: Repository, category: string): FileChange[] {
  if (!repository.isComplete || repository.declaredCategories().has(category)) return [];
  const path = joinPath(repository.root, "profiles/categories");
  const before = workspace.readSource(path)?.text;
  const lines = before?.trim() ? before.trimEnd().split("\n") : [];
  const next = lines.findIndex((line) => line > category);
  return [{ path, before, after: `${lines.toSpliced(next < 0 ? lines.length : next, 0, category).join("\n")}\n` }];
}

function paragraphsOf(workspace: Workspace, repository: Repository, wanted: NewPackage, system: BuildSystem) {
  const { dialect } = repository;
  const { eclasses, settings = [], urls = [], licenseNote, body = [] } = system;
  const quoted = (text: string | undefined, gap = TO_FILL) => `"${escapeDoubleQuoted(oneLine(text ?? "") || gap)}"`;
  const forge = forgeProjectAt(wanted.homepage ?? "", wanted.name);
  const archive = forge?.archive ?? `https://example.org/${TO_FILL}/\${P}.tar.gz`;
  const isPython = wanted.buildSystem === "python";
  return [
    headerLines(dialect, workspace.host.now().getUTCFullYear()),
    [`EAPI=${dialect.newEapi}`],
    [...settings, ...(isPython ? [`PYTHON_COMPAT=( ${pythonCompatOf(workspace, repository) || TO_FILL} )`] : [])],
    eclasses.length > 0 ? [`inherit ${eclasses.join(" ")}`] : [],
    [
      `DESCRIPTION=${quoted(wanted.description)}`,
      `HOMEPAGE=${quoted(wanted.homepage, `https://example.org/${TO_FILL}`)}`,
      `SRC_URI="${urls.length > 0 ? `\n\t${[archive, ...urls].join("\n\t")}\n` : archive}"`,
      ...(forge && forge.folder !== "${PN}-${PV}" ? [`S="\${WORKDIR}/${forge.folder}"`] : []),
    ],
    [
      `LICENSE=${quoted(wanted.license)}`,
      ...(licenseNote ? [licenseNote, `LICENSE+=" ${TO_FILL}"`] : []),
      'SLOT="0"',
      `KEYWORDS="${dialect.newKeywords.join(" ")}"`,
    ],
    body,
  ];
}

function pythonCompatOf(workspace: Workspace, { dialect, root }: Repository): string {
  const [range] = dialect.pythonCompatRanges;
  if (range !== undefined) return range;
  const known =
    inheriting(workspace, root, dialect.newEapi, "python-utils-r1").variable("_PYTHON_ALL_IMPLS")?.words ?? [];
  return known.flatMap(({ text }) => (/^python3_\d+$/.test(text) ? [text] : [])).join(" ");
}
