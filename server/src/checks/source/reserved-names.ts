import type { Analysis } from "../../analysis/model";
import { existsIn } from "../../pms/eapi";
import { phaseOfHook } from "../../pms/phases";
import { findVariable } from "../../pms/variables";
import type { Finding, Rule } from "../rule";
import { isGlobalValue } from "./queries";

/** `REBUILD` is let through: "ebuild" counts only at the start of a word. */
const RESERVED = /^(?<start>__|abort|dyn|prep)|(?<part>hook|paludis|portage|(?<![a-z])ebuild)/i;

/** Portage's own, but harmless under a package manager that ignores them. */
const TOLERATED = ["EBUILD_DEATH_HOOKS", "EBUILD_SUCCESS_HOOKS", "PORTAGE_QUIET", "PORTAGE_ACTUAL_DISTDIR"];

function* reservedNames({ syntax }: Analysis): Iterable<Finding> {
  const seen = new Set(TOLERATED);
  const reads = syntax.references.filter(({ name }) => name !== "EBUILD_PHASE" && name !== "EBUILD_PHASE_FUNC");
  for (const mentions of [syntax.functions, syntax.assignments, reads]) {
    for (const { name, nameSpan } of mentions) {
      const { start, part } = RESERVED.exec(name)?.groups ?? {};
      if (!(start ?? part) || seen.has(name)) continue;
      seen.add(name);
      const reason = start ? `start with \`${start}\`` : `contain \`${part}\``;
      const advice = mentions === reads ? `Do not rely on \`${name}\`.` : `Give \`${name}\` another name.`;
      yield { span: nameSpan, message: `Names that ${reason} are reserved for the package manager. ${advice}` };
    }
  }
}

function* phaseHooks({ syntax, repository }: Analysis): Iterable<Finding> {
  const allowed = repository?.dialect.phaseHookPrefixes ?? [];
  for (const { name, nameSpan } of syntax.functions) {
    const phase = phaseOfHook(name);
    if (!phase || allowed.some((prefix) => name.startsWith(prefix))) continue;
    yield {
      span: nameSpan,
      message: `\`${name}\` is a hook for the user's bashrc. Put this code in \`${phase.name}\`.`,
    };
  }
}

const help =
  "Names that start with `__`, `abort`, `dyn` or `prep`, or contain `ebuild`, `hook`, `paludis` or `portage`, in any case, are reserved for the package manager. It may overwrite them or drop them between phases.";

export const reservedNameRules: readonly Rule[] = [
  {
    code: "EbuildReservedName",
    severity: "warning",
    checks: ["EbuildReservedCheck"],
    help: `${help} Hooks such as \`post_src_install\` are the user's, except in Funtoo.`,
    ebuild: (analysis) => [...reservedNames(analysis), ...phaseHooks(analysis)],
  },
  { code: "EclassReservedName", severity: "warning", checks: ["EclassReservedCheck"], help, eclass: reservedNames },
  {
    code: "EbuildSemiReservedName",
    severity: "warning",
    checks: ["EbuildReservedCheck"],
    help: "A global variable is named with one capital letter, or one letter and `DEPEND`. New EAPIs take such names, as they took `BDEPEND` and `IDEPEND`. `CDEPEND` is allowed.",
    *ebuild({ syntax, eapi }) {
      for (const assignment of syntax.assignments) {
        const { name, nameSpan } = assignment;
        if (!eapi || !/^[A-Z](DEPEND)?$/.test(name) || name === "CDEPEND" || !isGlobalValue(assignment)) continue;
        const lifetime = findVariable(name)?.lifetime;
        if (lifetime && existsIn(eapi, lifetime)) continue;
        const message = lifetime?.since
          ? `\`${name}\` means nothing before EAPI ${lifetime.since}. Raise the EAPI, or use another variable.`
          : `A later EAPI may give \`${name}\` a meaning. Use a longer name.`;
        yield { span: nameSpan, message };
      }
    },
  },
];
