import { memoize } from "../base/lazy";
import type { Eclass } from "../repository/eclass";
import { runCommand } from "../shell/interpreter/commands";
import { compileInPieces } from "../shell/interpreter/pieces";
import { runInFrame, runReturnable, setFunction } from "../shell/interpreter/scopes";
import { SOURCED_FILE, type Run, type Shell, type Status } from "../shell/interpreter/state";
import { trace } from "../shell/interpreter/trace";
import { concat, EMPTY, plain, SPACE, UNKNOWN, type ShellFile, type Value } from "../shell/interpreter/value";
import { readScalar, setAside, writeScalar } from "../shell/interpreter/variables";
import { outlineOf } from "./eclass-outline";
import type { Inherit, PhaseExport } from "./model";
import { compileSyntax, fail, type Sourcing } from "./sourcing";

/** Shared by every ebuild that inherits it. */
const compiledEclasses = memoize<Eclass, { readonly file: ShellFile; run?: Run }>(({ path }) => ({ file: { path } }));

function compileEclass({ workspace }: Sourcing, eclass: Eclass, file: ShellFile): Run {
  const { hasErrors, omissions } = outlineOf(workspace, eclass);
  return hasErrors ? compileSyntax(file, eclass.syntax) : compileInPieces(file, eclass.source.text, omissions);
}

export function inherit(sourcing: Sourcing, names: readonly Value[]): Status {
  const { shell, stack, repository } = sourcing;
  for (const argument of names) {
    const name = argument.text;
    if (argument.isUnknown || (shell.doubt > 0 && stack.length === 0)) sourcing.hasUnknownInherit = true;
    const eclass = argument.isUnknown ? undefined : repository?.eclass(name);
    const via = stack.length > 0 || argument.isUnknown ? stack[0]?.via : noteInherit(sourcing, argument, eclass);
    if (!eclass || outlineOf(sourcing.workspace, eclass).hasErrors) {
      shell.surroundings.onUnseenCode();
      for (const key of sourcing.eapi().accumulatedVariables) accumulate(sourcing, key, UNKNOWN);
    }
    // An eclass may inherit itself through others: its guard against a second run ends that, as in bash.
    if (eclass && stack.filter((entry) => entry.eclass === eclass).length > 1) {
      fail(sourcing, "shell", `${name}.eclass inherits itself without end`);
    } else if (eclass) {
      sourceEclass(sourcing, eclass, via);
    }
  }
  return 0;
}

function noteInherit(sourcing: Sourcing, argument: Value, eclass: Eclass | undefined): Inherit {
  const command = sourcing.shell.tracedSite ?? { pos: 0, end: 0 };
  const written = trace(argument, { pos: 0, end: argument.text.length }, sourcing.file, command).span;
  const { pos, end } = written ?? command;
  const entry = { name: argument.text, span: { pos, end }, eclass };
  sourcing.inherits.push(entry);
  return entry;
}

function accumulate({ accumulated, shell }: Sourcing, key: string, value: Value): void {
  const addition = shell.doubt > 0 ? UNKNOWN : value;
  accumulated.set(key, concat(concat(accumulated.get(key) ?? EMPTY, SPACE), addition));
}

function sourceEclass(sourcing: Sourcing, eclass: Eclass, via: Inherit | undefined): void {
  const { shell, stack } = sourcing;
  const compiled = compiledEclasses(eclass);
  const { file } = compiled;
  if (!sourcing.sourced.has(file)) sourcing.sourced.set(file, { eclass, via });
  const keys = sourcing.eapi().accumulatedVariables;
  const restoreAll = [...keys, "ECLASS"].map((key) => setAside(shell, key));
  writeScalar(shell, "ECLASS", plain(eclass.name));
  const exported: string[] = [];
  stack.push({ eclass, via, exported });
  runAsEclass(shell, (compiled.run ??= compileEclass(sourcing, eclass, file)));
  stack.pop();

  for (const key of keys) {
    const value = readScalar(shell, key);
    if (value) accumulate(sourcing, key, value);
  }
  for (const restore of restoreAll) restore();
  for (const phase of exported) exportPhase(sourcing, { phase, target: `${eclass.name}_${phase}`, via });
  const inherited = shell.variables.has("INHERITED") ? (readScalar(shell, "INHERITED") ?? EMPTY) : EMPTY;
  if (!`${inherited.text} `.includes(` ${eclass.name} `))
    writeScalar(shell, "INHERITED", plain(`${inherited.text} ${eclass.name}`));
}

/** `inherit` is a function, so an eclass may use `local`, and its `declare` needs `-g` to outlive it. */
function runAsEclass(shell: Shell, run: Run): Status {
  return runInFrame(shell, SOURCED_FILE, [], () => runReturnable(shell, run));
}

function exportPhase({ shell, exports, phaseExports }: Sourcing, exported: PhaseExport): void {
  const { phase, target } = exported;
  phaseExports.push(exported);
  exports.set(phase, target);
  setFunction(shell, phase, {
    name: phase,
    body: (current) => runCommand(current, [plain(target), ...current.frame.args]),
    site: undefined,
    bodyText: () => `{ ${target} "$@"; }`,
  });
}

/** The phases take effect when the eclass ends, so they win over those of what it inherits later. */
export function exportFunctions(sourcing: Sourcing, phases: readonly Value[]): Status {
  const { shell, stack } = sourcing;
  const current = stack.at(-1);
  for (const { text: phase, isUnknown } of phases) {
    if (isUnknown) shell.surroundings.onUnseenCode();
    else if (shell.doubt === 0) current?.exported.push(phase);
    else exportPhase(sourcing, { phase, target: `${current?.eclass.name}_${phase}`, via: current?.via });
  }
  return 0;
}
