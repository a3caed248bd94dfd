import { memoize } from "../../../base/lazy";
import { COMMANDS, type BuiltinCommand } from "../../../pms/commands";
import { availabilityIn, type Eapi } from "../../../pms/eapi";
import { ALL_PHASES, SRC_PHASES, type Scope } from "../../../pms/phases";
import { findCommonCommand } from "../../common-commands";
import { die, recordStep, reportMisuse, type Helper } from "../build";
import { DEFAULT_HELPERS, runNamedDefault } from "./defaults";
import { DIRECTORY_HELPERS } from "./directories";
import { FAILURE_HELPERS } from "./failure";
import { FLAG_HELPERS } from "./flags";
import { INSTALL_HELPERS } from "./install";
import { PACKAGE_HELPERS } from "./packages";
import { runTool, SOURCE_HELPERS } from "./sources";

const HELPERS = new Map(
  [DEFAULT_HELPERS, FAILURE_HELPERS, FLAG_HELPERS, INSTALL_HELPERS, PACKAGE_HELPERS, SOURCE_HELPERS].flatMap((group) =>
    Object.entries(group),
  ),
);

function helperFor(name: string): Helper {
  const common = findCommonCommand(name);
  if (!common) return HELPERS.get(name) ?? (name.startsWith("default_") ? runNamedDefault : runTool);
  return (build, args) =>
    common({ shell: build.shell, eapi: build.eapi, die: (message) => die(build, "arguments", message) }, args, name);
}

function describePhases(scope: Scope): string {
  return SRC_PHASES.every((phase) => scope.includes(phase)) ? "a src_* phase" : scope.join(" or ");
}

function checkingPhase({ scope }: BuiltinCommand, helper: Helper): Helper {
  if (ALL_PHASES.every((phase) => scope.includes(phase))) return helper;
  return (build, args, name) => {
    const firstStep = build.steps.length;
    const status = helper(build, args, name);
    const step = build.steps[firstStep];
    if (step?.command[0] === name && !scope.includes(build.phase)) {
      reportMisuse(
        build,
        "phase",
        `${name} is called in ${build.phase}, and belongs in ${describePhases(scope)}.`,
        step,
      );
    }
    return status;
  };
}

const refuseBanned: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  return die(build, "unavailable", `${name} is banned in EAPI ${build.eapi.name}.`);
};

/** The package manager's commands in an EAPI, and the builtins that only a build can follow. */
export const helpersOf = memoize((eapi: Eapi): ReadonlyMap<string, Helper> => {
  const helpers = new Map(Object.entries(DIRECTORY_HELPERS));
  for (const command of COMMANDS) {
    const availability = availabilityIn(eapi, command.lifetime);
    if (availability === "not-yet") continue;
    helpers.set(
      command.name,
      availability === "banned" ? refuseBanned : checkingPhase(command, helperFor(command.name)),
    );
  }
  return helpers;
});
