import { expect, it } from "vitest";
import { expectOnly, reportsOn, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass": 'kiln_doservice() { insinto /etc/kiln; doins "$@"; }',
};

it.for<Case>([
  ["pkg_pretend() { emake probe; }"],
  [
    "src_compile() { insinto /etc; «doins a»; dobin b; }",
    "`doins` is called in src_compile, and belongs in src_install",
  ],
  ["inherit kiln\npkg_postinst() { «kiln_doservice a»; }", "`kiln_doservice` calls it."],
  ["src_compile() { «eapply_user»; }", "The build stops here"],
  ["inherit kiln\nsrc_install() { kiln_doservice a; }"],
])("%j", ([marked, message]) => expectOnly("HelperInWrongPhase", marked, message, FILES));

it("only warns of a helper that works all the same", async () => {
  expect((await reportsOn("pkg_setup() { econf; }")).map(({ severity }) => severity)).toEqual(["warning"]);
});
