import fc from "fast-check";
import { expect, it } from "vitest";
import { sourceFromText } from "../../../server/src/base/source-file";
import { tryCursorFeatures, tryDocumentFeatures } from "./every-position";
import { language, requestIn } from "../../support/requests";

const EBUILD = `# bug #123456, naïve 🔥
EAPI=8
FORGE_FUEL=gas
inherit forge
MY_P=\${PN^}-$(ver_rs 1 _)
SRC_URI="mirror://depot/\${MY_P}.tgz -> \${P}.tgz"
IUSE="+gears ssl"
RDEPEND="
	ssl? ( >=dev-libs/alpha-1:=[ssl?,\${FORGE_USEDEP}] )
	$(forge_gen_dep 'dev-libs/alpha[\${FORGE_USEDEP}]')
"
PATCHES=( "\${FILESDIR}"/\${P}-build.patch )

src_compile() {
	local i args=( $(forge_use gears) -Dx="$(usex ssl)" )
	if use !ssl; then (( i++ )); elif [[ -v i ]]; then :; else echo \`use ssl\`; fi
	case \${args[i]} in a) ;; esac
	cat <<-EOF || die
		\${EPREFIX}
	EOF
}
`;

function tryAt(base: ReturnType<typeof requestIn>, text: string, offsets: readonly number[]) {
  const request = { workspace: base.workspace, source: sourceFromText(base.source.path, text) };
  tryDocumentFeatures(request);
  for (const offset of offsets) tryCursorFeatures({ ...request, offset });
}

it.each(["app-misc/widget/widget-1.0.ebuild", "eclass/anvil.eclass"])(
  "answers at every position of a cut-off %s",
  (path) => {
    const base = requestIn(EBUILD, { path });
    // Apart, since a cut-off text takes the whole one's place among the kept analyses.
    for (let offset = 0; offset <= EBUILD.length; offset++) tryCursorFeatures({ ...base, offset });
    for (let offset = 0; offset <= EBUILD.length; offset++) {
      expect(() => tryAt(base, EBUILD.slice(0, offset), [offset, offset >> 1])).not.toThrow();
    }
  },
  60_000,
);

it("answers anywhere after random edits", () => {
  const base = requestIn(EBUILD);
  const position = fc.nat(EBUILD.length);
  const inserted = fc.constantFrom(
    "",
    '"',
    "'",
    "`",
    "\\",
    "$(",
    "${",
    "$((",
    "=(",
    ")",
    "}",
    "[",
    "<<E\n",
    "\n",
    "#",
    "fi ",
  );
  const edit = fc.tuple(position, fc.nat(12), inserted);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 4 }), position, (edits, offset) => {
      const text = edits.reduce(
        (old, [at, length, added]) => old.slice(0, at) + added + old.slice(at + length),
        EBUILD,
      );
      tryAt(
        base,
        text,
        [offset, ...edits.map(([at]) => at + 1)].map((at) => Math.min(at, text.length)),
      );
    }),
    {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns: Number(process.env.FUZZ_RUNS ?? 300),
      examples: [[[[58, 1, "${"]], 154]],
    },
  );
}, 600_000);

it("places its answers by the editor's lines in a file with CRLF and a byte-order mark", () => {
  const { workspace, source: clean } = requestIn("");
  const source = sourceFromText(clean.path, "\uFEFFEAPI=8\r\nMY_P=${PN}\r\n");
  expect(language.inlayHints({ workspace, source })).toMatchObject([
    { position: { line: 1, character: 10 }, label: "= widget" },
  ]);
});
