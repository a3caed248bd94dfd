# The parts of a Python eclass that the examples need.
IUSE="python_targets_python3_13"
PYTHON_USEDEP="python_targets_python3_13(-)?"

widget_enable_tests() {
	IUSE+=" test"
	BDEPEND+=" test? ( dev-python/gadget[${PYTHON_USEDEP}] )"
}
