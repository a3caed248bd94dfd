import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import { gentooPerlVersion } from "../../upstream/cpan/perl-version";
import type { Rule } from "../rule";
import { hasEclass } from "../source/queries";
import { dependenciesOf, findingOn, placeOfVariable } from "./values";

const checks = ["PerlCheck"];

const mismatchedPerlVersion: Rule = {
  code: "MismatchedPerlVersion",
  severity: "warning",
  checks,
  isOptional: true,
  needs: "evaluation",
  help:
    "The version in the name of a Perl module's ebuild does not match its DIST_VERSION. Gentoo splits the digits " +
    "after the point into groups of three, so that 1.05 becomes 1.50.0 and 1.5 becomes 1.500.0. Rename the ebuild, " +
    "or correct DIST_VERSION.",
  example: {
    path: "dev-perl/Widget/Widget-1.50.0.ebuild",
    wrong: "DIST_VERSION=1.5\ninherit perl-module",
    right: "DIST_VERSION=1.05\ninherit perl-module",
  },
  reference: devmanualLink("eclass-reference/perl-module.eclass"),
  *ebuild(analysis) {
    const { evaluation, identity } = analysis;
    const written = hasEclass(analysis, "perl-module") && evaluation.variable("DIST_VERSION");
    const expected = written && /^\d+(\.\d+)*$/.test(written.text) && gentooPerlVersion(written.text);
    if (!expected || !identity || expected === identity.version.base) return;
    if (analysis.syntax.assignmentsOf("DIST_VERSION").length === 0) return;
    const message = `DIST_VERSION makes this version ${expected}, not ${identity.version.base}.`;
    yield { span: placeOfVariable(analysis, "DIST_VERSION"), message };
  },
};

const missingVersionedVirtualPerlDependency: Rule = {
  code: "MissingVersionedVirtualPerlDependency",
  severity: "warning",
  checks,
  isOptional: true,
  help:
    "The ebuild depends on a `virtual/perl-*` package without a version. Perl itself always satisfies such a " +
    "dependency, so it has no effect. Give the version that the package needs, or remove the dependency.",
  example: { wrong: 'RDEPEND="virtual/perl-Carp"', right: 'RDEPEND=">=virtual/perl-Carp-1.500.0"' },
  *ebuild(analysis) {
    const own = analysis.identity ? qualifiedNameOf(analysis.identity) : "";
    if (/^(dev-lang\/perl$|perl-core\/|virtual\/perl-)/.test(own)) return;
    for (const { atom, value } of dependenciesOf(analysis)) {
      if (atom.operator || !qualifiedNameOf(atom).startsWith("virtual/perl-")) continue;
      yield findingOn(value, atom, `Any Perl meets \`${atom.text}\`. Give the version that is needed, or remove it.`);
    }
  },
};

export const perlRules: readonly Rule[] = [mismatchedPerlVersion, missingVersionedVirtualPerlDependency];
