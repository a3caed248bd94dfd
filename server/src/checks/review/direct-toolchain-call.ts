import type { Analysis } from "../../analysis/model";
import type { Span } from "../../base/source-file";
import { phaseOfFunction } from "../../pms/phases";
import { devmanualLink } from "../../pms/reference-links";
import { replace } from "../../changes/edits";
import { addInherit } from "../edits/inherit";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRedefined } from "../source/queries";

/** By program, the variable in which the user chooses it. */
const TOOL_VARIABLES = new Map(
  Object.entries({
    cc: "CC",
    gcc: "CC",
    "c++": "CXX",
    "g++": "CXX",
    ar: "AR",
    ranlib: "RANLIB",
    "pkg-config": "PKG_CONFIG",
  }),
);

export const directToolchainCall: Rule = {
  code: "DirectToolchainCall",
  severity: "warning",
  help:
    "The ebuild calls a program such as `gcc`, `ar` or `pkg-config` by name. That ignores the toolchain that the " +
    "user chose, and breaks cross-compiling and builds for other ABIs. Get the program from toolchain-funcs.eclass, " +
    "as in `$(tc-getCC)`.",
  fixHelp: "Calls the eclass's function, and inherits the eclass.",
  example: {
    wrong: "src_compile() {\n\tgcc -o widget widget.c || die\n}",
    right: "inherit toolchain-funcs\n\nsrc_compile() {\n\t$(tc-getCC) -o widget widget.c || die\n}",
  },
  reference: devmanualLink("ebuild-writing/functions/src_compile/building", "fixing-compiler-usage"),
  *ebuild(analysis) {
    for (const { name, nameSpan, args, inFunction } of analysis.syntax.commands) {
      const [program, span] = name === "edo" && args[0] ? [args[0].text, args[0]] : [name ?? "", nameSpan];
      const variable = TOOL_VARIABLES.get(program);
      if (!variable || !inFunction || isRedefined(analysis, program)) continue;
      if (phaseOfFunction(inFunction.name)?.name.startsWith("pkg_")) continue;
      // Unpacking a .deb, or asking GCC about itself, builds nothing.
      const buildsNothing = program === "ar" ? /^-?\w*[xpt]/ : /^--?(print|dump|version)/;
      if (buildsNothing.test(args[0]?.text ?? "")) continue;
      yield findingOnCall(analysis, span, program, variable);
    }
  },
};

function findingOnCall({ syntax }: Analysis, span: Span, program: string, variable: string): Finding {
  const call = `$(tc-get${variable})`;
  return {
    span,
    message: `Calling \`${program}\` by name ignores the user's ${variable}. Call \`${call}\`.`,
    fixes: () => offer(`Call \`${call}\``, [...addInherit(syntax, "toolchain-funcs"), replace(span, call)]),
  };
}
