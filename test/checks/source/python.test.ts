import { describeRule, eclass, inPhase } from "./cases";

const withTargets = (prefix: string, operator: string) => `
for target in "\${PYTHON_COMPAT[@]}"; do
	IUSE+=" ${prefix}\${target}"
	PYTHON_DEPS+=" ${prefix}\${target}? ( dev-lang/python )"
done
PYTHON_REQUIRED_USE="${operator} ( \${IUSE} )"
PYTHON_USEDEP="${prefix}\${PYTHON_COMPAT}(-)?"`;

const onPypi = (id: string) =>
  `<pkgmetadata><upstream><remote-id type="pypi">${id}</remote-id></upstream></pkgmetadata>`;

const files = {
  ...eclass("python-r1", withTargets("python_targets_", "||")),
  ...eclass("python-single-r1", withTargets("python_single_target_", "^^")),
  ...eclass("python-any-r1", "PYTHON_DEPS=dev-lang/python\npython_gen_any_dep() { :; }"),
  ...eclass("distutils-r1", "# Reads DISTUTILS_USE_PEP517.\ninherit python-r1\ndistutils_enable_tests() { :; }"),
  ...eclass("pypi", ""),
  ...eclass("kernel", 'inherit python-any-r1\n[[ ${DEBLOB} ]] && BDEPEND="${PYTHON_DEPS}"'),
  ...eclass("scripted", "inherit python-any-r1"),
};

const using = (name: string, rest = "") => `PYTHON_COMPAT=( python3_{12,13} )\ninherit ${name}${rest && `\n${rest}`}`;

describeRule("PythonEclassError", {
  files,
  finds: [using("distutils-r1 «python-any-r1»"), "if $(probe); then inherit python-r1; else inherit python-any-r1; fi"],
});
describeRule("MissingPythonEclass", {
  files,
  finds: [
    ['BDEPEND="«dev-lang/python»"', "`python-any-r1`"],
    'RDEPEND="dev-lang/python:2.7 !dev-lang/python:3.9"',
    'inherit absent\nRDEPEND="dev-lang/python"',
  ],
});
describeRule("PythonMissingRequiredUse", {
  files,
  finds: [using("python-single-r1", 'REQUIRED_USE="gui? ( ${PYTHON_REQUIRED_USE} )"'), using("python-any-r1")],
  fixes: [[using("«python-r1»", "SLOT=0"), using("python-r1", 'SLOT=0\nREQUIRED_USE="${PYTHON_REQUIRED_USE}"')]],
});
describeRule("PythonMissingDeps", {
  files,
  finds: [
    using("python-r1", 'RDEPEND="gui? ( ${PYTHON_DEPS} )"'),
    using("python-r1", 'RDEPEND="$(probe)"'),
    using("«python-any-r1»"),
    using("kernel"),
    using("«scripted»"),
    using("python-any-r1", 'DEPEND="${PYTHON_DEPS}"'),
    [
      `DISTUTILS_OPTIONAL=1 DISTUTILS_USE_PEP517=flit\n${using("«distutils-r1»", 'RDEPEND="${PYTHON_DEPS}"')}`,
      "DISTUTILS_DEPS",
    ],
  ],
  fixes: [[using("python-r1", '«RDEPEND»="a/b"'), using("python-r1", 'RDEPEND="a/b ${PYTHON_DEPS}"')]],
});
describeRule("PythonRuntimeDepInAnyR1", {
  files,
  finds: [using("python-any-r1", 'RDEPEND="«dev-lang/python»"'), using("python-any-r1", 'BDEPEND="${PYTHON_DEPS}"')],
});

