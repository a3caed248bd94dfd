import { describeRule } from "../../support/findings";
import { eclass } from "../../support/samples/bash";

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
