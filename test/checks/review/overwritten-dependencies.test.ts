import { describeRule } from "../../support/findings";

const FILES = {
  "eclass/py.eclass": `BDEPEND="dev-lang/python"
enable_tests() { IUSE+=" test"; BDEPEND+=" test? ( dev-python/pytest )"; }
set_globals() { RELEASE=2; add_runtime; }
add_runtime() { RDEPEND+=" a/runtime"; }
`,
};

describeRule("OverwrittenDependencies", {
  files: FILES,
  finds: [
    ['inherit py\nenable_tests\n«BDEPEND»="a/b"', "loses `dev-python/pytest`."],
    'inherit py\nBDEPEND="a/b"',
    'inherit py\nenable_tests\nBDEPEND="${BDEPEND} a/b"',
    'inherit py\nenable_tests\nBDEPEND="test? ( dev-python/pytest )"',
    'inherit py\nenable_tests\nDEPEND="a/b"',
    '[[ ${PV} == 9999 ]] && BDEPEND="a/git"\nBDEPEND="a/b"',
    'DEPEND="a/b"\nDEPEND="a/c"',
    'inherit py\nA=$(enable_tests)\nBDEPEND="a/b"',
  ],
  fixes: [
    [
      'inherit py\n\nenable_tests\n\n«BDEPEND»="a/b"\nIUSE="doc"\nA=1',
      'inherit py\n\nBDEPEND="a/b"\nIUSE="doc"\n\nenable_tests\nA=1',
    ],
    [
      'if [[ ${PV} != 9999 ]]; then\n\tBDEPEND="a/key"\nfi\n«BDEPEND»="a/b"',
      'if [[ ${PV} != 9999 ]]; then\n\tBDEPEND="a/key"\nfi\nBDEPEND+=" a/b"',
    ],
    ['DEPEND+=" a/c"\n«DEPEND»="\n\ta/b\n"', 'DEPEND+=" a/c"\nDEPEND+="\n\ta/b\n"'],
    ['inherit py\nset_globals\n«RDEPEND»="=a/b-${RELEASE}"', 'inherit py\nset_globals\nRDEPEND+=" =a/b-${RELEASE}"'],
  ],
});
