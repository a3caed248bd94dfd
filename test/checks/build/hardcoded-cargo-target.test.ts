import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

const installing = (body: string) => `inherit cargo\nsrc_install() { ${body}; }`;

it.for<Case>([
  [installing('newbin "${S}"/«target/release»/a b'), 'USE="debug"'],
  [installing("./«target/release»/a --completions > b || die")],
  [installing("if use debug; then dobin target/debug/a; else dobin target/release/a; fi")],
  [installing("sed -i s:target/release:x: a || die")],
  [`${installing("dobin target/release/a")}\nsrc_compile() { cargo_src_compile --release; }`],
  [`${installing("dobin target/release/a")}\nsrc_compile() { emake; }`],
])("%j", ([marked, message]) => expectOnly("HardcodedCargoTarget", marked, message));

it("calls the eclass's function", () =>
  expectFixed(installing("dobin target/release/a"), installing("dobin $(cargo_target_dir)/a")));