const distutils = (rest: string) => using("distutils-r1", rest);
const PYTEST = "distutils_enable_tests pytest";
describeRule("DistutilsNonPEP517Build", {
  files,
  finds: [distutils('BDEPEND="dev-python/gpep517"')],
  fixes: [[using("«distutils-r1»"), `DISTUTILS_USE_PEP517=setuptools\n${using("distutils-r1")}`]],
});
describeRule("PythonMissingSCMDependency", {
  files,
  finds: [distutils('BDEPEND="dev-python/hatch-vcs"\nexport SETUPTOOLS_SCM_PRETEND_VERSION=1')],
  fixes: [
    [
      distutils("SLOT=0\nexport «SETUPTOOLS_SCM_PRETEND_VERSION»=1"),
      distutils(
        'SLOT=0\nBDEPEND="dev-python/setuptools-scm[${PYTHON_USEDEP}]"\nexport SETUPTOOLS_SCM_PRETEND_VERSION=1',
      ),
    ],
  ],
});
describeRule("MisplacedEPyTestVar", {
  files,
  finds: [
    distutils(`${PYTEST}\nEPYTEST_DESELECT=( a )`),
    distutils("distutils_enable_tests unittest\nEPYTEST_XDIST=1"),
  ],
  fixes: [
    [distutils(`${PYTEST}\n«EPYTEST_XDIST»=1`), distutils(`EPYTEST_XDIST=1\n${PYTEST}`)],
    [distutils(`${PYTEST}\n: \${«EPYTEST_TIMEOUT»:=9}`), distutils(`: \${EPYTEST_TIMEOUT:=9}\n${PYTEST}`)],
  ],
});
describeRule("ShadowedEPyTestTimeout", {
  files,
  safeFixes: [[distutils(`«EPYTEST_TIMEOUT»=9\n${PYTEST}`), distutils(`: "\${EPYTEST_TIMEOUT:=9}"\n${PYTEST}`)]],
});
const autoload = (name: string) => `${PYTEST}\n${inPhase("python_test", `local -x ${name}=1`, "epytest")}`;
describeRule("RedundantPyTestDisablePluginAutoload", {
  files,
  finds: [
    distutils(autoload("PYTEST_DISABLE_PLUGIN_AUTOLOAD")),
    `EAPI=9\n${distutils(autoload("«PYTEST_DISABLE_PLUGIN_AUTOLOAD»"))}`,
  ],
  fixes: [
    [
      distutils(`EPYTEST_PLUGINS=()\n${autoload("«PYTEST_DISABLE_PLUGIN_AUTOLOAD»")}`),
      distutils(`EPYTEST_PLUGINS=()\n${PYTEST}\n${inPhase("python_test", "epytest")}`),
    ],
  ],
});
describeRule("EPyTestPluginsSuggestion", {
  files,
  finds: [distutils(`EPYTEST_PLUGIN_AUTOLOAD=1\n${PYTEST}`), `EAPI=9\n${distutils(PYTEST)}`],
  fixes: [[distutils("distutils_enable_tests «pytest»"), distutils(`EPYTEST_PLUGINS=()\n${PYTEST}`)]],
});

const checking = (declared: string, test: string) =>
  using("python-any-r1", `BDEPEND="$(python_gen_any_dep '${declared}')"\n${inPhase("python_check_deps", test)}`);
const LXML = "dev-python/lxml[${PYTHON_USEDEP}]";
describeRule("PythonHasVersionUsage", {
  files,
  fixes: [[checking(LXML, `«has_version» -b "${LXML}"`), checking(LXML, `python_has_version -b "${LXML}"`)]],
});
describeRule("PythonHasVersionMissingPythonUseDep", {
  files,
  finds: [checking(LXML, 'python_has_version "${WANTED}"')],
  fixes: [
    [checking(LXML, 'python_has_version "«dev-python/lxml»"'), checking(LXML, `python_has_version "${LXML}"`)],
    [
      checking(LXML, 'python_has_version "«a/b[gui]»"'),
      checking(LXML, 'python_has_version "a/b[gui,${PYTHON_USEDEP}]"'),
    ],
  ],
});
describeRule("PythonAnyMismatchedDepHasVersionCheck", {
  files,
  finds: [
    checking(LXML, `python_has_version "${LXML}"`),
    checking(LXML, 'python_has_version "${WANTED}[${PYTHON_USEDEP}]"'),
    checking(`«${LXML}»`, 'python_has_version "«a/b[${PYTHON_USEDEP}]»"'),
    [checking(LXML, `has_version "«${LXML}»"`), "Pass `-b`"],
  ],
});
describeRule("PythonAnyMismatchedUseHasVersionCheck", {
  files,
  finds: [
    [checking("«a/b[gui,${PYTHON_USEDEP}]»", 'python_has_version "a/b[${PYTHON_USEDEP}]"'), "lacks `gui`"],
    checking("a/b[gui,${PYTHON_USEDEP}]", 'python_has_version "a/b[${PYTHON_USEDEP},gui]"'),
  ],
});

