import { baseName } from "../base/paths";
import { findEapi, LATEST_EAPI } from "../pms/eapi";
import { identityVariables } from "../pms/identity";
import { writeArray } from "../shell/interpreter/assignments";
import { standInRepository } from "../repository/stand-in";
import { BudgetExceeded } from "../shell/interpreter/budget";
import { runReturnable } from "../shell/interpreter/scopes";
import { createShell, type Shell } from "../shell/interpreter/state";
import { concat, plain, SPACE, UNKNOWN } from "../shell/interpreter/value";
import { isScalar, ownVariable, scalarOf, writeScalar } from "../shell/interpreter/variables";
import { findGlobalCommand } from "./global-commands";
import { METADATA_KEYS, type Analysis } from "./model";
import { compileSyntax, fail, type Sourcing } from "./sourcing";

/** Known only during a build, so each stands for itself. */
const BUILD_FOLDERS = ["WORKDIR", "FILESDIR", "DISTDIR", "T"];
const IDENTITY_VARIABLES = ["CATEGORY", "P", "PN", "PV", "PR", "PVR", "PF"] as const;

/** An eclass's private variable, such as its guard against a second run, which no other code sets. */
export function isPrivateName(name: string): boolean {
  return /^_|_ECLASS$/.test(name);
}

/** Sources the file as a package manager does to generate metadata or, given its `environment`, for a build. */
export function sourceGlobalScope(
  analysis: Omit<Analysis, "evaluation">,
  environment?: ReadonlyMap<string, string>,
): Sourcing {
  const { source, syntax, kind } = analysis;
  const file = { path: source.path };
  const run = compileSyntax(file, syntax.recovered);
  const shell = createShell({
    tracedFile: file,
    findCommand: (name) => findGlobalCommand(sourcing, name),
    // An eclass is read for any ebuild, which may have set anything.
    isUnsetUnknown: (name) => (sourcing.hasUnseenCode || kind === "eclass") && !isPrivateName(name),
    onUnseenCode: () => noteUnseenCode(sourcing),
    onExternalCommand: (name) => noteExternalCommand(sourcing, name),
    onError: (message) => fail(sourcing, "shell", message),
  });
  const sourcing: Sourcing = {
    kind,
    shell,
    file,
    workspace: analysis.workspace,
    repository: analysis.repository ?? standInRepository(analysis.workspace),
    eapi: () => findEapi(scalarOf(shell.variables.get("EAPI"))?.text ?? "") ?? analysis.eapi ?? LATEST_EAPI,
    inherits: [],
    sourced: new Map(),
    stack: [],
    accumulated: new Map(),
    exports: new Map(),
    phaseExports: [],
    problems: [],
    externalCommands: [],
    hasUnseenCode: false,
    hasFailed: syntax.problems.length > 0,
    hasUnknownInherit: false,
  };
  setEnvironment(shell, analysis);
  for (const [name, text] of environment ?? []) writeScalar(shell, name, plain(text));
  try {
    runReturnable(shell, run);
  } catch (error) {
    // Deeply nested syntax can fill the stack before a budget runs out.
    if (!(error instanceof BudgetExceeded || error instanceof RangeError)) throw error;
    stopAtLimit(sourcing, error instanceof BudgetExceeded ? error.message : "more nesting than the stack holds");
  }
  return sourcing;
}

function setEnvironment(shell: Shell, { identity, kind, source, eapi }: Omit<Analysis, "evaluation">): void {
  const known = identity && identityVariables(identity);
  for (const name of IDENTITY_VARIABLES) writeScalar(shell, name, known ? plain(known[name]) : UNKNOWN);
  for (const name of BUILD_FOLDERS) writeScalar(shell, name, plain(`\${${name}}`));
  writeScalar(shell, "S", plain(`\${WORKDIR}/${known?.P ?? UNKNOWN.text}`));
  writeScalar(shell, "EBUILD_PHASE", plain("depend"));
  writeScalar(shell, "IFS", plain(" \t\n"));
  const bashVersion = LATEST_EAPI.bashVersion.map((part) => ({ value: plain(String(part)) }));
  writeArray(shell, "BASH_VERSINFO", bashVersion, false);
  if (kind === "eclass") {
    writeScalar(shell, "EAPI", plain((eapi ?? LATEST_EAPI).name));
    writeScalar(shell, "ECLASS", plain(baseName(source.path).replace(/\.eclass$/, "")));
  }
}

/** Unseen code may add to what the file has set so far, but is taken to leave its other variables alone. */
function noteUnseenCode(sourcing: Sourcing): void {
  const { shell } = sourcing;
  sourcing.hasUnseenCode = true;
  const accumulated = sourcing.eapi().accumulatedVariables;
  for (const key of [...METADATA_KEYS, "S"]) {
    const content = shell.variables.get(key)?.content;
    if (key === "EAPI" || accumulated.includes(key) || !isScalar(content) || content.isUnknown) continue;
    ownVariable(shell, key).content = key === "S" ? UNKNOWN : concat(concat(content, SPACE), UNKNOWN);
  }
}

function noteExternalCommand(sourcing: Sourcing, name: string): void {
  const { shell } = sourcing;
  // It may be a function of the eclass that is missing.
  if (sourcing.hasUnseenCode) return shell.undoLog ? undefined : noteUnseenCode(sourcing);
  const { site } = shell;
  if (shell.doubt === 0 && !sourcing.hasFailed && site?.file === sourcing.file) {
    sourcing.externalCommands.push({ name, span: { pos: site.pos, end: site.end } });
  }
}

function stopAtLimit(sourcing: Sourcing, limit: string): void {
  const { shell } = sourcing;
  const span = sourcing.stack[0]?.via?.span ?? shell.tracedSite ?? { pos: 0, end: 0 };
  sourcing.stoppedAt = { limit, span: { pos: span.pos, end: span.end } };
  sourcing.hasFailed = sourcing.hasUnseenCode = sourcing.hasUnknownInherit = true;
  // It stopped midway, perhaps inside a function or subshell, and later code may have changed anything.
  shell.variables.clear();
}
