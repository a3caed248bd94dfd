import type { Eapi } from "../pms/eapi";
import type { Eclass } from "../repository/eclass";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Run, Shell } from "../shell/interpreter/state";
import { compileScript } from "../shell/interpreter/statements";
import type { ShellFile, Value } from "../shell/interpreter/value";
import type { Syntax } from "../shell/syntax-model";
import type { Analysis, Evaluation, EvaluationProblem, Inherit, PhaseExport } from "./model";

/** What the package manager keeps track of while it sources one file. */
export interface Sourcing {
  readonly kind: Analysis["kind"];
  readonly shell: Shell;
  readonly file: ShellFile;
  readonly workspace: Workspace;
  readonly repository: Repository | undefined;
  /** Follows the EAPI variable, as the package manager's own functions do. */
  eapi(): Eapi;
  readonly inherits: Inherit[];
  /** Each eclass that ran, and the inherit of the analysed file that first led to it. */
  readonly sourced: Map<ShellFile, { readonly eclass: Eclass; readonly via: Inherit | undefined }>;
  /** The eclasses being sourced, outermost first. */
  readonly stack: { readonly eclass: Eclass; readonly via: Inherit | undefined; readonly exported: string[] }[];
  /** The eclasses' share of IUSE, DEPEND and the like. */
  readonly accumulated: Map<string, Value>;
  /** From a phase to the function that EXPORT_FUNCTIONS made it call. */
  readonly exports: Map<string, string>;
  readonly phaseExports: PhaseExport[];
  readonly problems: EvaluationProblem[];
  readonly externalCommands: Evaluation["externalCommands"][number][];
  stoppedAt?: Evaluation["stoppedAt"];
  /** Code that cannot be seen has run, so any variable or function may exist. */
  hasUnseenCode: boolean;
  /** Real sourcing would have stopped, or this one had to. */
  hasFailed: boolean;
  /** The list of inherited eclasses may be wrong. */
  hasUnknownInherit: boolean;
}

export function compileSyntax(file: ShellFile, syntax: Syntax): Run {
  const { script, text } = syntax.script.errors ? syntax.recovered : syntax;
  return compileScript({ text, file }, script);
}

/** Records why sourcing fails. Only the first cause counts: the rest may follow from it. */
export function fail(sourcing: Sourcing, kind: EvaluationProblem["kind"], message: string): void {
  const { shell, stack, problems } = sourcing;
  const span = stack[0]?.via?.span ?? shell.tracedSite;
  // An eclass on its own is read under a guessed EAPI and without the variables that it asks an ebuild to set.
  if (sourcing.kind === "ebuild" && !sourcing.hasFailed && span) {
    const eclass = shell.site && sourcing.sourced.get(shell.site.file)?.eclass.name;
    problems.push({ kind, message, span: { pos: span.pos, end: span.end }, eclass });
  }
  sourcing.hasFailed = true;
}
