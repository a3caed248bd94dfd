import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import type { SpanEdit } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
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
    help: "`eend` is called without the exit status that it should report, so it always prints success. Pass it `$?`.",
    fixHelp: "Passes `$?`.",
    example: {
      wrong: 'pkg_postinst() {\n\tebegin "Updating the index"\n\twidget --reindex\n\teend\n}',
      right: 'pkg_postinst() {\n\tebegin "Updating the index"\n\twidget --reindex\n\teend $?\n}',
    },
    reference: devmanualLink("function-reference/message-functions"),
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
    help:
      "`head` or `tail` is called in an obsolete form, such as `head -5` or `tail +2`, which not every " +
      "implementation accepts. Write `head -n 5` and `tail -n +2`.",
    fixHelp: "Passes the count with `-n`.",
    example: {
      wrong: "src_compile() {\n\thead -5 NEWS > SUMMARY || die\n}",
      right: "src_compile() {\n\thead -n 5 NEWS > SUMMARY || die\n}",
    },
    reference: devmanualLink("tools-reference/head-and-tail"),
    ebuild: bareLineCounts,
  },
  {
    code: "NonConsistentTarUsage",
    severity: "warning",
    checks: ["NonPosixCheck"],
    help:
      "`tar` is called without `-f`. It then uses a default that depends on how it was built and on the `TAPE` " +
      "variable, which may be a tape device. Name the archive, or write `-f -` for a pipe.",
    fixHelp: "Adds `-f -`.",
    example: {
      wrong: 'src_unpack() {\n\tgzip -dc "${DISTDIR}"/${P}.bin | tar -x || die\n}',
      right: 'src_unpack() {\n\tgzip -dc "${DISTDIR}"/${P}.bin | tar -x -f - || die\n}',
    },
    ebuild: tarWithoutArchive,
  },
  {
    code: "InvalidSandboxCall",
    severity: "error",
    checks: ["SandboxCallCheck"],
    help:
      "`addread`, `addwrite`, `addpredict` and `adddeny` each take exactly one path. Do not pass them several " +
      "arguments or a list with colons, but make one call for each path.",
    fixHelp: "Makes one call for each path.",
    example: {
      wrong: "src_test() {\n\taddwrite /dev/dri:/dev/kvm\n\tdefault\n}",
      right: "src_test() {\n\taddwrite /dev/dri\n\taddwrite /dev/kvm\n\tdefault\n}",
    },
    reference: devmanualLink("function-reference/sandbox-functions"),
    ebuild: sandboxLists,
  },
];
