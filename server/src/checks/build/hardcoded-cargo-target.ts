import { explorationOf } from "../../analysis/dry-run/explore";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { uniqueBy } from "../../base/lists";
import { devmanualLink } from "../../pms/reference-links";
import type { Finding, Rule } from "../rule";
import { offerToWrite } from "../source/fixes";
import { callOf, isWrittenInEbuild } from "./findings";
import { commandKeyOf } from "./runs";

const RELEASE_FOLDER = /(?<![\w-])target\/release(?![\w-])/;
const TAKES_FILES = /^((do|new)[a-z.]+|cp|mv|install|edo)$/;

const isCargoBuild = ({ command }: Step) => /(^|\/)cargo$/.test(command[0] ?? "") && command[1] === "build";

/** The steps that name the folder of a release build, in a run whose cargo makes none. */
function strandedSteps(analysis: Analysis): Step[] {
  return explorationOf(analysis).runs.flatMap(({ steps, flags, isComplete }) => {
    const builds = steps.filter(isCargoBuild);
    if (!isComplete || builds.length === 0 || !flags.some(({ name, isOn }) => name === "debug" && isOn)) return [];
    if (builds.some(({ command }) => command.some((word) => /^(--release|-r|--profile)/.test(word)))) return [];
    return steps.filter((step) => step.isCertain && isWrittenInEbuild(analysis, step) && readsReleaseFolder(step));
  });
}

function readsReleaseFolder({ command: [name = "", ...args] }: Step): boolean {
  return RELEASE_FOLDER.test(name) || (TAKES_FILES.test(name) && args.some((word) => RELEASE_FOLDER.test(word)));
}

function findingOn(analysis: Analysis, step: Step): Finding[] {
  const { node } = callOf(analysis, step) ?? {};
  const words = node ? [...(node.name ? [node.name] : []), ...node.suffix] : [];
  return words.flatMap((word) => {
    const match = word.type === "Word" && !word.text.includes("'") && RELEASE_FOLDER.exec(word.text);
    if (!match) return [];
    const span = { pos: word.pos + match.index, end: word.pos + match.index + match[0].length };
    return {
      span,
      message: 'With `USE="debug"`, cargo builds in `target/debug`. Write `$(cargo_target_dir)`.',
      fixes: () => offerToWrite(span, "$(cargo_target_dir)"),
    };
  });
}

export const hardcodedCargoTarget: Rule = {
  code: "HardcodedCargoTarget",
  severity: "warning",
  needs: "dry-run",
  help:
    "The ebuild takes a file from `target/release`, but with the `debug` flag cargo builds in `target/debug`, so " +
    "the build fails. Call `cargo_target_dir`, which gives the right folder in that case and when cross-compiling.",
  fixHelp: "Calls `cargo_target_dir`.",
  example: {
    wrong: "inherit cargo\n\nsrc_install() {\n\tdobin target/release/widget\n}",
    right: 'inherit cargo\n\nsrc_install() {\n\tdobin "$(cargo_target_dir)"/widget\n}',
  },
  reference: devmanualLink("eclass-reference/cargo.eclass"),
  ebuild(analysis) {
    if (!analysis.evaluation.definesFunction("cargo_target_dir") || !RELEASE_FOLDER.test(analysis.source.text))
      return [];
    return uniqueBy(strandedSteps(analysis), commandKeyOf).flatMap((step) => findingOn(analysis, step));
  },
};
