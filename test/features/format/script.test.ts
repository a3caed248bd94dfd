import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { formatScript } from "../../../server/src/features/format/script";
import { findProgram } from "../../../server/src/host/find-program";
import { applyEdits, sourceFromText } from "../../../server/src/base/source-file";

const format = (text: string, name = "vase-1.ebuild") =>
  applyEdits(text, formatScript(sourceFromText(`/${name}`, text)));

const TIDY = `EAPI=8

inherit kiln \\
	wheel

IUSE="
	glaze
	test
"
COMMON_DEPEND="
	dev-libs/clay[static-libs(+)]
	glaze? (
		|| (
			dev-libs/salt
			dev-libs/tin
		)
	)
"
RDEPEND="\${COMMON_DEPEND//\\[static-libs(+)]}
	dev-libs/sand"
if [[ \${PV} != 9999 ]]; then
	SRC_URI="
		https://example.org/\${P}.tar.gz
			-> vase.tar.gz
	"
fi

src_configure() {
	# The kiln is slow.
	local options=(
		--slow
		$(use_with glaze)
	)
	case \${CHOST} in
		arm*)
			options+=( --small )
			;;
		*) ;;
	esac
	if use glaze &&
		use test
	then
		sed -e "s/a/b/" \\
			-i Makefile || die
	elif use test; then
		while read -r name; do
			echo "\${name}"
		done < <(
			find . -name '*.pot'
		)
	else
		(
			cd pots || die
		)
	fi
	emake fire || {
		eerror "It cracked"
		die
	}
}
`;

const DAMAGE: Record<string, (text: string) => string> = {
  "four spaces for a tab": (text) => text.replaceAll("\t", "    "),
  "two spaces for a tab": (text) => text.replaceAll("\t", "  "),
  "lost indentation": (text) => text.replace(/^\t+/gm, ""),
  "a space before each tab": (text) => text.replace(/^\t/gm, " \t"),
  "trailing blanks": (text) => text.replace(/(?<!\\)\n/g, " \t\n"),
  "runs of empty lines": (text) => `\n${text.replaceAll("\n\n", "\n\n \n\n")}\n\n`,
  "no final newline": (text) => text.trimEnd(),
};

describe("mends", () => {
  it.for(Object.entries(DAMAGE))("%s", ([, damage]) => {
    expect(damage(TIDY)).not.toBe(TIDY);
    expect(format(damage(TIDY))).toBe(TIDY);
  });

  it("a ragged dependency block", () => {
    expect(format('DEPEND="\n   a/b\nx? (\n\t\t\t\tc/d\n e/f\n\t\t\t)\n  "\n')).toBe(
      'DEPEND="\n\ta/b\n\tx? (\n\t\tc/d\n\t\te/f\n\t)\n"\n',
    );
    expect(format('DEPEND="a/b\n\t\t\tc/d\n\te/f"\n')).toBe('DEPEND="a/b\n\tc/d\n\te/f"\n');
  });

  it("a block whose quotes are interrupted", () => {
    expect(format('DEPEND="\nx? (\na/b:"${V}"\nc/d\n)\n"\n')).toBe(
      'DEPEND="\n\tx? (\n\t\ta/b:"${V}"\n\t\tc/d\n\t)\n"\n',
    );
  });

  it("a line after a backslash that touches its word", () => {
    expect(format('sed -e "s/a/b/"\\\n    -i Makefile\n')).toBe('sed -e "s/a/b/"\\\n\t-i Makefile\n');
  });

  it("an argument that sticks out, in one go", () => {
    expect(format("f() {\n\tsed \\\n-e a \\\n\t-e b\n}\n")).toBe("f() {\n\tsed \\\n\t\t-e a \\\n\t\t-e b\n}\n");
  });

  it("with edits that touch only the blanks", () => {
    expect(formatScript(sourceFromText("/a.ebuild", "f() {\n  a \n\tb\n}\n"))).toEqual([
      { pos: 6, end: 8, text: "\t" },
      { pos: 9, end: 10, text: "" },
    ]);
  });
});

describe("leaves alone", () => {
  it.for(
    Object.entries({
      "a tidy ebuild": TIDY,
      "an empty file": "",
      "patterns level with case": "case ${A} in\na)\n\tb\n;;\nesac\n",
      "aligned continuations": "f() {\n\tif a &&\n\t   b; then\n\t\tA=1 \\\n\t\temake\n\tfi\n}\n",
      "a pushd section": "f() {\n\tpushd a || die\n\t\temake\n\tpopd || die\n}\n",
      "a comment about the next branch": "if a; then\n\tb\n# Otherwise:\nelse\n\tc\nfi\n",
      "commented-out code": "f() {\n#\temake\n\t#if a; then\n\t\t#b\n\t#fi\n\t:\n}\n",
      "an evenly hanging block": 'DEPEND="a/b\n\t\tc/d\n\t\te/f"\n',
      "a command in an array": "A=(\n\tkiln fire\n\t\t--slow\n)\n",
      "a here-document": "cat <<-EOF\n   a \n\n\n\t\t\tb\n\tEOF\n",
      "a here-document that never ends": "cat <<EOF\n  a \n\n\n",
      "a string": 'DOC_CONTENTS="a \n\n\n    b"\n',
      "a quoted argument in a block": "DEPEND=\"\n\t$(python_gen_cond_dep '\n   a/b \n ')\n\"\n",
      "a list that is also shown": 'HOMEPAGE="a\n  b"\neinfo "${HOMEPAGE}"\n',
      "a list whose blanks a pattern sees": 'A_DEPEND="a\n  b"\nDEPEND="${A_DEPEND%  b}"\n',
      "a list that goes into such a list": 'A="a\n  b"\nDEPEND="${A}"\necho "${DEPEND}"\n',
      "a word that a backslash joins": 'SRC_URI="https://example.org/\\\nvase.tar"\necho a\\\nb\n',
      "a blank after a backslash": "echo a \\ \necho b\n",
    }),
  )("%s", ([, text]) => expect(format(text)).toBe(text));

  it("what an eclass's inherit guard encloses", () => {
    const guarded = (body: string) =>
      `if [[ -z \${_KILN_ECLASS} ]]; then\n_KILN_ECLASS=1\n\n# @FUNCTION: f\nf() {\n${body}\n}\nfi\n`;
    expect(format(guarded("  :"), "kiln.eclass")).toBe(guarded("\t:"));
  });

  it("a file that does not parse, and says why", () => {
    expect(() => format("EAPI=8\nf() {\n  a\n")).toThrow("Line 2: This { is never closed");
  });
});

it.skipIf(!findProgram(["bash"]))("changes nothing that bash prints", () => {
  const script = [
    "f() {",
    "  printf '<%s>' a\\",
    "      b c\\",
    "d 'e ",
    "",
    "",
    "  f' g\\  ",
    "      cat <<A - <<-'B' |  ",
    "  h ",
    "A",
    "\t  i ",
    "\tB",
    "  cat",
    '  printf "<%s>" "${unset:-j ',
    '  k}" `echo "l',
    '  m"` $(',
    "cat <<C",
    "  n",
    "C",
    "     )",
    "}",
    "f",
  ].join("\n");
  const run = (input: string) => spawnSync("bash", { input, encoding: "utf8" }).stdout;
  const formatted = format(script);
  expect(formatted).toContain("\n\tcat <<A - <<-'B' |\n");
  expect(run(script)).toContain("<cd><e \n\n\n  f><g >  i \n");
  expect(run(formatted)).toBe(run(script));
  expect(format(formatted)).toBe(formatted);
});
