import type { Analysis } from "../../analysis/model";
import { existsIn } from "../../pms/eapi";
import { phaseOfHook } from "../../pms/phases";
import { devmanualLink } from "../../pms/reference-links";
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
  "A function or a variable has a name that is reserved for the package manager, which may overwrite it or drop it " +
  "between phases. Reserved names start with `__`, `abort`, `dyn` or `prep`, or contain `ebuild`, `hook`, `paludis` " +
  "or `portage`, in upper or lower case.";

export const reservedNameRules: readonly Rule[] = [
  {
    code: "EbuildReservedName",
    severity: "warning",
    checks: ["EbuildReservedCheck"],
    help: `${help} Hooks such as \`post_src_install\` are reserved for users, except in Funtoo.`,
    example: {
      wrong: "prepare_icons() {\n\trm -r icons/old || die\n}",
      right: "widget_prune_icons() {\n\trm -r icons/old || die\n}",
    },
    reference: devmanualLink("ebuild-writing/variables", "variables-reserved-for-the-package-manager"),
    ebuild: (analysis) => [...reservedNames(analysis), ...phaseHooks(analysis)],
  },
  {
    code: "EclassReservedName",
    severity: "warning",
    checks: ["EclassReservedCheck"],
    help,
    example: {
      path: "eclass/gadget.eclass",
      wrong: 'gadget_hook() {\n\teinfo "Updating the gadgets"\n}',
      right: 'gadget_update() {\n\teinfo "Updating the gadgets"\n}',
    },
    reference: devmanualLink("ebuild-writing/variables", "variables-reserved-for-the-package-manager"),
    eclass: reservedNames,
  },
  {
    code: "EbuildSemiReservedName",
    severity: "warning",
    checks: ["EbuildReservedCheck"],
    help:
      "The name of a global variable is a single capital letter, or one letter followed by `DEPEND`. A future EAPI " +
      "may give such a name a meaning, as happened with `BDEPEND` and `IDEPEND`, so choose a longer one. `CDEPEND` " +
      "is allowed.",
    example: {
      wrong: 'TDEPEND="dev-libs/libgadget"\nRDEPEND="${TDEPEND}"',
      right: 'COMMON_DEPEND="dev-libs/libgadget"\nRDEPEND="${COMMON_DEPEND}"',
    },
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
