import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import type { SpanEdit } from "../../base/source-file";
import type { CommandCall } from "../../shell/syntax-model";
import { indentationAt, insertAt, replace } from "../../changes/edits";
import type { Finding, Rule } from "../rule";
import { offer, rewrite } from "./fixes";
import { callsOfAny, flatPartsOf } from "./queries";

function* bareLineCounts({ syntax }: Analysis): Iterable<Finding> {
  for (const { name, args } of callsOfAny(syntax, ["head", "tail"])) {
    const isValue = (index: number) => /^-(\w*[nc]|-lines|-bytes)$/.test(args[index - 1]?.text ?? "");
    const span = args.find((arg, index) => /^[+-]\d/.test(arg.text) && !isValue(index));
    if (!span) continue;
    const [, count, unit] = /^-?(\+?\d+)(c?)$/.exec(span.text) ?? [];
    const option = `${unit ? "-c" : "-n"} ${count ?? "COUNT"}`;
    yield {
      span,
      message: `\`${name} ${span.text}\` is not POSIX. Write \`${name} ${option}\`.`,
      fixes: () => (count ? rewrite(syntax.text, `Write \`${option}\``, [replace(span, option)]) : []),
    };
  }
}

function mayNameArchive({ text }: bash.Word, index: number): boolean {
  if (/^--(file(=|$)|help$|version$)/.test(text)) return true;
  const isOptionCluster = index === 0 || /^-[^-]/.test(text);
  const mayHoldOptions = text.includes("[@]") || /^\$(\w+|\{\w+\}|@)$|^"\$\{?@\}?"$/.test(text);
  return mayHoldOptions || (isOptionCluster && /[f$]/.test(text));
}

function* tarWithoutArchive({ syntax }: Analysis): Iterable<Finding> {
  for (const { args, nameSpan } of syntax.callsOf("tar")) {
    if (args.some(mayNameArchive)) continue;
    yield {
      span: nameSpan,
      message: "Without `-f`, the archive that `tar` uses depends on its build and on `TAPE`. Add `-f -` or `-f FILE`.",
      fixes: () => offer("Add `-f -`", [insertAt((args.at(-1) ?? nameSpan).end, " -f -")]),
    };
  }
}

function hasColon(word: bash.Word): boolean {
  if (!word.parts) return word.text.includes(":");
  return flatPartsOf(word).some((part) => /^(Literal|SingleQuoted)$/.test(part.type) && part.text.includes(":"));
}

function splitIntoCalls(text: string, { name, args, node }: CommandCall): SpanEdit[] {
  const { pos } = lineAt(text, node.pos);
  if (text.slice(pos, lineAt(text, node.end).end).trim() !== text.slice(node.pos, node.end)) return [];
  const paths = args.flatMap((arg) => {
    if (!hasColon(arg)) return [arg.text];
    const [, quote = "", list] = /^("?)((?:[^"'$`\\]|\$\{\w+\})*)\1$/.exec(arg.text) ?? [];
    return list?.split(":").flatMap((path) => (path ? [quote + path + quote] : [])) ?? [undefined];
  });
  if (paths.length === 0 || paths.includes(undefined)) return [];
  return [replace(node, paths.map((path) => `${name} ${path}`).join(`\n${indentationAt(text, pos)}`))];
}

function* sandboxLists({ syntax }: Analysis): Iterable<Finding> {
  for (const call of callsOfAny(syntax, ["addread", "addwrite", "addpredict", "adddeny"])) {
    const [first, ...others] = call.args;
    if (first && others.length === 0 && !hasColon(first)) continue;
    yield {
      span: first ? { pos: first.pos, end: (others.at(-1) ?? first).end } : call.nameSpan,
      message: `\`${call.name}\` takes exactly one path. Call it once for each.`,
      fixes: () => offer("Make one call for each path", splitIntoCalls(syntax.text, call)),
    };
  }
}

export const commandArgumentRules: readonly Rule[] = [
  {
    code: "EendMissingArg",
    severity: "warning",
    checks: ["EendMissingArgCheck"],
    help: "`eend` needs the exit status to report. Without one it always prints success.",
    fixHelp: "Passes `$?`.",
    ebuild: ({ syntax }) =>
      syntax
        .callsOf("eend")
        .filter(({ args }) => args.length === 0)
        .map(({ nameSpan }) => ({
          span: nameSpan,
          message: "`eend` has no exit status to report. Write `eend $?`.",
          fixes: () => offer("Pass `$?`", [insertAt(nameSpan.end, " $?")]),
        })),
  },
  {
    code: "NonPosixHeadTailUsage",
    severity: "warning",
    checks: ["NonPosixCheck"],
    help: "`head -5` and `tail +2` are obsolete forms that not every implementation takes. Write `head -n 5` and `tail -n +2`.",
    fixHelp: "Passes the count with `-n`.",
    ebuild: bareLineCounts,
  },
  {
    code: "NonConsistentTarUsage",
    severity: "warning",
    checks: ["NonPosixCheck"],
    help: "Without `-f`, `tar` falls back on a device chosen when it was built or by the `TAPE` variable. Name the archive, or write `-f -` for a pipe.",
    fixHelp: "Adds `-f -`.",
    ebuild: tarWithoutArchive,
  },
  {
    code: "InvalidSandboxCall",
    severity: "error",
    checks: ["SandboxCallCheck"],
    help: "`addread`, `addwrite`, `addpredict` and `adddeny` take one path: not several arguments, nor a list with colons.",
    fixHelp: "Makes one call for each path.",
    ebuild: sandboxLists,
  },
];
