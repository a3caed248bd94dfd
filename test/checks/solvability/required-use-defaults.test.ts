import { describeRule } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";

const ebuild = (iuse: string, required: string) => keyworded("~amd64", `IUSE="${iuse}"\nREQUIRED_USE="${required}"`);

describeRule("RequiredUseDefaults", {
  files: {
    ...PROFILES,
    "profiles/default/amd64/small/make.defaults": 'USE="-nls -big"\n',
    "profiles/base/package.use": "app-misc/widget chosen\n",
  },
  finds: [
    [ebuild("a b", "«|| ( a b )»"), "break `|| ( a b )` on ~amd64 (default/amd64 and 1 more profile)"],
    [ebuild("nls", "«nls»"), "the profile default/amd64/small"],
    [ebuild("+big", "«big»"), "the profile default/amd64/small"],
    ebuild("+a colours_red", "«^^ ( a colours_red )»"),
    ebuild("+a b", "|| ( a b )"),
    ebuild("chosen", "chosen"),
    ebuild("colours_red colours_blue", "^^ ( colours_red colours_blue )"),
    ebuild("cpu_flags_x86_sse2", "cpu_flags_x86_sse2"),
    ebuild("", "undeclared"),
  ],
  fixes: [[ebuild("a b", "«|| ( a b )»"), ebuild("a +b", "|| ( a b )"), "`b`"]],
});
