import { describeRule } from "../../../support/findings";
import { inPhase } from "../../../support/samples/bash";
import { files, using } from "./samples";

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
