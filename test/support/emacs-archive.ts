import { gunzipSync } from "node:zlib";
import { tarball } from "./upstreams";

export const GPL_NOTICE = `;; You may share and change this file under the terms of the GNU General Public
;; License as published by the Free Software Foundation, either version 3 of the
;; License, or (at your option) any later version.`;

const ELISP_ECLASS = `
RDEPEND=">=app-editors/emacs-\${NEED_EMACS:-26.3}:*"
BDEPEND=\${RDEPEND}
SITELISP=/usr/share/emacs/site-lisp
elisp-compile() { emacs -batch -L . -f batch-byte-compile "$@" || die; }
elisp-make-autoload-file() { emacs -batch -f batch-update-autoloads . || die; }
elisp-install() { insinto "\${SITELISP}/$1"; doins "\${@:2}"; }
elisp-site-file-install() { insinto "\${SITELISP}/site-gentoo.d"; doins "$1"; }
elisp_src_compile() { elisp-compile *.el; }
elisp_src_install() {
	elisp-install "\${PN}" *.el *.elc
	elisp-site-file-install "\${FILESDIR}/\${SITEFILE}"
}
EXPORT_FUNCTIONS src_compile src_install
`;

/** A repository with the least that Emacs packages need. */
export const EMACS_MASTER = {
  "metadata/layout.conf": "masters =\nthin-manifests = true\n",
  "profiles/repo_name": "emacs\n",
  "profiles/categories": "app-editors\napp-emacs\n",
  "profiles/arch.list": "amd64\n",
  "licenses/GPL-3+": "",
  "eclass/elisp.eclass": ELISP_ECLASS,
  "app-editors/emacs/emacs-30.1.ebuild": 'EAPI=8\nSLOT="30"\nKEYWORDS="amd64"\n',
};

export interface EmacsPackage {
  readonly name?: string;
  /** As in a file's name. */
  readonly version?: string;
  readonly summary?: string;
  /** Such as `{ emacs: "27.1" }`. */
  readonly requires?: Readonly<Record<string, string>>;
  /** The comments below the headers. */
  readonly notice?: string;
  readonly code?: string;
  /** With these, it is a tar file. */
  readonly files?: Readonly<Record<string, string>>;
}

const DEFAULTS = { name: "widget", version: "1.0", summary: "Draws widgets in a buffer", requires: {}, code: "" };
const MARKS = ["snapshot", "alpha", "beta", "pre"];

/** The file's name and content. */
export async function packageFile(given: EmacsPackage): Promise<[string, Uint8Array]> {
  const { name, version, summary, requires, code, notice = GPL_NOTICE, files } = { ...DEFAULTS, ...given };
  const required = `(${Object.entries(requires)
    .map(([other, least]) => `(${other} "${least}")`)
    .join(" ")})`;
  const library = `;;; ${name}.el --- ${summary}  -*- lexical-binding: t -*-
;; Version: ${version}
;; Package-Requires: ${required}
;; URL: https://github.com/example/${name}

${notice}

;;; Code:
${code}
(provide '${name})
;;; ${name}.el ends here
`;
  if (!files) return [`${name}-${version}.el`, Buffer.from(library)];
  const form = `(define-package "${name}" "${version}" ${JSON.stringify(summary)} '${required} :url "https://github.com/example/${name}")`;
  const all = Object.entries({ [`${name}.el`]: library, [`${name}-pkg.el`]: form, ...files });
  const members = Object.fromEntries(all.map(([path, text]) => [`${name}-${version}/${path}`, text]));
  return [`${name}-${version}.tar`, gunzipSync(await tarball(members))];
}

/** An archive's files by their paths below `folder`, without the cost of starting Emacs. */
export async function archivePages(
  packages: readonly EmacsPackage[],
  folder = "/",
): Promise<Record<string, Uint8Array>> {
  const listOf = (version: string) =>
    `(${version
      .match(/\d+|[a-z]+/g)!
      .map((part) => (MARKS.includes(part) ? MARKS.indexOf(part) - 4 : part))
      .join(" ")})`;
  const entries = packages.map((given) => {
    const { name, version, summary, requires, files } = { ...DEFAULTS, ...given };
    const required = Object.entries(requires).map(([other, least]) => `(${other} ${listOf(least)})`);
    const extras = `((:url . "https://github.com/example/${name}"))`;
    return `(${name} . [${listOf(version)} (${required.join(" ")}) ${JSON.stringify(summary)} ${files ? "tar" : "single"} ${extras}])`;
  });
  const pages = [
    ["archive-contents", Buffer.from(`(1 ${entries.join("\n")})`)] as const,
    ...(await Promise.all(packages.map(packageFile))),
  ];
  return Object.fromEntries(pages.map(([name, bytes]) => [folder + name, bytes]));
}
