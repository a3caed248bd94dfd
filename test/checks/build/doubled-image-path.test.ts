import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

it.for<Case>([
  ['src_install() { «insinto "${D}"/usr/share/x»; doins a; }', "`insinto` puts the image"],
  ['src_install() { local to=${ED}/opt; «dodir "${to}"»; }'],
  ['src_install() { local to=${ED}/opt; «cp a "${D}/${to}"»; }', "holds `${D}` twice"],
  ['src_install() { cp "${D}"/a "${D}"/b; sed "s:${D}/a:${D}/b:" c; }'],
])("%j", ([marked, message]) => expectOnly("DoubledImagePath", marked, message));

it.each([
  ['src_install() { insinto "${D}"/usr/share/x; }', "src_install() { insinto /usr/share/x; }"],
  ['src_install() { dodir "${ED}/a b" $D/c; }', 'src_install() { dodir "/a b" /c; }'],
  ['src_install() { dosym a "${ED%/}"/b; }', "src_install() { dosym a /b; }"],
  ['src_install() { exeinto "${D}"; }', "src_install() { exeinto /; }"],
])("fixes %j", (before, after) => expectFixed(before, after));
