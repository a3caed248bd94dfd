import { describeRule } from "../../support/findings";

describeRule("MismatchedPerlVersion", {
  path: "dev-perl/A/A-1.50.0.ebuild",
  files: { "eclass/perl-module.eclass": "" },
  finds: [["«DIST_VERSION»=1.5\ninherit perl-module", "1.500.0"], "DIST_VERSION=1.05\ninherit perl-module"],
});

describeRule("MissingVersionedVirtualPerlDependency", {
  finds: [
    'RDEPEND="«virtual/perl-Carp» >=virtual/perl-IO-1"',
    '//- perl-core/A/A-1.ebuild\nEAPI=8\nRDEPEND="virtual/perl-Carp"',
  ],
});
