import { describeRule } from "../../support/findings";

describeRule("RubyCompatUpdate", {
  files: {
    "eclass/ruby-ng.eclass": 'IUSE="ruby_targets_${USE_RUBY}"\n',
    "profiles/desc/ruby_targets.desc": "ruby32 - Ruby\nruby33 - Ruby\nruby34 - Ruby\n",
    "dev-libs/a/a-1.ebuild": 'EAPI=8\nSLOT=0\nIUSE="ruby_targets_ruby32 ruby_targets_ruby33"\n',
  },
  finds: [
    ['«USE_RUBY»=ruby32\ninherit ruby-ng\nRDEPEND="dev-libs/a[ruby_targets_ruby32]"', "of `ruby33`."],
    'USE_RUBY=ruby33\ninherit ruby-ng\nRDEPEND="dev-libs/a[ruby_targets_ruby33]"',
    "USE_RUBY=ruby34\ninherit ruby-ng",
  ],
});
