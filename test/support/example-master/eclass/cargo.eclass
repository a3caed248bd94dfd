# A small stand-in for an eclass whose build folder depends on a flag.

IUSE="debug"

cargo_target_dir() {
	echo "target/$(usex debug debug release)"
}

cargo_src_compile() {
	cargo build $(usev !debug --release) "$@" || die
}

EXPORT_FUNCTIONS src_compile
