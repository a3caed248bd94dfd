import { eclass } from "../../../support/samples/bash";

const withTargets = (prefix: string, operator: string) => `
for target in "\${PYTHON_COMPAT[@]}"; do
	IUSE+=" ${prefix}\${target}"
	PYTHON_DEPS+=" ${prefix}\${target}? ( dev-lang/python )"
done
PYTHON_REQUIRED_USE="${operator} ( \${IUSE} )"
PYTHON_USEDEP="${prefix}\${PYTHON_COMPAT}(-)?"`;

export const files = {
  ...eclass("python-r1", withTargets("python_targets_", "||")),
  ...eclass("python-single-r1", withTargets("python_single_target_", "^^")),
  ...eclass("python-any-r1", "PYTHON_DEPS=dev-lang/python\npython_gen_any_dep() { :; }"),
  ...eclass("distutils-r1", "# Reads DISTUTILS_USE_PEP517.\ninherit python-r1\ndistutils_enable_tests() { :; }"),
  ...eclass("pypi", ""),
  ...eclass("kernel", 'inherit python-any-r1\n[[ ${DEBLOB} ]] && BDEPEND="${PYTHON_DEPS}"'),
  ...eclass("scripted", "inherit python-any-r1"),
};

export const using = (name: string, rest = "") =>
  `PYTHON_COMPAT=( python3_{12,13} )\ninherit ${name}${rest && `\n${rest}`}`;
