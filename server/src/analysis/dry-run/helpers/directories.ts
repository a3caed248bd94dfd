import { posix } from "node:path";
import { spendOnText } from "../../../shell/interpreter/budget";
import { parseOptions } from "../../../shell/interpreter/builtins/options";
import { print, UNKNOWN_STATUS, type Status } from "../../../shell/interpreter/state";
import { plain, UNKNOWN, type Value } from "../../../shell/interpreter/value";
import { writeScalar } from "../../../shell/interpreter/variables";
import { isKnownText, recordStep, textOf, type Build, type Helper } from "../build";

/** A variable, so that a subshell or doubt treats it as it does any other. No script can spell its name. */
const DIRECTORY_STACK = "<directory stack>";

/** Takes the change to succeed, though its status is unknown. */
function changeDirectory(build: Build, target: string): Status {
  const current = textOf(build, "PWD");
  spendOnText(build.shell, current.length + textOf(build, DIRECTORY_STACK).length);
  const isKnown = isKnownText(target) && (target.startsWith("/") || isKnownText(current));
  writeScalar(build.shell, "OLDPWD", plain(current));
  writeScalar(build.shell, "PWD", isKnown ? plain(posix.resolve("/", current, target)) : UNKNOWN);
  return UNKNOWN_STATUS;
}

export function startIn(build: Build, directory: string): void {
  changeDirectory(build, directory);
  writeScalar(build.shell, DIRECTORY_STACK, plain(""));
}

function targetOf(build: Build, args: readonly Value[]): string {
  const target = parseOptions(args).operands[0]?.text ?? textOf(build, "HOME");
  return target === "-" ? textOf(build, "OLDPWD") : target;
}

export const DIRECTORY_HELPERS: Readonly<Record<string, Helper>> = {
  cd(build, args, name) {
    recordStep(build, "program", name, args);
    return changeDirectory(build, targetOf(build, args));
  },
  pushd(build, args, name) {
    recordStep(build, "program", name, args);
    print(build.shell, UNKNOWN);
    writeScalar(build.shell, DIRECTORY_STACK, plain(`${textOf(build, "PWD")}\n${textOf(build, DIRECTORY_STACK)}`));
    const isPlain = args.length === 1 && !/^[-+]/.test(args[0]?.text ?? "");
    return changeDirectory(build, isPlain ? targetOf(build, args) : UNKNOWN.text);
  },
  popd(build, args, name) {
    recordStep(build, "program", name, args);
    print(build.shell, UNKNOWN);
    const [top = "", ...rest] = textOf(build, DIRECTORY_STACK).split("\n");
    const isKnown = args.length === 0 && top !== "" && rest.length > 0;
    writeScalar(build.shell, DIRECTORY_STACK, isKnown ? plain(rest.join("\n")) : UNKNOWN);
    return changeDirectory(build, isKnown ? top : UNKNOWN.text);
  },
  pwd(build) {
    print(build.shell, plain(`${textOf(build, "PWD")}\n`));
    return 0;
  },
};
