# A small stand-in for an eclass that needs one of its targets.

IUSE="+colours_red colours_blue"
SNAKE_REQUIRED_USE="^^ ( colours_red colours_blue )"

snake_setup() {
	local colour
	for colour in red blue; do
		use "colours_${colour}" && SNAKE=${colour}
	done
	[[ ${SNAKE} ]] || die "No snake is chosen"
}

snake_get_folder() {
	echo "${EPREFIX}/usr/lib/snake"
}

snake-single_pkg_setup() {
	snake_setup
}

EXPORT_FUNCTIONS pkg_setup
