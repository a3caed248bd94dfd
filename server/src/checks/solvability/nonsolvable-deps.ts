import { memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { DEPENDENCY_VARIABLES } from "../../pms/dependency-spec";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import type { Obstacle } from "../../query/solvability/atoms";
import { unmetDependenciesOf, whereUnmet, type UnmetDependency } from "../../query/solvability/dependencies";
import { NONE, unionOf, type TargetSet } from "../../query/solvability/targets";
import { withoutFlags } from "../evaluated/dependency-targets";
import { declaredFlagsOf, findingOn, listInCode, specOf } from "../evaluated/values";
import type { Finding, Fix, Rule } from "../rule";
import { flagMaskFix, keywordFix } from "./fixes";
import { isReportedUnder, subjectOf, type Status, type Subject } from "./subject";
import { keywordsIn, profilesIn, STATUS_NAMES } from "./wording";

/** One written atom may come out many times: in DEPEND and RDEPEND, or once for each Python. */
const faultsOf = memoize(({ analysis, solver, version, visible }: Subject) => {
  const unmet = DEPENDENCY_VARIABLES.flatMap((variable) => {
    const { nodes, value, isWhole } = specOf(analysis, variable);
    // An unknown word may open a condition or a `||` around the known ones.
    return (isWhole ? unmetDependenciesOf(solver, version, nodes, visible) : []).map((dependency) => {
      const { atom } = dependency;
      const part = withoutFlags(atom);
      return { ...dependency, value, part, text: atom.text.slice(0, part.end - part.pos) };
    });
  });
  return [...groupBy(unmet, ({ value, part, text }) => `${value.originOf(part).span?.pos} ${text}`).values()];
});

interface Cause {
  readonly kind: Obstacle["kind"];
  readonly flag: string;
  readonly keywords: string;
}

/** The causes differ only in their flags. */
function clauseOn(causes: readonly [Cause, ...Cause[]]): string {
  const [{ kind, keywords }] = causes;
  const flags = causes.map(({ flag }) => flag);
  const names = `${flags.length > 1 ? "the flags" : "the flag"} ${listInCode(flags)}`;
  return {
    "no version": `matches no ebuild, and is needed on ${keywords}`,
    "no keyword": `has no ${keywords}`,
    masked: `is masked on ${keywords}`,
    "flag masked": `has ${names} masked on ${keywords}`,
    "flag forced": `has ${names} forced on ${keywords}`,
    "flag absent": `lacks ${names} on ${keywords}`,
    "flags together": `has no one version that allows all of its flags on ${keywords}`,
  }[kind];
}

function causesOf({ solver }: Subject, obstacles: readonly Obstacle[]): string {
  const flagOf = (obstacle: Obstacle) => ("use" in obstacle ? obstacle.use.flag : "");
  const causes = Array.from(groupBy(obstacles, (each) => `${each.kind} ${flagOf(each)}`).values(), (same) => {
    const keywords = keywordsIn(solver.targets, unionOf(same.map(({ where }) => where))).join(" ");
    return { kind: same[0].kind, flag: flagOf(same[0]), keywords };
  });
  const alike = groupBy(causes, ({ kind, keywords }) => `${kind} ${keywords}`).values();
  return Array.from(alike, clauseOn).join(", and ");
}

/** For each of the ebuild's flags, the targets on which masking it would end the fault. Undefined if some would stay. */
function flagsToMask(subject: Subject, unmet: readonly UnmetDependency[]): Map<string, TargetSet> | undefined {
  const flags = new Map<string, TargetSet>();
  for (const { conditions, obstacles } of unmet) {
    const around = conditions.filter(({ isNegated }) => !isNegated).map(({ flag }) => flag);
    for (const obstacle of obstacles) {
      const use = "use" in obstacle && obstacle.kind !== "flag forced" ? obstacle.use : undefined;
      const passedOn = use && use.suffix !== "" && use.prefix === "" ? [use.flag] : [];
      const flag = [...around, ...passedOn].findLast((each) => declaredFlagsOf(subject.analysis)?.has(each));
      if (flag === undefined) return undefined;
      flags.set(flag, (flags.get(flag) ?? NONE) | obstacle.where);
    }
  }
  return flags;
}

function* findings(subject: Subject, status: Status): Generator<Finding> {
  for (const same of faultsOf(subject)) {
    const [first] = same;
    const where = unionOf(same.map(whereUnmet));
    if (!isReportedUnder(subject, status, where)) continue;
    const causes = causesOf(
      subject,
      same.flatMap(({ obstacles }) => obstacles),
    );
    const choices = same.every(({ isChoice }) => isChoice) ? ", and no other choice of its `||` is left" : "";
    const message = `\`${first.text}\` ${causes}${choices}. This breaks ${profilesIn(subject.solver.targets, where)}.`;
    const fixes = (): Fix[] => {
      const flags = flagsToMask(subject, same);
      const reason = `Needs ${qualifiedNameOf(first.atom)}, which cannot be installed.`;
      return [...keywordFix(subject, where), ...(flags ? flagMaskFix(subject, flags, reason) : [])];
    };
    yield { ...findingOn(first.value, first.part, message), fixes };
  }
}

function nonsolvableDeps(code: string, status: Status): Rule {
  return {
    code,
    severity: "error",
    checks: ["VisibilityCheck"],
    needs: "profiles",
    yieldsTo: "NonexistentDeps",
    isOptional: status === "exp",
    help:
      `The ebuild is available on ${STATUS_NAMES[status]}, but one of its dependencies cannot be installed there. ` +
      "The dependency lacks the keyword, is masked, or cannot have the USE flags that the ebuild asks for. Keyword " +
      "the dependency first, drop the ebuild's keyword, or mask the flag that pulls the dependency in.",
    fixHelp: "Drops the keywords, or masks the flag for those profiles.",
    example: {
      given: {
        "../gentoo/profiles/profiles.desc": `amd64 default/amd64 stable\narm64 default/arm64 ${status}`,
        "dev-libs/cog/cog-1.ebuild": 'KEYWORDS="~amd64"',
      },
      wrong: 'KEYWORDS="~amd64 ~arm64"\nRDEPEND="dev-libs/cog"',
      right: 'KEYWORDS="~amd64"\nRDEPEND="dev-libs/cog"',
    },
    reference: devmanualLink("keywording/concepts", "equal-visibility-requirement"),
    ebuild(analysis) {
      const subject = subjectOf(analysis, status);
      return subject ? findings(subject, status) : [];
    },
  };
}

export const nonsolvableDepsRules: readonly Rule[] = [
  nonsolvableDeps("NonsolvableDepsInStable", "stable"),
  nonsolvableDeps("NonsolvableDepsInDev", "dev"),
  nonsolvableDeps("NonsolvableDepsInExp", "exp"),
];