const needing = (compat: string, name: string) =>
  `${compat}\ninherit python-r1\nRDEPEND="dev-python/${name}[\${PYTHON_USEDEP}]"`;
describeRule("PythonCompatUpdate", {
  files: {
    ...files,
    "profiles/desc/python_targets.desc": ["3_9", "3_12", "3_13", "3_14", "3_14t"]
      .map((version) => `python${version} - Python\n`)
      .join(""),
    "dev-python/ahead/ahead-1.ebuild": 'EAPI=8\nIUSE="+python_targets_python3_13"\n',
    "dev-python/behind/behind-1.ebuild": 'EAPI=8\nIUSE="python_targets_python3_12"\n',
  },
  finds: [
    needing("PYTHON_COMPAT=( python3_12 )", "behind"),
    needing("PYTHON_COMPAT=( python3_12 )", "absent"),
    "PYTHON_COMPAT=( python3_14 )\ninherit python-r1",
  ],
  fixes: [
    [needing("«PYTHON_COMPAT»=( python3_12 )", "ahead"), needing("PYTHON_COMPAT=( python3_{12..13} )", "ahead")],
    [
      "«PYTHON_COMPAT»=( python3_{9,12} )\ninherit python-r1",
      "PYTHON_COMPAT=( python3_{9,12} python3_13 python3_14 )\ninherit python-r1",
    ],
  ],
});

const ARCHIVE = "https://github.com/a/b/archive";
describeRule("PythonGHDistfileSuffix", { finds: [`SRC_URI="${ARCHIVE}/v1.tar.gz"`] });
describeRule("PythonGHDistfileSuffix", {
  files: { "app-misc/widget/metadata.xml": onPypi("widget") },
  finds: [`SRC_URI="${ARCHIVE}/${"a".repeat(40)}.tar.gz"`],
  fixes: [
    [`SRC_URI="${ARCHIVE}/v1.tar.gz -> «\${P}.tar.gz»"`, `SRC_URI="${ARCHIVE}/v1.tar.gz -> \${P}.gh.tar.gz"`],
    [`SRC_URI="«${ARCHIVE}/v1.tar.gz»"`, `SRC_URI="${ARCHIVE}/v1.tar.gz -> \${P}.gh.tar.gz"`],
  ],
});
const inline = (path: string, call: string) =>
  [`SRC_URI="«https://files.pythonhosted.org/packages/${path}»"`, `inherit pypi\n\nSRC_URI="$(${call})"`] as const;
describeRule("PythonInlinePyPIURI", {
  files,
  finds: ['SRC_URI="https://files.pythonhosted.org/packages/ab/cd/ef01/widget-1.0.tar.gz"'],
  fixes: [
    inline("source/w/${PN}/${P}.tar.gz", "pypi_sdist_url"),
    inline("source/W/Widget/Widget-1.0.zip", 'pypi_sdist_url --no-normalize Widget "${PV}" .zip'),
    inline("py2.py3/w/widget/widget-1.0-py2.py3-none-any.whl", 'pypi_wheel_url "${PN}" "${PV}" py2.py3'),
  ],
});
describeRule("PythonMismatchedPackageName", {
  path: "dev-python/widget-core/metadata.xml",
  files: { "dev-python/widget-core/widget-core-1.ebuild": "EAPI=8\n" },
  finds: [onPypi("Widget_Core"), [onPypi("«Py.Widget»"), "`py-widget`"]],
});
