import { explorationOf } from "../../analysis/dry-run/explore";
import type { DryRun, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { uniqueBy } from "../../base/lists";
import type { SpanEdit } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import { insertAt } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { callOf, findingAt, isReported, isWrittenInEbuild, readable, TYPOS } from "./findings";
import { commandKeyOf, isConclusive } from "./runs";

const SYSTEM_PATH = /^\/+(usr|etc|opt|s?bin|lib(32|64)?|boot|srv|var\/(?!tmp)[^/]+)(\/|$)/;

/** The indexes of the words that name what the program changes. */
function changedWordsOf([name = "", ...args]: readonly string[]): number[] {
  const has = (option: RegExp) => args.some((word) => option.test(word));
  const operands = args.flatMap((word, index) => (word.startsWith("-") ? [] : index + 1));
  const last = operands.length > 1 && operands.at(-1) === args.length ? [args.length] : [];
  if (/^(rm|rmdir|mkdir|mv|chmod|chown|chgrp)$/.test(name)) return operands;
  if (name === "touch") return has(/^-/) ? [] : operands;
  if (name === "sed") return has(/^-[a-zE]*i|^--in-place/) && !/^-\w*[ef]$/.test(args.at(-2) ?? "") ? last : [];
  return /^(cp|ln|install)$/.test(name) && !has(/^-[a-zA-Z]*t|^--target/) ? last : [];
}

function* writesOutside({ steps }: DryRun): Iterable<{ step: Step; indexes: number[] }> {
  const opened = steps.flatMap(({ command: [name, path = ""] }) => (name === "addwrite" ? path : []));
  const isClosed = (path = "") => SYSTEM_PATH.test(path) && !opened.some((each) => path.startsWith(each));
  for (const step of steps) {
    if (step.kind !== "program" || !step.isCertain || !step.phase.startsWith("src_")) continue;
    if (!step.command.some(isClosed)) continue;
    const indexes = changedWordsOf(step.command).filter((index) => isClosed(step.command[index]));
    if (indexes.length > 0) yield { step, indexes };
  }
}

function putIntoImage(analysis: Analysis, step: Step, indexes: readonly number[]): SpanEdit[] {
  const call = isWrittenInEbuild(analysis, step) && step.phase === "src_install" ? callOf(analysis, step) : undefined;
  if (!call || !analysis.eapi?.offsetPrefix || call.args.length + 1 !== step.command.length) return [];
  const words = call.args.filter((_word, index) => indexes.includes(index + 1));
  if (!words.every(({ text }) => /^"?\//.test(text))) return [];
  return words.map(({ pos, text }) => (text.startsWith('"') ? insertAt(pos + 1, "${ED}") : insertAt(pos, '"${ED}"')));
}

export const pathOutsideImage: Rule = {
  code: "PathOutsideImage",
  severity: "error",
  needs: "dry-run",
  help:
    "In a `src_*` phase, a program such as `rm`, `cp`, `chmod` or `sed -i` changes a path on the running system, " +
    "which the sandbox forbids. Unlike the install helpers, these programs need `${ED}` before the path. `mkdir -p` " +
    "and `rm -f` may succeed without changing anything, so for them the finding is a warning.",
  fixHelp: "Puts `${ED}` before the path, in `src_install`.",
  example: {
    wrong: "src_install() {\n\tdefault\n\trm /usr/bin/gadget || die\n}",
    right: 'src_install() {\n\tdefault\n\trm "${ED}"/usr/bin/gadget || die\n}',
  },
  reference: devmanualLink("general-concepts/sandbox"),
  *ebuild(analysis) {
    const writes = explorationOf(analysis).runs.flatMap((run) => (isConclusive(run) ? [...writesOutside(run)] : []));
    if (writes.length === 0 || /\bSANDBOX_(ON|WRITE)/.test(analysis.source.text)) return;
    if (isReported(analysis, ...TYPOS)) return;
    for (const { step, indexes } of uniqueBy(writes, (write) => commandKeyOf(write.step))) {
      const path = readable(analysis, step.shown[indexes[0] ?? 0] ?? "");
      const advice = step.phase === "src_install" ? "Put `${ED}` before it." : "Keep to the build's own folders.";
      const message = `\`${step.command[0]}\` would change \`${path}\` on the running system. ${advice}`;
      yield {
        ...findingAt(analysis, step, message),
        severity: /^(mkdir( .*)? -\w*p|rm( .*)? -\w*f)/.test(step.command.join(" ")) ? "warning" : "error",
        fixes: () => offer("Put `${ED}` before the path", putIntoImage(analysis, step, indexes)),
      };
    }
  },
};
