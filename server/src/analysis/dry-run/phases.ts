import type { PhaseName } from "../../pms/eapi";
import { runCommand } from "../../shell/interpreter/commands";
import { runInSubshell } from "../../shell/interpreter/scopes";
import { plain, UNKNOWN } from "../../shell/interpreter/value";
import { findVariable, valuesOf, writeScalar } from "../../shell/interpreter/variables";
import type { Sourcing } from "../sourcing";
import { die, textOf, type Build } from "./build";
import { buildDirectoryOf } from "./environment";
import { activeLeavesOf } from "./flags";
import { runDefaultPhase } from "./helpers/defaults";
import { startIn } from "./helpers/directories";
import type { PhaseRun, Step } from "./model";

/** These run only when the user asks for them, or in place of a build. */
const STANDING_ALONE: readonly PhaseName[] = ["pkg_config", "pkg_info", "pkg_nofetch"];

function runsTests({ analysis, flags }: Build): boolean {
  const isRestricted = activeLeavesOf(analysis, "RESTRICT", flags).some(({ node }) => node.text === "test");
  return !isRestricted && flags.own.get("test")?.isOn !== false;
}

/** From the first check to the package's removal. Each phase is added to `started` as it ends, or dies. */
export function runPhases(build: Build, sourcing: Sourcing, started: PhaseRun[]): void {
  const { shell, eapi } = build;
  // With the flag on, the run has every phase that it would have without.
  if (build.flags.own.get("test")?.isOn === false) build.askedFlags.add("test");
  for (const name of eapi.phases) {
    if (STANDING_ALONE.includes(name) || (name === "src_test" && !runsTests(build))) continue;
    const definition = shell.functions.get(name);
    const site = definition?.site ?? shell.functions.get(sourcing.exports.get(name) ?? "")?.site;
    build.phase = name;
    build.phaseOrigin = site && sourcing.sourced.get(site.file)?.via?.span;
    build.calledFunctions = new Set();
    try {
      // What pkg_pretend sets is not kept.
      if (name === "pkg_pretend") runInSubshell(shell, () => runPhase(build, name));
      else runPhase(build, name);
    } finally {
      const { calledFunctions, hasUnseenCode } = build;
      started.push({ name, calledFunctions, hasUnseenCode });
    }
  }
}

function runPhase(build: Build, name: PhaseName): number {
  const { shell } = build;
  const { options } = shell;
  shell.site = shell.tracedSite = undefined;
  writeScalar(shell, "EBUILD_PHASE", plain(name.slice("src_".length)));
  writeScalar(shell, "EBUILD_PHASE_FUNC", plain(name));
  const isOnSources = name.startsWith("src_");
  const directory = name === "src_unpack" ? "WORKDIR" : "S";
  startIn(build, isOnSources ? textOf(build, directory) : `${buildDirectoryOf(build.analysis)}/empty`);
  for (const part of [`pre_${name}`, name, `post_${name}`]) {
    if (shell.functions.has(part)) runCommand(shell, [plain(part)]);
    else if (part === name) runDefaultPhase(build);
  }
  if (name === "src_prepare") finishPreparing(build);
  // Each phase has a process of its own, so an `exit` that may have been taken casts no doubt on the next.
  Object.assign(shell, { options, jump: undefined, doubt: 0, doubtfulJump: 0 });
  return 0;
}

function finishPreparing(build: Build): void {
  build.patches = valuesOf(findVariable(build.shell, "PATCHES")).map(({ text }) => text);
  const mayApplyPatches = ({ phase, command: [name = ""] }: Step): boolean =>
    phase === "src_prepare" && (name === "eapply_user" || name.startsWith(UNKNOWN.text));
  if (!build.eapi.userPatches || build.hasUnseenCode || build.steps.some(mayApplyPatches)) return;
  die(build, "user-patches", "src_prepare never calls eapply_user.");
}
