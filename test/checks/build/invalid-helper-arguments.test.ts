import { it } from "vitest";
import { expectOnly, type Case } from "./support";

it.for<Case>([
  ["src_install() { «dosym a /usr/bin/»; }", "needs a name"],
  [
    "IUSE=+a\nsrc_install() { «dobin $(usev a)»; }",
    '`dobin` needs at least one file. The build stops here. This happens with `USE="-a"`',
  ],
  ["src_install() { dobin a; «dosym ../../opt/b /usr/bin»; }", "needs a name"],
  ['src_install() { dobin a; mv "${ED}"/usr/bin "${ED}"/opt; dosym ../opt /usr/bin; }'],
  ["src_install() { «newbin a /usr/bin/b»; }", "not a path"],
  ["EAPI=7\nsrc_install() { «dosym -r /opt/a /usr/bin/a»; }", "needs EAPI 8"],
  ['SRC_URI="x86? ( https://example.org/a.tar )"\nsrc_unpack() { unpack ${A}; }'],
  ["src_unpack() { «unpack ${A}»; }", "at least one archive"],
  ["src_install() { newbin a ./b; }"],
  ["src_install() { «dosym /opt/a ../../usr/bin/a»; }", "target first"],
  ["src_install() { «fperms +x /opt/widget/*.sh»; }", "running system"],
  ["src_install() { fperms +x opt/widget/*.sh /opt/widget/{a,b}; }"],
  ["src_install() { «dobin -r a»; }", "no option -r"],
  ["src_install() { «keepdir ${STATE}»; }", "at least one directory"],
  ["src_install() { «fperms widget:widget /var/log/widget»; }", "widget:widget is none"],
  ["src_install() { fperms -R u+rwX,go=rX /a; fperms -x /b; fperms 4711 /c; fperms $(cat mode) /d; }"],
  ["src_install() { ( insinto /etc ); «doins a»; }", "installs into /, because no insinto"],
  ["src_install() { doins -r usr; [[ -d a ]] && exeinto /opt; doexe b; insinto /; doins c; }"],
  ["src_install() { «newbin a b c»; }", "no more"],
  ["src_install() { dobin $(find . -type f); newbin a* b; }"],
])("%j", ([marked, message]) => expectOnly("InvalidHelperArguments", marked, message));
