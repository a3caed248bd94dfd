import { describeRule } from "../../support/findings";

const FILES = {
  "eclass/distutils-r1.eclass": 'IUSE=python_targets_python3_13\nPYTHON_USEDEP="python_targets_python3_13(-)?"\n',
  "eclass/python-single-r1.eclass": `IUSE=python_single_target_python3_13
PYTHON_USEDEP=unusable
python_gen_cond_dep() { echo "\${1/\\$\\{PYTHON_USEDEP\\}/python_targets_python3_13(-)}"; }
`,
  "dev-python/lib/lib-1.ebuild": "EAPI=8\ninherit distutils-r1\nSLOT=0\n",
  "dev-python/tool/tool-1.ebuild": "EAPI=8\nSLOT=0\n",
};

describeRule("MissingPythonUseDep", {
  files: FILES,
  finds: [
    'RDEPEND="dev-python/lib"',
    'inherit distutils-r1\nBDEPEND="dev-python/lib"',
    'inherit distutils-r1\nRDEPEND="dev-python/tool dev-python/absent !dev-python/lib"',
    'inherit distutils-r1\nRDEPEND="dev-python/lib[${PYTHON_USEDEP}] x? ( dev-python/lib[x] )"',
  ],
  fixes: [
    [
      'inherit distutils-r1\nRDEPEND="«dev-python/lib»"',
      'inherit distutils-r1\nRDEPEND="dev-python/lib[${PYTHON_USEDEP}]"',
    ],
    [
      'inherit distutils-r1\nBDEPEND="test? ( «dev-python/lib[x]» )"',
      'inherit distutils-r1\nBDEPEND="test? ( dev-python/lib[x,${PYTHON_USEDEP}] )"',
    ],
    [
      'inherit python-single-r1\nRDEPEND="«dev-python/lib»"',
      "inherit python-single-r1\nRDEPEND=\"$(python_gen_cond_dep 'dev-python/lib[${PYTHON_USEDEP}]')\"",
    ],
  ],
});
