import type { Analysis } from "../../analysis/model";
import { findCommand } from "../../pms/commands";
import { availabilityIn } from "../../pms/eapi";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import type { CommandCall } from "../../shell/syntax-model";
import type { Finding, Fix, Rule } from "../rule";
import { offerSuccessor } from "./fixes";
import { callsOfAny, isRedefined, unquoted } from "./queries";

const checks = ["BadCommandsCheck"];

const ACCOUNT_TOOLS = ["useradd", "userdel", "usermod", "groupadd", "groupdel", "groupmod", "gpasswd"];

/** What takes the same arguments as a retired command. */
const SUCCESSORS = new Map<string | undefined, { readonly text: string; readonly isSame?: boolean }>([
  ["useq", { text: "use", isSame: true }],
  ["hasq", { text: "has", isSame: true }],
  ["assert", { text: "pipestatus || die" }],
  ["einstall", { text: 'emake DESTDIR="${D}" install' }],
]);

function successorFixes({ name, nameSpan, args }: CommandCall): Fix[] {
  const allAre = (pattern: RegExp) => args.length > 0 && args.every((arg) => pattern.test(unquoted(arg)));
  const installer = allAre(/\.a$/) ? "dolib.a" : allAre(/\.so\b/) ? "dolib.so" : undefined;
  const { text, isSame } = SUCCESSORS.get(name) ?? { text: name === "dolib" ? installer : undefined, isSame: false };
  return offerSuccessor(nameSpan, text, isSame);
}

function* retiredCommands(analysis: Analysis, state: "deprecated" | "banned"): Iterable<Finding> {
  const { eapi, syntax } = analysis;
  if (!eapi) return;
  for (const call of syntax.commands) {
    const command = findCommand(call.name ?? "");
    if (!command || availabilityIn(eapi, command.lifetime) !== state) continue;
    if (isRedefined(analysis, command.name)) continue;
    const advice = command.replacement ? ` Use ${command.replacement}.` : "";
    const message = `\`${command.name}\` is ${state === "banned" ? `banned in EAPI ${eapi.name}` : state}.${advice}`;
    yield { span: call.nameSpan, message, fixes: () => successorFixes(call) };
  }
}

function* bannedCommands(analysis: Analysis): Iterable<Finding> {
  const { eapi, syntax } = analysis;
  yield* retiredCommands(analysis, "banned");
  for (const { name, nameSpan } of callsOfAny(syntax, ACCOUNT_TOOLS)) {
    const message = `An ebuild may not change accounts with \`${name}\`. Depend on an \`acct-user\` or \`acct-group\` package.`;
    yield { span: nameSpan, message };
  }
  if (!eapi?.bdepend) return;
  for (const { args } of callsOfAny(syntax, ["has_version", "best_version"])) {
    const span = args.find((arg) => arg.text === "--host-root");
    if (!span) continue;
    const fixes = () => offerSuccessor(span, "-b", true);
    yield { span, message: `\`--host-root\` is banned in EAPI ${eapi.name}. Use \`-b\`.`, fixes };
  }
}

export const bannedCommandRules: readonly Rule[] = [
  {
    code: "BannedEapiCommand",
    severity: "error",
    checks,
    help:
      "The ebuild calls a command that is banned in its EAPI, so the build will die there. The rule also reports " +
      "tools such as `useradd`, which change the system's accounts without the package manager's knowledge.",
    fixHelp: "Replaces `useq`, `hasq`, `assert`, `einstall`, `dolib` and `--host-root` with their successors.",
    example: {
      wrong: "src_install() {\n\tdohtml manual.html\n}",
      right: "src_install() {\n\tdocinto html\n\tdodoc manual.html\n}",
    },
    reference: pmsLink("banned-commands"),
    ebuild: bannedCommands,
  },
  {
    code: "DeprecatedEapiCommand",
    severity: "warning",
    checks,
    tag: "deprecated",
    help:
      "The ebuild calls a command that still works in its EAPI, but is banned in a later one. The message names the " +
      "command to use instead.",
    fixHelp: "Replaces `useq` and `hasq` with `use` and `has`.",
    example: {
      wrong: 'EAPI=7\nIUSE="doc"\n\nsrc_install() {\n\tuseq doc && dodoc manual.pdf\n}',
      right: 'EAPI=7\nIUSE="doc"\n\nsrc_install() {\n\tuse doc && dodoc manual.pdf\n}',
    },
    reference: pmsLink("banned-commands"),
    ebuild: (analysis) => retiredCommands(analysis, "deprecated"),
  },
  {
    code: "BannedPhaseCall",
    severity: "error",
    checks,
    help:
      "The ebuild calls a phase function directly, which only the package manager may do. Put code that two phases " +
      "share in a function of its own. To run the behaviour that your phase overrides, call `default` or the " +
      "eclass's function, such as `cmake_src_install`.",
    example: { wrong: "src_test() {\n\tsrc_compile\n\temake check\n}", right: "src_test() {\n\temake all check\n}" },
    reference: devmanualLink("ebuild-writing/functions"),
    ebuild: ({ syntax, eapi }) =>
      callsOfAny(syntax, eapi?.phases ?? []).map(({ name, nameSpan, inFunction }) => ({
        span: nameSpan,
        message:
          inFunction?.name === name
            ? `\`${name}\` calls itself. Call \`default\` or the eclass's own function.`
            : `Only the package manager may call \`${name}\`. Move the shared code to a function of its own.`,
      })),
  },
];
