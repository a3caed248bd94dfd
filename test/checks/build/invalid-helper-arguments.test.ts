import { it } from "vitest";
import { expectOnly, type Case } from "./support";

it.for<Case>([
  ["src_install() { «dosym a /usr/bin/»; }", "needs a name"],
  [
    "IUSE=+a\nsrc_install() { «dobin $(usev a)»; }",
    '`dobin` needs at least one file. The build stops here. This happens with `USE="-a"`',
  ],
  ["src_install() { «newbin a b c»; }", "no more"],
  ["src_install() { dobin $(find . -type f); newbin a* b; }"],
])("%j", ([marked, message]) => expectOnly("InvalidHelperArguments", marked, message));
