# A small stand-in for an eclass that works after the merge.

xdg_icon_cache_update() {
	[[ ${EBUILD_PHASE_FUNC} == pkg_post* ]] || die "The icons are not merged yet"
	gtk-update-icon-cache "${EROOT}"/usr/share/icons/hicolor
}

xdg_pkg_postinst() {
	xdg_icon_cache_update
}

xdg_pkg_postrm() {
	xdg_icon_cache_update
}

EXPORT_FUNCTIONS pkg_postinst pkg_postrm
