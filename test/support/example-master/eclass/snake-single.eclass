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

snake_run() {
	[[ ${SNAKE} ]] || die "The snake is not set up"
	"${SNAKE}" "$@" || die
}

snake-single_pkg_setup() {
	snake_setup
}

EXPORT_FUNCTIONS pkg_setup
