import { describe, expect, it } from "vitest";
import { dryRunOf, stepsOf } from "./support";

describe("follows the build that succeeds", () => {
  it.each([
    ["cd x || die; make", "cd x; make"],
    ["[[ -f a ]] || die; make", "make"],
    ["[[ -f a ]] && die; make", "make"],
    ["a && b || die; c", "a; b; c"],
    ["a || b || die; c", "a; ?b; c"],
    ["if a; then b; else eerror no; die; fi", "a; b"],
    ["if ! a; then die; fi; b", "a; b"],
    ["stop() { eerror no; die; }; a || stop; b", "a; b"],
    ["a || die -n || return; b", "a; b"],
    ["case $(a) in x) die ;; *) b ;; esac", "a; b"],
    ["if a; then b; else c; fi; d", "a; ?b; ?c; d"],
    ["a || return; b", "a; ?b"],
    ["a || { b && return; die; }; c", "a; ?b; ?c"],
    ['f() { a || return; set -- b c; "$@"; d && set -- e; g "$@"; }; f', "a; ?b c; ?d; ?g …"],
    ['t=( p q r ); a && t[1]=x; b "${t[@]}" ${#t[@]}', "a; b p … r 3"],
    ['t=( p q ); a && t[2]=x; b "${t[@]}"; u=( p q ); a && unset "u[0]"; b "${u[@]}"', "a; b …; a; b …"],
    ['x=p y=p; a && x="$x q" y="q $y"; b "$x" "$y"', "a; b p … …"],
    ["nonfatal emake || b", "emake; ?b"],
    ["false || die stop; a", "die stop"],
    ["x=$(die inner); a", "die inner"],
    ["a | b; assert; c", "a; b; c"],
    ["x=$(a 3>&1 >&2); [[ $x ]] || die; b", "a; b"],
    ['while a; do l+=( x ); s+=" x"; done; [[ ${l[@]} || $s ]] && die; b', "a; ?a; b"],
    ["down() { local d; for d in $(ls); do down; done; }; down; a", "ls; a"],
  ])("%s", (body, steps) => expect(stepsOf(body)).toBe(steps));
});

describe("files", () => {
  const files = { "app-misc/widget/files/b.patch": "b", "app-misc/widget/files/a.patch": "a" };
  it.each([
    ['a "${FILESDIR}"/*.patch', "a ~/files/a.patch ~/files/b.patch"],
    ["[[ -f ${FILESDIR}/a.patch ]] && a; [[ -e ${FILESDIR}/c ]] && c", "a"],
    ["for f in *.txt; do a $f; done; b", "?a …; b"],
    ["a '*.c' \\? [ -Dx=[1] x/*.o", "a *.c ? [ -Dx=[1] x/….o"],
    ["cd ../b; pushd /c; a $PWD; popd; (cd d); a $(pwd)", "cd ../b; pushd /c; a /c; popd; cd d; a ~/work/b"],
    ["a && cd b; c $PWD", "a; ?cd b; c …"],
    ['eapply "${FILESDIR}"/c.patch; a', "eapply ~/files/c.patch; die eapply cannot find files/c.patch."],
  ])("%s", (body, steps) => expect(stepsOf(body, { files })).toBe(steps));
});

describe("flags", () => {
  const head = 'IUSE="+on off nls +masked forced colours_red"\nSRC_URI="u/a.tgz off? ( u/b.tgz -> c.tgz )"';
  it.each([
    ["a $(usev on) $(usev off) $(usev nls) $(usev masked) $(usev forced) $(usev amd64)", "", "a on nls forced amd64"],
    ["a $USE", "-* off masked -forced", "a amd64 forced off"],
    ["a $COLOURS $A", "colours_red off", "a red a.tgz c.tgz"],
    ["a $(use_with on x y) $(use_enable off) $(use_enable !off z '')", "", "a --with-x=y --disable-off --enable-z="],
    ["a $(usex on) $(usex off 1 0 + -) $(usev !off x)", "", "a yes 0- x"],
    ["in_iuse off && a; in_iuse other && b; use prefix || c", "", "a; c"],
    ["use other", "", "die The flag other is not in IUSE."],
  ])("%s with USE=%s", (body, use, steps) => expect(stepsOf(body, { head, use })).toBe(steps));

  it("names the constraints that the flags break", () => {
    const text = 'IUSE="a b c"\nREQUIRED_USE="a? (\n b ) ?? ( a c )"';
    expect([dryRunOf(text).unmetConstraints, dryRunOf(text, "a").unmetConstraints]).toEqual([[], ["a? ( b )"]]);
  });

  it("leaves the architecture unknown without a profile", () => {
    const files = { "profiles/profiles.desc": "" };
    expect(stepsOf("use amd64 && a; use other; b $CHOST $(get_libdir)", { files })).toBe("?a; b … …");
    const head = 'IUSE=kernel_linux\nSRC_URI="https://example.org/a amd64? ( https://example.org/b )"';
    expect(stepsOf('use kernel_linux && c "${A}"', { head, files })).toBe("c a …");
  });
});

it.each([
  ["has_version a/b && x", "x"],
  ["has_version -b '>=a/b-1[on]' && x", "x"],
  ["has_version '>=a/b-3' && x", "?x"],
  ["has_version a/b:2 && x", "?x"],
  ["has_version a/c && x", "?x"],
  ["has_version a/d && x", "?x"],
  ["has_version a/b-1", "die has_version was given a/b-1, which is not an atom."],
])("takes declared dependencies to be installed: %s", (body, steps) => {
  const head = 'IUSE="+on off"\nDEPEND=">=a/b-2[on?] || ( a/c a/e ) off? ( a/d )"';
  expect(stepsOf(body, { head })).toBe(steps);
});

