# A small stand-in for an eclass that exports no phase.

xdg_icon_cache_update() {
	gtk-update-icon-cache "${EROOT}"/usr/share/icons/hicolor
}
