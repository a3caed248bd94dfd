import type { Analysis } from "../../analysis/model";
import type { SpanEdit } from "../../base/source-file";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import type { CommandCall, Syntax } from "../../shell/syntax-model";
import { insertAt, replace } from "../../changes/edits";
import { addInherit, removeCommand } from "../edits/inherit";
import type { Finding, Rule } from "../rule";
import { offer } from "./fixes";
import { callsOfAny, unquoted } from "./queries";

type Installer = readonly [copy: string, rename: string, eclass?: string];

const INSTALLERS = new Map<string, Installer>([
  ["/etc/conf.d", ["doconfd", "newconfd"]],
  ["/etc/env.d", ["doenvd", "newenvd"]],
  ["/etc/init.d", ["doinitd", "newinitd"]],
  ["/etc/pam.d", ["dopamd", "newpamd", "pam"]],
  ["/usr/lib/systemd/system", ["systemd_dounit", "systemd_newunit", "systemd"]],
  ["/usr/lib/systemd/user", ["systemd_douserunit", "systemd_newuserunit", "systemd"]],
  ["/usr/share/applications", ["domenu", "newmenu", "desktop"]],
  ["/usr/share/fish/vendor_completions.d", ["dofishcomp", "newfishcomp", "shell-completion"]],
  ["/usr/share/zsh/site-functions", ["dozshcomp", "newzshcomp", "shell-completion"]],
]);

function switchToInstaller(syntax: Syntax, insinto: CommandCall, [copy, rename, eclass]: Installer): SpanEdit[] {
  const later = syntax.commands.filter(
    (call) => call.inFunction === insinto.inFunction && call.node.pos > insinto.node.pos,
  );
  const next = later.findIndex(({ name }) => name === "insinto");
  const installs = (next < 0 ? later : later.slice(0, next)).filter(
    ({ name }) => name === "doins" || name === "newins",
  );
  const removal = removeCommand(syntax, insinto.node);
  const hasOptions = installs.some(({ args }) => /^-\w/.test(args[0]?.text ?? ""));
  if (removal.length === 0 || installs.length === 0 || hasOptions) return [];
  const renames = installs.map(({ name, nameSpan }) => replace(nameSpan, name === "doins" ? copy : rename));
  return [...(eclass ? addInherit(syntax, eclass) : []), ...removal, ...renames];
}

function* directoriesWithInstaller({ syntax, repository }: Analysis): Iterable<Finding> {
  for (const call of syntax.callsOf("insinto")) {
    const [span] = call.args;
    if (!span) continue;
    const directory = unquoted(span).replace(/\/+/g, "/").replace(/\/$/, "");
    const installer = INSTALLERS.get(directory);
    if (installer) {
      const [copy, rename, eclass] = installer;
      if (eclass && !repository?.eclass(eclass)) continue;
      const from = eclass ? ` from ${eclass}.eclass` : "";
      const fixes = () => offer(`Install with \`${copy}\``, switchToInstaller(syntax, call, installer));
      yield { span, message: `This directory has its own helpers. Use \`${copy}\` or \`${rename}\`${from}.`, fixes };
    } else if (/^\/usr\/share\/doc\/\$\{PF?\}(\/|$)/.test(directory)) {
      yield {
        span,
        message: "Documentation has its own helpers. Use `docinto` and `dodoc`, with `-r` for a directory.",
      };
    }
  }
}

function* absoluteLinks({ syntax, eapi }: Analysis): Iterable<Finding> {
  for (const { args } of syntax.callsOf("dosym")) {
    const [span] = args;
    if (!span) continue;
    const isPlain = /^\/(s?bin|etc|lib|opt|srv|usr|var)/.test(unquoted(span));
    if (!isPlain && !/^\$\{(E?D|[BE]?ROOT|EPREFIX)(%\/)?\}/.test(unquoted(span))) continue;
    const canConvert = isPlain && eapi?.relativeDosym;
    const advice = eapi?.relativeDosym ? "Write `dosym -r` with the unprefixed path." : "Write a relative path.";
    yield {
      span,
      message: `An absolute link points to the wrong file under another root or prefix. ${advice}`,
      fixes: () => offer("Make the link relative with `-r`", canConvert ? [insertAt(span.pos, "-r ")] : []),
    };
  }
}

