import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import tar from "tar-stream";

/** One release on a made-up index. */
export interface Published {
  name?: string;
  version?: string;
  /** Requires-Dist. */
  requires?: string[];
  /** More fields of PKG-INFO. Undefined takes a default away. */
  fields?: Record<string, string | string[] | undefined>;
  /** More files of the sdist. Undefined takes a default away. */
  files?: Record<string, string | undefined>;
  fileName?: string;
  top?: string;
  yanked?: string;
  /** The METADATA of a wheel. */
  wheel?: string;
  hasSdist?: boolean;
  /** The publisher in the provenance of its files. */
  publisher?: object;
}

export const buildsWith = (backend: string, ...requires: string[]) => ({
  "pyproject.toml": `[build-system]\nrequires = ${JSON.stringify(requires)}\nbuild-backend = "${backend}"\n`,
});

export async function archiveOf(fileName: string, files: Record<string, string>): Promise<Uint8Array> {
  const entries = Object.entries(files);
  if (/\.(?:zip|whl)$/.test(fileName))
    return zipSync(Object.fromEntries(entries.map(([path, text]) => [path, Buffer.from(text)])), {
      mtime: "2020-01-01",
    });
  const pack = tar.pack();
  for (const [name, text] of entries) pack.entry({ name, mtime: new Date(0) }, text);
  pack.finalize();
  return gzipSync(await buffer(pack));
}

/** The Simple API's pages, as JSON, and the files, by path. */
export async function indexPages(releases: Published[]): Promise<Record<string, string | Uint8Array>> {
  const pages: Record<string, string | Uint8Array> = {};
  const listed: Record<string, object[]> = {};
  for (const release of releases) {
    const { name = "widget", version = "1.0", requires = [], yanked = false, wheel, hasSdist = true } = release;
    const project = name.toLowerCase().replace(/[-_.]+/g, "-");
    const stem = `${project.replaceAll("-", "_")}-${version}`;
    const { fileName = `${stem}.tar.gz`, top = fileName.replace(/\.(?:tar\.gz|zip)$/, "") } = release;
    const fields = {
      "Metadata-Version": "2.4",
      Name: name,
      Version: version,
      Summary: "Turns gadgets into widgets.",
      "License-Expression": "MIT",
      "Requires-Dist": requires,
      ...release.fields,
    };
    const record = Object.entries(fields).flatMap(([key, values]) =>
      [values ?? []].flat().map((value) => `${key}: ${value}\n`),
    );
    const files = Object.entries({
      "PKG-INFO": record.join(""),
      ...buildsWith("setuptools.build_meta", "setuptools"),
      ...release.files,
    });
    const contents = {
      ...(hasSdist && {
        [fileName]: Object.fromEntries(
          files.flatMap(([path, text]) => (text === undefined ? [] : [[`${top}/${path}`, text]])),
        ),
      }),
      ...(wheel && { [`${stem}-py3-none-any.whl`]: { [`${stem}.dist-info/METADATA`]: wheel } }),
    };
    for (const [filename, content] of Object.entries(contents)) {
      const url = `/files/${encodeURIComponent(filename)}`;
      const sha256 = createHash("sha256")
        .update((pages[url] = await archiveOf(filename, content)))
        .digest("hex");
      const { publisher } = release;
      const provenance = publisher && `/integrity/${filename}/provenance`;
      if (provenance) pages[provenance] = JSON.stringify({ version: 1, attestation_bundles: [{ publisher }] });
      (listed[project] ??= []).push({ filename, url, hashes: { sha256 }, yanked, provenance });
    }
  }
  for (const [project, files] of Object.entries(listed)) pages[`/simple/${project}/`] = JSON.stringify({ files });
  return pages;
}

export const pythonPackage = (compat = "python3_{12..14}", iuse = "") =>
  `EAPI=8\nPYTHON_COMPAT=( ${compat} )\nDISTUTILS_USE_PEP517=setuptools\ninherit distutils-r1\nIUSE="${iuse}"\n`;

/** A master with just enough of the Python eclasses, by relative path. */
export const PYTHON_MASTER = {
  "metadata/layout.conf": "masters =\nthin-manifests = true\n",
  "profiles/repo_name": "gentoo\n",
  "profiles/categories": "app-misc\ndev-python\n",
  "licenses/MIT": "",
  "dev-python/setuptools/setuptools-80.ebuild": pythonPackage(),
  "dev-python/pytest/pytest-9.ebuild": pythonPackage(),
  "eclass/cargo.eclass": 'CARGO_CRATE_URIS=""\n',
  "eclass/git-r3.eclass": "",
  "eclass/python-utils-r1.eclass":
    "_PYTHON_ALL_IMPLS=( pypy3_11 python3_14t python3_{12..14} )\n: ${EPYTEST_PLUGINS} ${EPYTEST_XDIST}\n",
  "eclass/distutils-r1.eclass": `inherit python-utils-r1
case \${DISTUTILS_USE_PEP517} in
  flit|hatchling|maturin|poetry-core|setuptools|standalone) ;;
  *) die "no such backend" ;;
esac
IUSE="\${PYTHON_COMPAT[*]/#/python_targets_} \${DISTUTILS_EXT:+debug}"
PYTHON_USEDEP=targets
python_gen_cond_dep() { echo "\${1//'\${PYTHON_USEDEP}'/targets}"; }
distutils_enable_sphinx() { IUSE+=" doc"; }
distutils_enable_tests() {
  IUSE+=" test"
  set -- "$1" "\${EPYTEST_PLUGINS[@]}"
  BDEPEND+=" test? ( \${*/#/dev-python/} )"
}
`,
  "eclass/pypi.eclass": `: "\${PYPI_PN:=\${PN}}" "\${PYPI_VERIFY_REPO}"
_stem() {
  local name=$2
  [[ $1 ]] || { name=\${name//[.-]/_}; name=\${name,,}; }
  echo "\${name}-$3"
}
pypi_sdist_url() {
  local raw=
  [[ $1 == --no-normalize ]] && { raw=1; shift; }
  echo "https://files.example.org/$1/$(_stem "\${raw}" "$1" "$2")\${3:-.tar.gz}"
}
_version=\${PV/_alpha/a}; _version=\${_version/_beta/b}; _version=\${_version/_rc/rc}
_version=\${_version/_pre/.dev}; _version=\${_version/_p/.post}
SRC_URI=$(pypi_sdist_url \${PYPI_NO_NORMALIZE:+--no-normalize} "\${PYPI_PN}" "\${_version}")
S=\${WORKDIR}/$(_stem "\${PYPI_NO_NORMALIZE}" "\${PYPI_PN}" "\${_version}")
`,
};

export const filesUnder = <Content>(folder: string, files: Record<string, Content>) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
