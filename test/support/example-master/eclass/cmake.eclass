# A small stand-in for a build system whose phases depend on each other.

cmake_src_prepare() {
	default_src_prepare
	_sources_are_ready=yes
}

cmake_src_configure() {
	[[ ${_sources_are_ready} ]] || die "The sources were not prepared"
	cmake "${mycmakeargs[@]}" "${S}" || die
}

cmake_src_compile() {
	ninja || die
}

cmake_src_install() {
	DESTDIR="${D}" ninja install || die
}

EXPORT_FUNCTIONS src_prepare src_configure src_compile src_install
