import { outlineOf } from "../../../analysis/eclass-outline";
import type { Analysis, Inherit } from "../../../analysis/model";
import { lazy, memoize } from "../../../base/lazy";
import { applyEdits, encloses } from "../../../base/source-file";
import { devmanualLink } from "../../../pms/reference-links";
import type { Eclass } from "../../../repository/eclass";
import type { VariableAssignment } from "../../../shell/syntax-model";
import { replace } from "../../../changes/edits";
import { removeInherit } from "../../edits/inherit";
import { listInCode } from "../../evaluated/values";
import type { Finding, Fix, Rule } from "../../rule";
import { offer } from "../fixes";
import { isBuiltinCommand } from "../queries";
import { namesOf, withInherited, withProvided } from "./offerings";

const DESCRIPTIVE_VARIABLES = ["DESCRIPTION", "HOMEPAGE", "SRC_URI", "LICENSE", "SLOT", "KEYWORDS"];

function exportPhases({ workspace }: Analysis, eclasses: readonly Eclass[]): boolean {
  return eclasses.some((eclass) => outlineOf(workspace, eclass).exportsPhases);
}

/** Inheriting it does the job, with no call. Dependencies do not count: an eclass adds those for its functions. */
const worksByItself = memoize((eclass: Eclass): boolean => {
  const hasFunctions = [...eclass.docs.functions.values()].some(({ isInternal }) => !isInternal);
  const isEffect = ({ name, kind, inFunction }: VariableAssignment) =>
    kind !== "local" &&
    !name.startsWith("_") &&
    (!hasFunctions || DESCRIPTIVE_VARIABLES.includes(name) || (kind === "export" && !inFunction));
  return eclass.syntax.assignments.some(isEffect);
});

/** An ebuild with no code, such as a virtual, may want nothing but the eclass's flags. */
function isThereForFlags({ syntax }: Analysis, eclass: Eclass): boolean {
  return syntax.functions.length === 0 && eclass.syntax.assignmentsOf("IUSE").length > 0;
}

/** The words that it gives to `declare`, and those that it looks for with `has`. */
const questionsOf = memoize(({ syntax }: Eclass) => ({
  declared: syntax.callsOf("declare").flatMap(({ args }) => args.map(({ value }) => value)),
  sought: syntax.callsOf("has").map(({ args }) => args[0]?.text),
}));

/** Another eclass looks for this one, and does more if it is there. */
function isLookedFor({ evaluation }: Analysis, eclass: Eclass): boolean {
  return evaluation.eclasses
    .filter((other) => other !== eclass)
    .map(questionsOf)
    .some(({ declared, sought }) => sought.includes(eclass.name) || declared.some((name) => namesOf(eclass).has(name)));
}

function removal({ syntax }: Analysis, { name, span }: Inherit, isSafe = false): Fix[] {
  const isVerbatim = syntax.text.slice(span.pos, span.end) === name;
  return offer(`Remove \`${name}\``, isVerbatim ? removeInherit(syntax, span) : [], isSafe);
}

/** Names may be passed to other commands or sit in strings, so any word outside comments and inherits counts. */
function wordsOf({ syntax }: Analysis): Set<string> {
  const skipped = [...syntax.comments, ...syntax.callsOf("inherit").map(({ node }) => node)];
  const code = applyEdits(
    syntax.text,
    skipped.map((span) => replace(span, " ")),
  );
  return new Set([...(code.match(/[\w.+/-]+/g) ?? []), ...(code.match(/\b[A-Z_]\w+/g) ?? [])]);
}

function* unusedInherits(analysis: Analysis): Iterable<Finding> {
  const { syntax, evaluation } = analysis;
  const words = lazy(() => wordsOf(analysis));
  const isCalled = (eclass: Eclass) =>
    syntax.commands.some(({ name = "" }) => namesOf(eclass).has(name) && !isBuiltinCommand(analysis, name));
  const isNamed = (eclass: Eclass) =>
    [...namesOf(eclass)].some((name) => words().has(name) && !isBuiltinCommand(analysis, name));
  for (const inherit of evaluation.inherits) {
    const { name, span, eclass } = inherit;
    if (!eclass?.docs.header || exportPhases(analysis, [eclass])) continue;
    if (isCalled(eclass) || isNamed(eclass) || worksByItself(eclass)) continue;
    const below = withInherited(analysis, [name]).filter(
      (other) => other !== eclass && evaluation.eclasses.includes(other),
    );
    if (exportPhases(analysis, below) || isLookedFor(analysis, eclass) || isThereForFlags(analysis, eclass)) continue;
    const available = withProvided(
      analysis,
      evaluation.inherits.flatMap((other) => (other.name === name ? [] : other.name)),
    );
    const needed = below.filter((other) => !available.includes(other) && isNamed(other)).map((other) => other.name);
    if (needed.length === 0) {
      yield { span, message: `Nothing of \`${name}\` is used. Remove it.`, fixes: () => removal(analysis, inherit) };
    } else if (analysis.repository?.dialect.hasProvidesTag !== false) {
      const message = `Nothing of \`${name}\` itself is used. Inherit ${listInCode(needed)} instead.`;
      yield {
        span,
        message,
        fixes: () => offer(`Inherit ${listInCode(needed)} instead`, [replace(span, needed.join(" "))]),
      };
    }
  }
}

