import { describeRule } from "../../support/findings";
import { documented, eclass, installing } from "../../support/samples/bash";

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
