import { lazy } from "../../../base/lazy";
import { runUnseenCode } from "../commands";
import { loseTrack, type Builtin } from "../state";
import { builtin, command, evaluate, exec, leave, leaveLoop, letBuiltin, shift } from "./control";
import { DECLARATION_COMMANDS, declare } from "./declare";
import { type } from "./describe";
import { getopts } from "./getopts";
import { mapfile, read } from "./input";
import { parseOptions, unknownAnswer } from "./options";
import { echo, printf } from "./output";
import { set, shopt } from "./set";
import { bracket, test } from "./test";
import { trap } from "./trap";
import { unset } from "./unset";

/** Builtins about the process, the terminal and the disk, of which nothing is known here. */
const WORLDLY =
  `cd pushd popd pwd dirs umask ulimit wait kill hash unalias compgen complete compopt caller times jobs bg fg
  disown suspend bind fc help history logout`.split(/\s+/);

/** An alias changes how later text is read. */
const alias: Builtin = (shell, args) =>
  args.some(({ text }) => text.includes("=")) ? loseTrack(shell) : unknownAnswer(shell);

const enable: Builtin = (shell, args) =>
  parseOptions(args).operands.length > 0 ? loseTrack(shell) : unknownAnswer(shell);

// Built on first use, since builtins and the commands that run them import each other.
const builtins = lazy(
  () =>
    new Map<string, Builtin>([
      [":", () => 0],
      ["true", () => 0],
      ["false", () => 1],
      ["echo", echo],
      ["printf", printf],
      ["read", read],
      ["mapfile", mapfile],
      ["readarray", mapfile],
      ["unset", unset],
      ["shift", shift],
      ["set", set],
      ["shopt", shopt],
      ["let", letBuiltin],
      ["eval", evaluate],
      ["return", leave("return")],
      ["exit", leave("exit")],
      ["break", leaveLoop("break")],
      ["continue", leaveLoop("continue")],
      ["test", test],
      ["[", bracket],
      ["type", type],
      ["command", command],
      ["builtin", builtin],
      ["exec", exec],
      ["trap", trap],
      ["alias", alias],
      ["enable", enable],
      ["getopts", getopts],
      ["source", runUnseenCode],
      [".", runUnseenCode],
      ...DECLARATION_COMMANDS.map((name): [string, Builtin] => [name, (shell, args) => declare(shell, name, args)]),
      ...WORLDLY.map((name): [string, Builtin] => [name, unknownAnswer]),
    ]),
);

export function findBuiltin(name: string): Builtin | undefined {
  return builtins().get(name);
}
