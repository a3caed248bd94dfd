import { describeRule } from "../../../support/findings";
import { files, using } from "./samples";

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