describe("phases", () => {
  it("runs the defaults and Portage's hooks in order", () => {
    const { steps } = dryRunOf('SRC_URI=u/a.tgz\nPATCHES=( x.patch )\nDOCS="a b"\npost_src_unpack() { mv a b; }');
    expect(steps.map(({ phase, command, isCertain }) => `${phase} ${isCertain ? "" : "?"}${command[0]}`)).toEqual([
      "src_unpack unpack",
      "src_unpack mv",
      "src_prepare eapply",
      "src_prepare eapply_user",
      "src_configure ?econf",
      "src_configure ?./configure",
      "src_compile ?emake",
      "src_test ?emake",
      "src_install ?emake",
      "src_install dodoc",
    ]);
  });

  it("keeps variables from one phase to the next, except those of pkg_pretend", () => {
    expect(stepsOf("a $X$Y $EBUILD_PHASE", { head: "pkg_pretend() { X=1; }\npkg_setup() { Y=2; }" })).toBe(
      "a 2 compile",
    );
  });

  it.each([
    ["IUSE=test", "", ""],
    ["IUSE=test", "test", "a"],
    ["RESTRICT=test", "", ""],
  ])("runs the tests as %s and USE=%s allow", (head, use, steps) =>
    expect(stepsOf("a", { phase: "src_test", head, use })).toBe(steps),
  );

  it("gives configure the arguments of econf", () => {
    expect(stepsOf("ECONF_SOURCE=.. econf --prefix=/opt --x", { phase: "src_configure" })).toBe(
      "econf --prefix=/opt --x; ../configure --prefix=/usr --build=x86_64-pc-linux-gnu --host=x86_64-pc-linux-gnu " +
        "--mandir=/usr/share/man --infodir=/usr/share/info --datadir=/usr/share --sysconfdir=/etc " +
        "--localstatedir=/var/lib … --libdir=/opt/lib64 --prefix=/opt --x",
    );
  });

  it("traces a step through an eclass to the ebuild's line", () => {
    const files = {
      "eclass/tool.eclass": "inner() { make; }\ntool_src_compile() { inner; }\nEXPORT_FUNCTIONS src_compile",
    };
    const origins = ["inherit tool", "inherit tool\nsrc_compile() { inner 1; }"].map((text) => {
      const { place, origin, calls } = dryRunOf(text, "", files).steps.find(({ command }) => command[0] === "make")!;
      return [place?.path, `EAPI=8\n${text}`.slice(origin!.pos, origin!.end), calls.map(({ name }) => name).join(" ")];
    });
    expect(origins).toEqual([
      ["/repo/eclass/tool.eclass", "tool", "inner tool_src_compile src_compile"],
      ["/repo/eclass/tool.eclass", "inner 1", "inner src_compile"],
    ]);
  });
});

it("lists the files that the helpers install", () => {
  const { installed } = dryRunOf(`src_install() {
    dobin out/a; (into /; dosbin b); newlib.so c c.so.1; insinto /etc/w; doins -r conf *.ini; doman a.1 a.de.8
    docinto html; dodoc x; dosym -r /usr/bin/a /opt/w/a; keepdir /var/lib/w/
  }`);
  expect(installed.map(({ path, kind, target }) => [kind, path, target].join(" ").trim())).toEqual([
    "file /usr/bin/a",
    "file /sbin/b",
    "file /usr/lib64/c.so.1",
    "tree /etc/w/conf",
    "tree /etc/w/*.ini",
    "file /usr/share/man/man1/a.1",
    "file /usr/share/man/de/man8/a.8",
    "file /usr/share/doc/widget-1.0/html/x",
    "symlink /opt/w/a ../../usr/bin/a",
    "directory /var/lib/w",
  ]);
});

describe("problems", () => {
  it.each([
    ["src_install() { dosym a; }", "arguments"],
    ["src_install() { dosym a /b/; }", "arguments"],
    ["src_install() { dobin; }", "arguments"],
    ["src_install() { doman a.txt; }", "arguments"],
    ["src_install() { dosym $(a); dobin $(a); newbin $(a); doman *; nonfatal dobin; }", ""],
    ["src_install() { dohtml a; }", "unavailable"],
    ['src_install() { insinto "${ED}"/etc; }', "doubled-path"],
    ['src_install() { a && insinto "${ED}"/etc; }', ""],
    ["src_compile() { dobin a; }", "phase"],
    ["src_compile() { eapply_user; }", "phase"],
    ["src_compile() { default_src_install; }", "phase"],
    ["src_compile() { source a; die; }", ""],
    ["inherit missing\nsrc_compile() { die; }", ""],
    ["src_compile() { dosym a; while :; do :; done; }", "arguments"],
    ["src_compile() { dobin a; while :; do :; done; }", ""],
  ])("%s", (text, kinds) =>
    expect(
      dryRunOf(text)
        .problems.map(({ kind }) => kind)
        .join(),
    ).toBe(kinds),
  );

  it("names the budget that ran out", () => {
    expect(dryRunOf("src_compile() { while :; do a; done; }").stoppedBy).toMatch(/^more than \d+ steps$/);
  });
});

it("remembers what each expansion gave", () => {
  const text = "EAPI=8\nIUSE=x\nsrc_compile() { for i in 1 2; do a $i $(use_with x); done; }";
  const { expansions } = dryRunOf(text);
  expect([text.indexOf("$i"), text.indexOf("$(")].map((pos) => expansions.get(pos)?.values)).toEqual([
    ["1", "2"],
    ["--without-x"],
  ]);
});
