import { runCommand } from "../../../shell/interpreter/commands";
import { captureOutput } from "../../../shell/interpreter/scopes";
import { print, statusOf, type Status } from "../../../shell/interpreter/state";
import { plain } from "../../../shell/interpreter/value";
import { wordsOf } from "../../../repository/line-files";
import { isKnownText, textOf, type Build } from "../build";

function compilerTypeOf({ shell }: Build): string | undefined {
  const compiler = captureOutput(shell, () => runCommand(shell, [plain("tc-getCC")])).text;
  return isKnownText(compiler) ? /^(?:\S*[-/])?(gcc|clang)(?:-[\d.]+)?(?:\s|$)/.exec(compiler)?.[1] : undefined;
}

/** toolchain-funcs.eclass runs the compiler to learn these, but CC and CFLAGS settle them. Undefined if they do not. */
const PROBES: Readonly<Record<string, (build: Build) => Status | undefined>> = {
  "tc-get-compiler-type"(build) {
    const type = compilerTypeOf(build);
    if (type !== undefined) print(build.shell, plain(`${type}\n`));
    return type === undefined ? undefined : 0;
  },
  "tc-is-lto"(build) {
    const flags = textOf(build, "CFLAGS");
    const last = wordsOf(flags).findLast((flag) => /^-f(no-)?lto(=|$)/.test(flag));
    if (isKnownText(flags)) return statusOf(last?.startsWith("-flto") === true);
    // What was added to the profile's flags is unknown once the compiler has been asked whether it takes it.
    const isNamed =
      last !== undefined ||
      build.analysis.source.text.includes("-flto") ||
      build.steps.some(({ command }) => command.some((word) => word.startsWith("-flto")));
    return isNamed || !isKnownText(flags.charAt(0)) ? undefined : 1;
  },
};

export function answerToolchainProbes(build: Build): void {
  const { functions } = build.shell;
  for (const [name, probe] of Object.entries(PROBES)) {
    const definition = functions.get(name);
    if (!definition?.site?.file.path.endsWith("/toolchain-funcs.eclass")) continue;
    const answer = (): Status | undefined => (build.shell.frame.args.length === 0 ? probe(build) : undefined);
    functions.set(name, { ...definition, body: (shell) => answer() ?? definition.body(shell) });
  }
}
