# Copyright 2026 Example Authors
# Distributed under the terms of the MIT License

# @ECLASS: forge.eclass
# @MAINTAINER:
# Example Maintainer <maintainer@example.org>
# @SUPPORTED_EAPIS: 8
# @BLURB: Fetch releases from the example forge
# @DESCRIPTION:
# Sets HOMEPAGE, SRC_URI and S from the project's owner and the version.

case ${EAPI} in
	8) ;;
	*) die "${ECLASS}: EAPI ${EAPI:-0} not supported" ;;
esac

# @ECLASS_VARIABLE: FORGE_OWNER
# @PRE_INHERIT
# @REQUIRED
# @DESCRIPTION:
# The account that publishes the project.
[[ -n ${FORGE_OWNER} ]] || die "FORGE_OWNER must be set before inheriting forge"

# @FUNCTION: forge_version
# @USAGE: [version]
# @DESCRIPTION:
# Prints a version as the forge spells it: 2.1.0_rc1 becomes 2.1.0-rc1.
# The default is PV.
forge_version() {
	local version=${1:-${PV}}
	echo "${version/_/-}"
}

HOMEPAGE="https://forge.example.org/${FORGE_OWNER}/${PN}"
SRC_URI="${HOMEPAGE}/archive/v$(forge_version).tar.gz -> ${P}.tar.gz"
S="${WORKDIR}/${PN}-$(forge_version)"
