import { parse } from "unbash";
import { lazy } from "../base/lazy";
import { BudgetExceeded, LIMITS } from "../shell/interpreter/budget";
import { compileFields } from "../shell/interpreter/expansion";
import { runInSubshell } from "../shell/interpreter/scopes";
import type { Shell } from "../shell/interpreter/state";
import { concat, EMPTY, plain, SPACE, UNKNOWN, type Value } from "../shell/interpreter/value";
import { readScalar } from "../shell/interpreter/variables";
import { computedVariable, ComputedValue } from "./computed";
import {
  METADATA_KEYS,
  type Computed,
  type ComputedVariable,
  type DefinedFunction,
  type Evaluation,
  type MetadataKey,
} from "./model";
import { findGlobalCommand } from "./global-commands";
import type { Sourcing } from "./sourcing";

/** Turns the shell's final state into what features and checks read. */
export function evaluationOf(sourcing: Sourcing): Evaluation {
  const { shell } = sourcing;
  const variables = new Map<string, ComputedVariable | undefined>();
  const metadata = {} as Record<MetadataKey, Computed>;
  for (const key of METADATA_KEYS) {
    metadata[key] = new ComputedValue(sourcing, metadataValue(sourcing, key), shell.variables.get(key)?.assignedAt);
  }
  return {
    metadata,
    isComplete: !sourcing.hasFailed && !sourcing.hasUnseenCode,
    inherits: sourcing.inherits,
    eclasses: Array.from(sourcing.sourced.values(), ({ eclass }) => eclass),
    exportedPhases: sourcing.exports,
    phaseExports: sourcing.phaseExports,
    problems: sourcing.problems,
    externalCommands: sourcing.externalCommands,
    stoppedAt: sourcing.stoppedAt,
    definesFunction: (name) => shell.functions.has(name),
    functions: lazy(() => definedFunctions(sourcing)),
    variableNames: () =>
      [...shell.variables].flatMap(([name, { content }]) => (content && name !== "IFS" ? [name] : [])),
    variable(name) {
      const variable = shell.variables.get(name);
      if (!variables.has(name)) variables.set(name, variable?.content && computedVariable(sourcing, variable));
      return variables.get(name);
    },
    expand: (text) => expandInFinalScope(sourcing, text).map((value) => new ComputedValue(sourcing, value)),
  };
}

function followedBy(value: Value, addition: Value): Value {
  return value.text === "" ? addition : concat(concat(value, SPACE), addition);
}

function metadataValue(sourcing: Sourcing, key: MetadataKey): Value {
  const { shell, hasFailed } = sourcing;
  const eapi = sourcing.eapi();
  if (key === "EAPI") return nonEmpty(readScalar(shell, key)) ?? plain("0");
  if (key === "INHERIT") {
    const names = plain(sourcing.inherits.map(({ name }) => name).join(" "));
    return sourcing.hasUnknownInherit ? followedBy(names, UNKNOWN) : names;
  }
  if (key === "DEFINED_PHASES") return definedPhases(sourcing);
  if (!eapi.metadataVariables.includes(key)) return EMPTY;
  const fallback = key === "RDEPEND" && eapi.rdependDefaultsToDepend ? readScalar(shell, "DEPEND") : undefined;
  const value = concat(readScalar(shell, key) ?? fallback ?? EMPTY, sourcing.accumulated.get(key) ?? EMPTY);
  return hasFailed && !value.isUnknown ? followedBy(value, UNKNOWN) : value;
}

function nonEmpty(value: Value | undefined): Value | undefined {
  return value?.text === "" ? undefined : value;
}

function definedPhases(sourcing: Sourcing): Value {
  const { functions, doubtfulFunctions } = sourcing.shell;
  const phases = sourcing.eapi().phases.filter((phase) => functions.has(phase));
  const certain = phases.filter((phase) => !doubtfulFunctions.has(phase));
  const names = plain(
    certain
      .map((phase) => phase.slice("src_".length))
      .sort()
      .join(" "),
  );
  if (sourcing.hasFailed || sourcing.hasUnseenCode || certain.length < phases.length) return followedBy(names, UNKNOWN);
  return nonEmpty(names) ?? plain("-");
}

function definedFunctions({ shell, exports, sourced }: Sourcing): Map<string, DefinedFunction> {
  const defined = new Map<string, DefinedFunction>();
  for (const [name, definition] of shell.functions) {
    const forwardsTo = definition.site ? undefined : exports.get(name);
    const site = definition.site ?? shell.functions.get(forwardsTo ?? "")?.site ?? definition.evaluatedAt;
    if (!site) continue;
    const { file, pos, end } = site;
    defined.set(name, {
      name,
      path: file.path,
      span: { pos, end },
      eclass: sourced.get(file)?.eclass.name,
      forwardsTo,
    });
  }
  return defined;
}

function expandInFinalScope(sourcing: Sourcing, shellText: string): Value[] {
  const final = sourcing.shell;
  const text = `: ${shellText}`;
  const { commands, errors } = parse(text);
  const command = commands[0]?.command;
  if (errors || commands.length > 1 || command?.type !== "Command") return [UNKNOWN];
  // Copies: nothing it does may be reported or outlive it, even if a budget stops it midway.
  const shell: Shell = {
    ...final,
    variables: new Map(final.variables),
    stepsLeft: LIMITS.steps / 100,
    jump: undefined,
    surroundings: {
      tracedFile: undefined,
      findCommand: (name) => (name === "inherit" ? undefined : findGlobalCommand(scratch, name)),
      isUnsetUnknown: () => true,
      onUnseenCode: () => undefined,
      onExternalCommand: () => undefined,
      onError: () => undefined,
    },
  };
  const scratch: Sourcing = {
    ...sourcing,
    shell,
    stack: [],
    problems: [],
    exports: new Map(),
    phaseExports: [],
    hasFailed: false,
  };
  const fields: Value[] = [];
  try {
    runInSubshell(shell, () => {
      for (const word of command.args)
        if (word.type === "Word") compileFields({ text, file: undefined }, word)(shell, fields);
      return 0;
    });
  } catch (error) {
    if (error instanceof BudgetExceeded || error instanceof RangeError) return [UNKNOWN];
    throw error;
  }
  return scratch.hasFailed ? [UNKNOWN] : fields;
}
