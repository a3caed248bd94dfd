import { parentOf } from "../../base/paths";
import { DEPENDENCY_VARIABLES } from "../../pms/dependency-spec";
import { ownFlagsOf } from "../../pms/dependency-tree";
import { withoutDefault } from "../../pms/names";
import { policyLink } from "../../pms/reference-links";
import { metadataXmlOf } from "../../repository/metadata-xml";
import type { Rule } from "../rule";
import { findingOn, specOf } from "./values";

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
    const specs = small.length > 0 ? DEPENDENCY_VARIABLES.map((variable) => specOf(analysis, variable)) : [];
    if (small.length === 0 || !specs.every(({ isWhole }) => isWhole)) return;
    const xml = workspace.readSource(`${parentOf(source.path)}/metadata.xml`);
    const described = xml ? metadataXmlOf(xml).flags.map(({ name }) => name) : [];
    const used = new Set([...described, ...ownFlagsOf(specs.flatMap(({ nodes }) => nodes)).map(({ flag }) => flag)]);
    for (const word of small.filter(({ text }) => !used.has(withoutDefault(text)))) {
      const message = `\`${withoutDefault(word.text)}\` brings no dependency. Drop the flag, and always do what it controls.`;
      yield findingOn(evaluation.metadata.IUSE, word, message);
    }
  },
};
