import { describeRule } from "../../../support/findings";
import { inPhase } from "../../../support/samples/bash";
import { files, using } from "./samples";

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
