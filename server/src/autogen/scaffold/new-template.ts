import { headerLines } from "../../repository/dialect";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { escapeDoubleQuoted } from "../../shell/quoting";
import { joinParagraphs } from "../../upstream/drafting/layout";
import { eclassSupportOf, implementationOf } from "../../upstream/pypi/tree/eclass-support";
import type { GitHubProject, Style, Upstream } from "./model";

/** What differs between the templates: the lines above SRC_URI's paragraph, that paragraph, and the lines below. */
interface Parts {
  readonly before?: readonly string[];
  readonly source: readonly string[];
  readonly license?: string;
  readonly after?: readonly string[];
}

export function newTemplate(
  workspace: Workspace,
  repository: Repository,
  upstream: Upstream,
  style: Style,
  artifact = "artifacts[0]",
): string {
  const { dialect } = repository;
  const parts =
    upstream.source === "pypi"
      ? pypiParts(upstream.project, pythonCompatOf(workspace, repository), artifact)
      : upstream.source === "listing"
        ? listingParts(upstream.url, artifact)
        : gitHubParts(upstream, style, artifact);
  const paragraphs = [
    headerLines(dialect, workspace.host.now().getUTCFullYear()),
    [`EAPI=${dialect.newEapi}`],
    parts.before ?? [],
    parts.source,
    [`LICENSE="${parts.license ?? ""}"`, 'SLOT="0"', `KEYWORDS="${dialect.newKeywords.join(" ")}"`],
    parts.after ?? [],
  ];
  // Jinja drops one final newline, and the ebuild needs the other.
  return `${joinParagraphs(paragraphs)}\n`;
}

function gitHubParts({ user, repo }: GitHubProject, style: Style, artifact: string): Parts {
  const source = [
    // Anyone may write a description on GitHub. Between single quotes it stays text.
    `DESCRIPTION='{{ (description or name) | replace("'", "") }}'`,
    `HOMEPAGE="https://github.com/${user}/${repo}"`,
    `SRC_URI="{{ ${artifact}.src_uri }}"`,
  ];
  if (style === "python-majors") return { source: [...source, 'S="${WORKDIR}/{{ github_repo }}-${PV}"'] };
  const move = 'mv "${WORKDIR}"/{{ github_user }}-{{ github_repo }}-* "${S}" || die';
  return { source, after: ["src_unpack() {", "\tdefault", `\t${move}`, "}"] };
}

function listingParts(url: string, artifact: string): Parts {
  return {
    source: ['DESCRIPTION=""', `HOMEPAGE="${escapeDoubleQuoted(url)}"`, `SRC_URI="{{ ${artifact}.url }}"`],
  };
}

function pypiParts(project: string, pythonCompat: string, artifact: string): Parts {
  return {
    before: [
      'DISTUTILS_USE_PEP517={{ du_pep517 | default("setuptools") }}',
      `PYTHON_COMPAT=( ${pythonCompat} )`,
      "inherit distutils-r1",
    ],
    source: [
      'DESCRIPTION="{{ desc | default(name) }}"',
      `HOMEPAGE="https://pypi.org/project/${project}/"`,
      `SRC_URI="{{ ${artifact}.url }}"`,
      `S="\${WORKDIR}/{{ ${artifact}.final_name | replace('.tar.gz', '') | replace('.zip', '') }}"`,
    ],
    license: "{{ license }}",
    after: ["depend", "rdepend", "bdepend", "pdepend"].map(
      (key) => `{%- if ${key} %}\n\n${key.toUpperCase()}="{{ ${key} }}"\n{%- endif %}`,
    ),
  };
}

function pythonCompatOf(workspace: Workspace, repository: Repository): string {
  const [widest] = repository.dialect.pythonCompatRanges;
  return widest ?? eclassSupportOf(workspace, repository).pythons.map(implementationOf).join(" ");
}
