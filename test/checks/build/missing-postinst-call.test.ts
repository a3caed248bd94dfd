import { expect, it } from "vitest";
import { expectFixed, expectOnly, reportsOn, type Case } from "./support";

const FILES = { "eclass/udev.eclass": "udev_reload() { udevadm control --reload; }" };
const ICON = "src_install() { insinto /usr/share/icons/hicolor/48x48/apps; «doins a.png»; }";
const RULE = "src_install() { insinto /lib/udev/rules.d; «doins a.rules»; }";
const plain = (text: string) => text.replace(/[«»]/g, "");

it.for<Case>([
  [ICON, "`xdg_icon_cache_update`"],
  [RULE, "`udev_reload`"],
  ["src_install() { insinto $(pkg-config --variable=udevdir udev)/rules.d; «doins a.rules»; }"],
  ["src_install() { insinto /usr/share; «doins -r icons»; }"],
  ["src_install() { insinto /usr/share/polkit-1/rules.d; doins a.rules; }"],
  [`inherit xdg\n${plain(ICON)}`],
  [`inherit udev\n${RULE}\npkg_postinst() { [[ \${ROOT} ]] && udev_reload; }`, "in `pkg_postrm`."],
  [`${plain(RULE)}\ntell() { udevadm trigger; }\npkg_postinst() { tell; }\npkg_postrm() { tell; }`],
  ["src_install() { insinto /usr/share/pixmaps; doins a.png; }"],
  ["src_install() { keepdir /lib/udev/rules.d/more; }"],
])("%j", ([marked, message]) => expectOnly("MissingPostinstCall", marked, message, FILES));

it("says nothing where no eclass has the function", () => expectOnly("MissingPostinstCall", plain(RULE)));

it("leaves a hidden phase to its own rule", () =>
  expectOnly("HiddenEclassPhase", `inherit xdg\n${plain(ICON)}\n«pkg_postinst»() { elog hi; }`));

it.each([
  ["pkg_postinst", "hint"],
  ["pkg_postrm", "warning"],
])("with the call only in %s, gives a %s", async (phase, severity) => {
  const reports = await reportsOn(`inherit udev\n${plain(RULE)}\n${phase}() { udev_reload; }`, FILES);
  expect(reports.map((report) => report.severity)).toEqual([severity]);
});

it("adds the calls", () =>
  expectFixed(
    `${plain(RULE)}\npkg_postinst() { elog hi; }`,
    `\ninherit udev\n${plain(RULE)}\npkg_postinst() { udev_reload; elog hi; }\n\npkg_postrm() {\n\tudev_reload\n}`,
    FILES,
  ));
