import type * as bash from "unbash";
import { lineAt } from "../../base/positions";
import type { SpanEdit } from "../../base/source-file";
import { phaseOfFunction } from "../../pms/phases";
import { devmanualLink } from "../../pms/reference-links";
import type { CommandCall, Syntax } from "../../shell/syntax-model";
import { insertAt } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRedefined } from "../source/queries";
import { commentsIn, isPieceOfCommand } from "./continuations";
import { endOfWords, isOutcomeUsed } from "./statements";

const CHANGES_STATE =
  /^(cd|pushd|popd|mv|cp|rm|rmdir|mkdir|ln|chmod|chown|chgrp|touch|install|patchelf|tar|unzip|gunzip)$/;
const PRINTS = /^(sed|awk|cat|echo|printf)$/;
/** A script of the sources, or the compiler. */
const BUILD_STEP = /^"?(\.\/[\w./-]+|\$\(tc-get(BUILD_)?(CC|CXX)\))"?$/;
const EXCUSES_FAILURE = /(\bnot?|n't)\W+die\b|\b(may|can|might|ok to|allowed to) fail\b|\bnon-?fatal\b/i;

export const missingDie: Rule = {
  code: "MissingDie",
  severity: "hint",
  help:
    "A command such as `mv`, `sed -i`, `cd` or `./configure` is not followed by `|| die`. The build does not stop " +
    "when such a command fails, so a broken package may be installed. Nothing is reported if the exit status is " +
    "used, if errors are hidden on purpose, or if a comment explains why they do not matter. The rule also skips " +
    "the `pkg_*` phases, which should not die once the package is merged.",
  fixHelp: "Adds `|| die`. Fix-all does not, since a command that has always failed would then stop the build.",
  example: {
    wrong: "src_prepare() {\n\tdefault\n\tmv configure.in configure.ac\n}",
    right: "src_prepare() {\n\tdefault\n\tmv configure.in configure.ac || die\n}",
  },
  reference: devmanualLink("ebuild-writing/common-mistakes", "unguarded-external-calls"),
  *ebuild(analysis) {
    const { syntax } = analysis;
    for (const call of syntax.commands) {
      const { nameSpan, node } = call;
      const name = call.name ?? node.name?.text;
      if (!name || !changesState(name, call) || !runsInBuild(syntax, call) || mayFail(syntax, call)) continue;
      if (isOutcomeUsed(syntax, node) || isPieceOfCommand(syntax, node) || isRedefined(analysis, name)) continue;
      if (exitsOnError(syntax, call) || node.args.some(({ text }) => text === "die")) continue;
      yield {
        span: nameSpan,
        message: `If \`${name}\` fails, the build goes on. Add \`|| die\`.`,
        fixes: () => offer("Add `|| die`", addDie(syntax, node)),
      };
    }
  },
};

function changesState(name: string, { args, node }: CommandCall): boolean {
  if (CHANGES_STATE.test(name) || BUILD_STEP.test(name)) return true;
  if (name === "find") return args.some(({ text }) => text === "-delete");
  if (name === "sed" && args.some(({ text }) => /^(-[Ernsz]*i|--in-place)/.test(text))) return true;
  return PRINTS.test(name) && node.redirects.some(writesFile);
}

function writesFile(redirect: bash.Redirection): boolean {
  if (redirect.type !== "Redirect" || ![">", ">>"].includes(redirect.operator)) return false;
  return !redirect.descriptor && !redirect.target?.value.startsWith("/dev/");
}

/** Whether the author shows that a failure does not matter. */
function mayFail(syntax: Syntax, { name, args, node }: CommandCall): boolean {
  // This one goes up until it meets a directory that is in use.
  if (name === "rmdir" && args.some(({ text }) => text === "-p")) return true;
  const { text } = syntax;
  const lineAbove = lineAt(text, Math.max(lineAt(text, node.pos).pos - 1, 0));
  const comments = commentsIn(syntax, { pos: lineAbove.pos, end: lineAt(text, endOfWords(node)).end });
  return hidesErrors(node) || comments.some(({ pos, end }) => EXCUSES_FAILURE.test(text.slice(pos, end)));
}

function hidesErrors({ redirects }: bash.Command): boolean {
  return redirects.some((redirect) => {
    if (redirect.type !== "Redirect") return false;
    const { descriptor, operator } = redirect;
    return operator.startsWith("&") || (descriptor?.type === "FileDescriptor" && descriptor.value === 2);
  });
}

function runsInBuild(syntax: Syntax, { inFunction }: CommandCall, callers = new Set<string>()): boolean {
  if (!inFunction || callers.has(inFunction.name)) return false;
  const phase = phaseOfFunction(inFunction.name);
  if (phase) return phase.name.startsWith("src_");
  callers.add(inFunction.name);
  const calls = syntax.callsOf(inFunction.name);
  // What the ebuild never calls by name is there for an eclass to call.
  return calls.length === 0 || calls.some((call) => runsInBuild(syntax, call, callers));
}

function exitsOnError(syntax: Syntax, { inFunction }: CommandCall): boolean {
  return syntax
    .callsOf("set")
    .some((call) => call.inFunction === inFunction && call.args.some(({ text }) => /^(-\w*e|errexit)/.test(text)));
}

function addDie(syntax: Syntax, command: bash.Command): SpanEdit[] {
  const list = syntax.parentOf(command);
  const end = endOfWords(command);
  // `use x && rm y || die` would die whenever the flag is off.
  const needsBraces = list?.type === "AndOr" && list.operators.includes("&&");
  return needsBraces ? [insertAt(command.pos, "{ "), insertAt(end, " || die; }")] : [insertAt(end, " || die")];
}