function* spareDodirs({ syntax }: Analysis): Iterable<Finding> {
  for (const { args, node } of syntax.callsOf("dodir")) {
    const next = callsOfAny(syntax, ["insinto", "exeinto", "docinto"]).find(
      (call) => call.node.pos > node.end && /^[ \t]*(#.*)?\n[ \t]*$/.test(syntax.text.slice(node.end, call.node.pos)),
    );
    if (!next || args.length !== 1 || args[0]?.text !== next.args[0]?.text) continue;
    yield {
      span: node,
      message: `Installing a file after \`${next.name}\` creates the directory. Remove this \`dodir\`.`,
      fixes: () => offer("Remove the `dodir`", removeCommand(syntax, node)),
    };
  }
}

function compressedArguments({ syntax }: Analysis, helpers: readonly string[]): Finding[] {
  return callsOfAny(syntax, helpers).flatMap(({ name, args }) =>
    args
      .filter((arg) => /\.(Z|gz|bz2|lzma|lz[o4]?|xz|zst)$/.test(unquoted(arg)))
      .map((span) => ({ span, message: `\`${name}\` does not take compressed files. Decompress this one first.` })),
  );
}

export const installHelperRules: readonly Rule[] = [
  {
    code: "AbsoluteSymlink",
    severity: "warning",
    checks: ["AbsoluteSymlinkCheck"],
    help:
      "`dosym` creates a link to an absolute path. Such a link points to the wrong file when the system is mounted " +
      "elsewhere or installed under a prefix. Write a relative target, or in EAPI 8 and later let `dosym -r` " +
      "compute it.",
    fixHelp: "Adds `-r`, where the EAPI has it.",
    example: {
      wrong: "src_install() {\n\tdosym /opt/widget/widget /usr/bin/widget\n}",
      right: "src_install() {\n\tdosym -r /opt/widget/widget /usr/bin/widget\n}",
    },
    reference: policyLink("filesystem", "pg0206"),
    ebuild: absoluteLinks,
  },
  {
    code: "DeprecatedInsinto",
    severity: "warning",
    checks: ["InsintoCheck"],
    help:
      "`insinto` names a directory that has install helpers of its own, such as `doinitd` for `/etc/init.d`. Use " +
      "the helper, which knows the right place and file mode.",
    fixHelp: "Replaces the `insinto` and its `doins` and `newins` calls with the helper, and inherits its eclass.",
    example: {
      wrong: "src_install() {\n\tinsinto /etc/init.d\n\tdoins widget\n}",
      right: "src_install() {\n\tdoinitd widget\n}",
    },
    reference: devmanualLink("function-reference/install-functions"),
    ebuild: directoriesWithInstaller,
  },
  {
    code: "RedundantDodir",
    severity: "info",
    checks: ["RedundantDodirCheck"],
    tag: "unnecessary",
    help:
      "`dodir` creates the directory that an `insinto`, `exeinto` or `docinto` on the next line names. The install " +
      "helpers create that directory themselves, so the call is not needed.",
    fixHelp: "Removes the `dodir`.",
    example: {
      wrong: "src_install() {\n\tdodir /usr/share/widget\n\tinsinto /usr/share/widget\n\tdoins colours.ini\n}",
      right: "src_install() {\n\tinsinto /usr/share/widget\n\tdoins colours.ini\n}",
    },
    reference: devmanualLink("function-reference/install-functions"),
    ebuild: spareDodirs,
  },
  {
    code: "InstallCompressedManpage",
    severity: "warning",
    checks: ["DoCompressedFilesCheck"],
    help:
      "`doman` or `newman` is given a compressed manual page. Install the uncompressed page, because the package " +
      "manager compresses it in the format that the user has chosen.",
    example: {
      wrong: "src_install() {\n\tdoman widget.1.gz\n}",
      right: "src_install() {\n\tgunzip widget.1.gz || die\n\tdoman widget.1\n}",
    },
    reference: devmanualLink("ebuild-writing/functions/src_install/docompress"),
    ebuild: (analysis) => compressedArguments(analysis, ["doman", "newman"]),
  },
  {
    code: "InstallCompressedInfo",
    severity: "warning",
    checks: ["DoCompressedFilesCheck"],
    help:
      "`doinfo` is given a compressed file. Install the uncompressed file, because the package manager compresses " +
      "it in the format that the user has chosen.",
    example: {
      wrong: "src_install() {\n\tdoinfo widget.info.gz\n}",
      right: "src_install() {\n\tgunzip widget.info.gz || die\n\tdoinfo widget.info\n}",
    },
    reference: devmanualLink("ebuild-writing/functions/src_install/docompress"),
    ebuild: (analysis) => compressedArguments(analysis, ["doinfo"]),
  },
];
