import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

for (const [code, eclass, variable, dependency] of [
  ["GoMissingDeps", "go-module", "GO_OPTIONAL", "dev-lang/go"],
  ["RustMissingDeps", "cargo", "CARGO_OPTIONAL", "dev-lang/rust-bin"],
  ["RubyMissingDeps", "ruby-ng", "RUBY_OPTIONAL", "dev-ruby/rake"],
  ["TmpfilesMissingDeps", "tmpfiles", "TMPFILES_OPTIONAL", "virtual/tmpfiles"],
] as const) {
  describeRule(code, {
    files: { ...files, [`eclass/${eclass}.eclass`]: "" },
    finds: [
      [`«${variable}»=1\ninherit ${eclass}`, "adds no dependency"],
      `${variable}=1\ninherit ${eclass}\nBDEPEND="ssl? ( ${dependency} )"`,
    ],
  });
}

describeRule("MissingUnpackerDep", {
  files,
  finds: [
    'SRC_URI="«https://example.org/a.zip» https://example.org/b.ZIP"',
    'SRC_URI="https://example.org/a.rar"\nBDEPEND="app-arch/rar"',
  ],
  fixes: [
    [
      'SRC_URI="doc? ( «https://example.org/a.zip» )"',
      'SRC_URI="doc? ( https://example.org/a.zip )"\nBDEPEND="doc? ( app-arch/unzip )"',
    ],
  ],
});
