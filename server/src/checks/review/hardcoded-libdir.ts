import { policyLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offerToWrite } from "../source/fixes";
import { callsOfAny, isBuiltinCommand } from "../source/queries";
import { isPrebuilt } from "./prebuilt";

export const hardcodedLibdir: Rule = {
  code: "HardcodedLibdir",
  severity: "hint",
  help:
    "The ebuild spells out `lib64`. Only some profiles keep libraries there, while 32-bit and musl systems use " +
    "`lib`. `$(get_libdir)` gives the right name. The rule skips prebuilt packages, whose paths are fixed, and code " +
    "that runs under a condition.",
  fixHelp: "Calls `get_libdir`.",
  example: {
    wrong: "src_install() {\n\tinsinto /usr/lib64/pkgconfig\n\tdoins widget.pc\n}",
    right: "src_install() {\n\tinsinto /usr/$(get_libdir)/pkgconfig\n\tdoins widget.pc\n}",
  },
  reference: policyLink("filesystem", "pg0203"),
  *ebuild(analysis) {
    if (!isBuiltinCommand(analysis, "get_libdir") || isPrebuilt(analysis)) return;
    for (const { args, isConditional } of callsOfAny(analysis.syntax, ["insinto", "exeinto", "dodir", "keepdir"])) {
      for (const word of isConditional ? [] : args) {
        const before = /^"?\/usr\/(?=lib64\b)/.exec(word.text)?.[0];
        if (!before) continue;
        const span = { pos: word.pos + before.length, end: word.pos + `${before}lib64`.length };
        yield {
          span,
          message: "Only some profiles keep libraries in `lib64`. Write `$(get_libdir)`.",
          fixes: () => offerToWrite(span, "$(get_libdir)"),
        };
      }
    }
  },
};
