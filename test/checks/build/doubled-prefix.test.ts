import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass": 'kiln_src_install() { insinto "${EPREFIX}"/etc; }\nEXPORT_FUNCTIONS src_install',
  "eclass/folders.eclass": 'snake_get_folder() { echo "${EPREFIX}/usr/lib/snake"; }',
};

it.for<Case>([
  ['src_install() { local to=${EPREFIX}/opt; «exeinto "${to}"»; }', "`exeinto` puts the offset prefix"],
  ['inherit folders\nsrc_install() { «insinto "$(snake_get_folder)"»; }'],
  ['inherit folders\nIUSE=a\nsrc_install() { use a && «rm "${ED}$(snake_get_folder)"/a»; }', "offset prefix twice"],
  ["inherit «kiln»"],
  ['src_install() { local to=${EPREFIX}/opt; exeinto "${to#${EPREFIX}}"; rm "${D}${to}"/a; }'],
])("%j", ([marked, message]) => expectOnly("DoubledPrefix", marked, message, FILES));

it.each([['src_install() { dosym a "${EPREFIX}/usr/bin/b"; }', 'src_install() { dosym a "/usr/bin/b"; }']])(
  "fixes %j",
  (before, after) => expectFixed(before, after, FILES),
);

it("leaves what is plain to see to DoublePrefixInPath", () =>
  expectOnly("DoublePrefixInPath", 'src_install() { insinto "«${EPREFIX}»"/etc; }'));
