import type * as bash from "unbash";
import { isVariableName } from "../words";
import { spend } from "./budget";
import { compileAllFields } from "./expansion";
import { asCondition } from "./failures";
import { writeReference } from "./references";
import { leavesLoop, runInDoubt, runLoop } from "./scopes";
import { DOUBTFUL_JUMP, negate, UNKNOWN_STATUS, type Run, type Shell, type Status, type Unit } from "./state";
import { compileArithmeticTest, compileScript } from "./statements";
import { isOpenEnded, UNKNOWN, type Value } from "./value";
import { isNameReference, pointReference } from "./variables";

/** Stands for any number of rounds: the second one sees what the first made unknown. */
function repeatInDoubt(shell: Shell, round: Run): Status {
  runInDoubt(shell, round);
  return runInDoubt(shell, round);
}

export function compileFor(unit: Unit, node: bash.For): Run {
  if (!isVariableName(node.name.text)) return () => 1;
  const variable = { name: node.name.text, subscript: undefined };
  const expand = node.wordlist && compileAllFields(unit, node.wordlist);
  const body = compileScript(unit, node.body);
  const round = (shell: Shell, item: Value): Status => {
    // A name reference is pointed at each item in turn.
    if (isNameReference(shell.variables.get(variable.name))) pointReference(shell, variable.name, item);
    else writeReference(shell, variable, item);
    return body(shell);
  };
  return (shell) => {
    const items: Value[] = expand ? [] : [...shell.frame.args];
    expand?.(shell, items);
    return runLoop(shell, () => {
      let status = 0;
      for (const item of items) {
        status = isOpenEnded(item) ? repeatInDoubt(shell, () => round(shell, UNKNOWN)) : round(shell, item);
        if (leavesLoop(shell)) break;
      }
      return status;
    });
  };
}

export function compileWhile(unit: Unit, { kind, clause, body }: bash.While): Run {
  const condition = asCondition(compileScript(unit, clause));
  return loopWhile(
    kind === "until" ? (shell) => untilStatus(shell, condition(shell)) : condition,
    compileScript(unit, body),
    () => 0,
  );
}

function untilStatus(shell: Shell, status: Status): Status {
  return shell.jump ? status : negate(status);
}

export function compileArithmeticFor(unit: Unit, node: bash.ArithmeticFor): Run {
  const compile = (part: bash.ArithmeticExpression | undefined): Run =>
    compileArithmeticTest(part ? unit.text.slice(part.pos, part.end) : "1");
  const initialize = compile(node.initialize);
  const loop = loopWhile(compile(node.test), compileScript(unit, node.body), compile(node.update));
  return (shell) => {
    initialize(shell);
    return loop(shell);
  };
}

function loopWhile(condition: Run, body: Run, update: Run): Run {
  const doubtfulRound: Run = (shell) => {
    for (const step of [body, update, condition]) runInDoubt(shell, step);
    return UNKNOWN_STATUS;
  };
  return (shell) =>
    runLoop(shell, () => {
      let status = 0;
      for (;;) {
        spend(shell, 1);
        const test = condition(shell);
        if (shell.jump) {
          if (leavesLoop(shell)) return test;
          continue;
        }
        if (test > 0) return status;
        // After a `break` that may have been taken, even `while true` has an unknown length.
        if (test === UNKNOWN_STATUS || shell.doubtfulJump !== DOUBTFUL_JUMP.none)
          return repeatInDoubt(shell, doubtfulRound);
        status = body(shell);
        if (leavesLoop(shell)) return status;
        update(shell);
      }
    });
}
