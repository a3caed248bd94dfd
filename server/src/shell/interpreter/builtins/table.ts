import { lazy } from "../../../host/lazy";
import { runCommand, runUnseenCode } from "../commands";
import { print, UNKNOWN_STATUS, type Builtin } from "../state";
import { UNKNOWN } from "../value";
import { command, evaluate, leave, leaveLoop, letBuiltin, set, shift, shopt } from "./control";
import { DECLARATION_COMMANDS, declare, unset } from "./declare";
import { type } from "./describe";
import { getopts } from "./getopts";
import { mapfile, read } from "./input";
import { echo, printf } from "./output";
import { bracket, test } from "./test";

/** Builtins about the process and the disk, of which nothing is known here. */
const WORLDLY = [
  "cd",
  "pushd",
  "popd",
  "pwd",
  "dirs",
  "umask",
  "ulimit",
  "trap",
  "wait",
  "kill",
  "exec",
  "hash",
  "alias",
  "unalias",
  "compgen",
];

const worldly: Builtin = (shell) => {
  print(shell, UNKNOWN);
  return UNKNOWN_STATUS;
};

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
      ["builtin", (shell, args) => runCommand(shell, args, false)],
      ["getopts", getopts],
      ["source", runUnseenCode],
      [".", runUnseenCode],
      ...DECLARATION_COMMANDS.map((name): [string, Builtin] => [name, (shell, args) => declare(shell, name, args)]),
      ...WORLDLY.map((name): [string, Builtin] => [name, worldly]),
    ]),
);

export function findBuiltin(name: string): Builtin | undefined {
  return builtins().get(name);
}
