import { DEPENDENCY_VARIABLES } from "../../pms/dependency-spec";
import { ownFlagsOf } from "../../pms/dependency-tree";
import { withoutDefault } from "../../pms/names";
import { policyLink } from "../../pms/reference-links";
import { metadataXmlBeside } from "../../repository/metadata-xml";
import type { Rule } from "../rule";
import { areWhole, findingOn, specOf } from "./values";

/** What these switch is small, or is always wanted. */
const SMALL_FLAGS = /^((bash|fish|zsh)-completion|ipv6|logrotate|unicode|vim-syntax)$/;

export const useFlagWithoutDeps: Rule = {
  code: "UseFlagWithoutDeps",
  severity: "warning",
  checks: ["UseFlagsWithoutEffectsCheck"],
  isGentooOnly: true,
  help:
    "A flag such as `bash-completion` or `ipv6` adds no dependency, so it probably only makes users rebuild the " +
    "package for a few small files. Install those files unconditionally. If the flag does more than that, describe " +
    "it in metadata.xml.",
  example: { wrong: 'IUSE="vim-syntax"', right: 'IUSE="vim-syntax"\nRDEPEND="vim-syntax? ( app-editors/vim )"' },
  reference: policyLink("installed-files", "pg0301"),
  *ebuild(analysis) {
    const { workspace, source, evaluation } = analysis;
    const small = evaluation.metadata.IUSE.words.filter(({ text }) => SMALL_FLAGS.test(withoutDefault(text)));
    if (small.length === 0 || !areWhole(analysis)) return;
    const described = metadataXmlBeside(workspace, source.path)?.flags.map(({ name }) => name) ?? [];
    const tested = ownFlagsOf(DEPENDENCY_VARIABLES.flatMap((variable) => specOf(analysis, variable).nodes));
    const used = new Set([...described, ...tested.map(({ flag }) => flag)]);
    for (const word of small.filter(({ text }) => !used.has(withoutDefault(text)))) {
      const message = `\`${withoutDefault(word.text)}\` brings no dependency. Drop the flag, and always do what it controls.`;
      yield findingOn(evaluation.metadata.IUSE, word, message);
    }
  },
};
