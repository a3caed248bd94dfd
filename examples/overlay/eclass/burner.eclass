# Copyright 2026 Example Authors
# Distributed under the terms of the MIT License

# @ECLASS: burner.eclass
# @MAINTAINER:
# Example Maintainer <maintainer@example.org>
# @SUPPORTED_EAPIS: 8
# @BLURB: Build packages that have optional libwick back ends
# @DESCRIPTION:
# Turns a list of back ends into USE flags, a constraint and a dependency,
# and supplies the phases that build them.

case ${EAPI} in
	8) ;;
	*) die "${ECLASS}: EAPI ${EAPI:-0} not supported" ;;
esac

# @ECLASS_VARIABLE: BURNER_BACKENDS
# @PRE_INHERIT
# @REQUIRED
# @DESCRIPTION:
# An array of the back ends that the package supports: oil, gas or led.

# @ECLASS_VARIABLE: BURNER_USEDEP
# @OUTPUT_VARIABLE
# @DESCRIPTION:
# A USE dependency that asks another package for the same back ends.

# @FUNCTION: _burner_set_globals
# @INTERNAL
# @DESCRIPTION:
# Computes the metadata from BURNER_BACKENDS.
_burner_set_globals() {
	local backend flags=()
	for backend in "${BURNER_BACKENDS[@]}"; do
		has "${backend}" oil gas led || die "Unknown back end in BURNER_BACKENDS: ${backend}"
		flags+=( "${backend}?" )
	done

	IUSE="${BURNER_BACKENDS[*]}"
	REQUIRED_USE="|| ( ${BURNER_BACKENDS[*]} )"

	local IFS=,
	BURNER_USEDEP="${flags[*]}"
}
_burner_set_globals

# @FUNCTION: burner_option
# @USAGE: <flag> [option]
# @DESCRIPTION:
# Prints OPTION=yes or OPTION=no according to the USE flag.
burner_option() {
	echo "${2:-${1^^}}=$(usex "${1}")"
}

# @FUNCTION: burner_src_compile
# @USAGE: [make argument]...
# @DESCRIPTION:
# Builds the enabled back ends.
burner_src_compile() {
	local backend options=()
	for backend in "${BURNER_BACKENDS[@]}"; do
		options+=( "$(burner_option "${backend}")" )
	done
	emake "${options[@]}" "${@}"
}

EXPORT_FUNCTIONS src_compile
