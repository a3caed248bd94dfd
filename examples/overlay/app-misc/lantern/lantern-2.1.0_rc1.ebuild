# Copyright 2026 Example Authors
# Distributed under the terms of the MIT License

EAPI=8

FORGE_OWNER="lamplighters"
BURNER_BACKENDS=( oil led )
inherit forge burner

DESCRIPTION="Small status light for the terminal"

LICENSE="MIT"
SLOT="0"
KEYWORDS="~amd64 ~arm64"
IUSE="doc +ssl test"
RESTRICT="!test? ( test )"

RDEPEND="
	>=dev-libs/libwick-1.4:=[${BURNER_USEDEP}]
	ssl? ( dev-libs/libwick[ssl] )
"
DEPEND="${RDEPEND}"

PATCHES=(
	"${FILESDIR}"/${PN}-2.1.0-prefix.patch
)

src_compile() {
	burner_src_compile "$(burner_option ssl TLS)"
	use doc && emake manual
}

src_install() {
	dobin lantern
	use doc && dodoc manual.html
	einstalldocs
}