/** When a condition is unknown, the inherits of both its branches are listed. */
function certainInherits({ syntax, evaluation }: Analysis): readonly Inherit[] {
  if (evaluation.metadata.INHERIT.isKnown) return evaluation.inherits;
  const calls = syntax.callsOf("inherit").filter(({ isConditional }) => !isConditional);
  return evaluation.inherits.filter(({ span }) => calls.some(({ node }) => encloses(node, span)));
}

function* repeatedInherits(analysis: Analysis): Iterable<Finding> {
  const inherits = certainInherits(analysis);
  for (const inherit of inherits) {
    const { name, span, eclass } = inherit;
    const first = inherits.find((other) => other.name === name);
    if (!first || first.span.pos === span.pos) continue;
    // Under a condition, the other one may be missing in another version. A second run can change which phases win.
    const isSafe = () =>
      !!eclass &&
      !exportPhases(analysis, withInherited(analysis, [name])) &&
      !analysis.syntax.callsOf("inherit").some((call) => call.isConditional);
    yield {
      span,
      message: `\`${name}\` is inherited already. Remove one.`,
      related: [{ span: first.span, message: "The first inherit." }],
      fixes: () => removal(analysis, inherit, isSafe()),
    };
  }
}

function* providedInherits(analysis: Analysis): Iterable<Finding> {
  const inherits = certainInherits(analysis);
  for (const { name } of inherits.length > 1 ? inherits : []) {
    const provided = withProvided(analysis, [name]).slice(1);
    for (const inherit of inherits.filter(({ eclass }) => eclass && provided.includes(eclass))) {
      const message = `\`${inherit.name}\` comes with \`${name}\`. Remove it.`;
      yield { span: inherit.span, message, fixes: () => removal(analysis, inherit) };
    }
  }
}

export const spareInheritRules: readonly Rule[] = [
  {
    code: "UnusedInherits",
    severity: "warning",
    checks: ["InheritsCheck"],
    tag: "unnecessary",
    needs: "evaluation",
    help:
      "The ebuild inherits an eclass without using any of its functions or variables, and the eclass contributes no " +
      "phase and no metadata. Remove it, because it makes the ebuild slower to read and may add dependencies.",
    fixHelp: "Removes the inherit, or replaces it with the eclasses that are really used.",
    example: { wrong: "inherit cmake toolchain-funcs", right: "inherit cmake" },
    reference: devmanualLink("ebuild-writing/common-mistakes", "unused-flags-and-eclass-inherits"),
    ebuild: unusedInherits,
  },
  {
    code: "DuplicateEclassInherit",
    severity: "info",
    checks: ["EclassUsageCheck"],
    tag: "unnecessary",
    help: "The ebuild inherits the same eclass twice. Once is enough.",
    fixHelp: "Removes the second inherit.",
    example: { wrong: "inherit cmake xdg cmake", right: "inherit cmake xdg" },
    reference: devmanualLink("ebuild-writing/using-eclasses", "the-inherit-function"),
    ebuild: repeatedInherits,
  },
  {
    code: "ProvidedEclassInherit",
    severity: "info",
    checks: ["EclassUsageCheck"],
    tag: "unnecessary",
    help:
      "The ebuild inherits an eclass that another of its eclasses names in `@PROVIDES`. That tag is a promise to " +
      "inherit it, so the ebuild does not need to.",
    fixHelp: "Removes the inherit.",
    example: {
      given: { "eclass/gadget.eclass": "# @ECLASS: gadget.eclass\n# @PROVIDES: cmake\ninherit cmake" },
      wrong: "inherit cmake gadget",
      right: "inherit gadget",
    },
    reference: devmanualLink("eclass-writing", "basic-eclass-format"),
    ebuild: providedInherits,
  },
];
