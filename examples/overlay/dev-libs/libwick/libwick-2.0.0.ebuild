# Copyright 2026 Example Authors
# Distributed under the terms of the MIT License

EAPI=8

FORGE_OWNER="lamplighters"
BURNER_BACKENDS=( oil gas led )
inherit forge burner

DESCRIPTION="Library that keeps a flame alight"

LICENSE="MIT"
SLOT="0/$(ver_cut 1)"
KEYWORDS="~amd64 ~arm64 ~riscv"
IUSE="ssl"

src_compile() {
	burner_src_compile "$(burner_option ssl TLS)"
}
