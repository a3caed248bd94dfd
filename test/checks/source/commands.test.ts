import { describeRule, documented, eclass, inPhase, installing } from "./cases";

describeRule("BannedEapiCommand", {
  finds: [
    [installing("«dohtml» a"), "`docinto html`"],
    installing("«useradd» widget"),
    `dohtml() { :; }\n${installing("dohtml a")}`,
  ],
  safeFixes: [
    [installing("«hasq» a b"), installing("has a b")],
    [installing("has_version «--host-root» a/b"), installing("has_version -b a/b")],
  ],
  fixes: [
    [installing("«dolib» a.so.1"), installing("dolib.so a.so.1")],
    [`EAPI=9\n${installing("«assert» oops")}`, `EAPI=9\n${installing("pipestatus || die oops")}`],
  ],
});
describeRule("DeprecatedEapiCommand", {
  finds: [
    `EAPI=6\n${installing("«dohtml» a")}`,
    `EAPI=5\n${installing("dohtml a")}`,
    installing("«portageq» envvar A"),
  ],
  safeFixes: [[`EAPI=7\nIUSE=gui\n${installing("«useq» gui")}`, `EAPI=7\nIUSE=gui\n${installing("use gui")}`]],
});
describeRule("BannedPhaseCall", {
  finds: [
    installing("«src_compile»"),
    [installing("«src_install»"), "calls itself"],
    installing("default_src_install"),
  ],
});
describeRule("EendMissingArg", {
  finds: [installing("eend 0")],
  fixes: [[installing("«eend»"), installing("eend $?")]],
});
describeRule("NonPosixHeadTailUsage", {
  finds: [installing("head -n -1 a", "tail -n +2 a")],
  safeFixes: [
    [installing("head «-5» a"), installing("head -n 5 a")],
    [installing("tail «+2» a"), installing("tail -n +2 a")],
  ],
});
describeRule("NonConsistentTarUsage", {
  finds: [installing("tar xf a", "tar -x --file=a", 'tar "${options[@]}"')],
  fixes: [[installing("cat a | «tar» -x"), installing("cat a | tar -x -f -")]],
});
describeRule("InvalidSandboxCall", {
  finds: [installing('addwrite "${HOME:-/root}"'), installing("«addread»")],
  fixes: [[installing("addwrite «/a:/b /c»"), installing("addwrite /a", "addwrite /b", "addwrite /c")]],
});
describeRule("AbsoluteSymlink", {
  finds: [installing("dosym ../a /usr/b", "dosym -r /usr/a /usr/b", "dosym /dev/null /etc/a")],
  fixes: [[installing("dosym «/usr/a» /usr/b"), installing("dosym -r /usr/a /usr/b")]],
  unfixed: [`EAPI=7\n${installing("dosym «/usr/a» /usr/b")}`, installing('dosym «"${EPREFIX}"/usr/a» /usr/b')],
});
describeRule("DeprecatedInsinto", {
  files: eclass("desktop", documented("domenu")),
  finds: [
    installing("insinto «/usr/share/doc/${PF}/a»"),
    installing("insinto /etc/conf.d/a"),
    installing("insinto /etc/pam.d"),
  ],
  fixes: [
    [
      installing("insinto «/etc/env.d/»", "newins a b", "insinto /a", "doins c"),
      installing("newenvd a b", "insinto /a", "doins c"),
    ],
    [installing("insinto «/usr/share/applications»", "doins a"), `inherit desktop\n\n${installing("domenu a")}`],
  ],
});
describeRule("RedundantDodir", {
  finds: [installing("dodir /a", "insinto /b"), installing("dodir /a /b", "insinto /a")],
  fixes: [[installing("«dodir /a»", "insinto /a"), installing("insinto /a")]],
});
describeRule("InstallCompressedManpage", { finds: [installing('doman a.1 «"b.1.gz"»')] });
describeRule("InstallCompressedInfo", { finds: [installing("doinfo a.info «b.info.xz»")] });
describeRule("MissingSlash", {
  finds: [`EAPI=6\n${installing('rm "${D}usr/a"')}`, installing('rm "${D}${a}/b"')],
  safeFixes: [[installing('rm "«${D}»"usr/a'), installing('rm "${D}"/usr/a')]],
});
describeRule("UnnecessarySlashStrip", {
  finds: [`EAPI=6\n${installing('rm "${D%/}/a"')}`],
  safeFixes: [[installing('rm "${ED«%/»}/a"'), installing('rm "${ED}/a"')]],
});
describeRule("DoublePrefixInPath", {
  finds: [
    installing('insinto "«${EPREFIX}»/etc"'),
    installing('insinto "${a#${EPREFIX}}"', 'rm "${D}$(python_get_sitedir)"'),
  ],
  fixes: [[installing('rm "«${ED}»$(python_get_sitedir)"'), installing('rm "${D}$(python_get_sitedir)"')]],
});
describeRule("GlobDistdir", {
  finds: [inPhase("src_unpack", 'cp «"${DISTDIR}"/*.zip» .'), inPhase("src_unpack", 'cp "${DISTDIR}/${A%.*}" .')],
});

const cargo = { files: eclass("cargo", 'CARGO_CRATE_URIS=""\ncargo_crate_uris() { :; }') };
describeRule("SuboptimalCratesSeparator", {
  ...cargo,
  finds: ['CRATES="a@1.0.0"\ninherit cargo', 'CRATES="a-1.0.0"'],
  safeFixes: [
    [
      'CRATES="\n\t«a-b-1.0.0»\n\tc-2.0.0-rc.1\n"\ninherit cargo',
      'CRATES="\n\ta-b@1.0.0\n\tc@2.0.0-rc.1\n"\ninherit cargo',
    ],
  ],
});
describeRule("SuboptimalCratesURICall", {
  ...cargo,
  finds: ['inherit cargo\nSRC_URI="$(cargo_crate_uris ${OTHERS})"'],
  safeFixes: [
    [
      'CRATES=a@1.0.0\ninherit cargo\nSRC_URI="«$(cargo_crate_uris ${CRATES})»"',
      'CRATES=a@1.0.0\ninherit cargo\nSRC_URI="${CARGO_CRATE_URIS}"',
    ],
  ],
  fixes: [
    [
      'inherit cargo\nCRATES=a@1.0.0\nSRC_URI="«$(cargo_crate_uris)»"',
      'inherit cargo\nCRATES=a@1.0.0\nSRC_URI="${CARGO_CRATE_URIS}"',
    ],
  ],
});
describeRule("TooManyCrates", {
  ...cargo,
  finds: [`«CRATES»="${"a@1 ".repeat(301)}"\ninherit cargo`, `CRATES="${"a@1 ".repeat(300)}"\ninherit cargo`],
});
