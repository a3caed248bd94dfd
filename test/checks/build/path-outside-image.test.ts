import { expect, it } from "vitest";
import { expectFixed, expectOnly, reportsOn, type Case } from "./support";

it.for<Case>([
  ["src_install() { «chmod 0755 /etc/init.d/widget»; }", "`/etc/init.d/widget` on the running system"],
  ['src_compile() { «cp a "${DESTDIR}"/usr/bin»; }', "Keep to the build's own folders"],
  ["src_install() { «sed -i s/a/b/ /etc/widget.conf»; }"],
  ["src_prepare() { default; sed -i a -e /usr/d; sed s/a/b/ /etc/a; cp /usr/share/a .; cp -t . /usr/share/a; }"],
  ['src_install() { ln -s /usr/lib/a; ln -s /usr/lib/a "${ED}"/b; touch -r /etc/a b; mkdir "${T}"/usr; }'],
  ["src_compile() { addwrite /var/cache/widget; touch /var/cache/widget/lock; }"],
  ['pkg_postinst() { rm "${EROOT}"/etc/widget.conf; }'],
])("%j", ([marked, message]) => expectOnly("PathOutsideImage", marked, message));

it("puts each changed path into the image", () =>
  expectFixed(
    'src_install() { mv /usr/bin/a "/opt/${PN}"; }',
    'src_install() { mv "${ED}"/usr/bin/a "${ED}/opt/${PN}"; }',
  ));

it("only warns of a command that may do nothing", async () => {
  const reports = await reportsOn("src_install() { mkdir -p /usr/bin; rm -rf /usr/a; rm -r /usr/b; }");
  expect(reports.map(({ severity }) => severity)).toEqual(["warning", "warning", "error"]);
});
