import type { Analysis } from "../../analysis/model";
import type { Span } from "../../base/source-file";
import { matchesAtom } from "../../pms/atom-matching";
import { cpvOf, qualifiedNameOf } from "../../pms/identity";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import type { AtomEntry, EbuildFile } from "../../repository/catalog";
import { wordsOf } from "../../repository/line-files";
import type { Repository } from "../../repository/repository";
import { insertAt } from "../../changes/edits";
import type { Rule } from "../rule";
import { lacksFlag, mayProvide, providersOf, slotsOf, versionsFor } from "../../query/providers";
import { offer } from "../source/fixes";
import { changeTo } from "../suggestions";
import { successorsOf, successorText } from "./successors";
import { completeRepository, dependenciesOf, findingOn, listInCode, whereVerbatim, type Dependency } from "./values";

/** The entry of package.deprecated that covers all that the dependency may pull in. */
function deprecationOf({ workspace }: Analysis, repository: Repository, { atom }: Dependency): AtomEntry | undefined {
  const entries = atom.blocker ? undefined : repository.deprecatedPackages().get(qualifiedNameOf(atom));
  const covering = entries?.filter((entry) => entry.atom.slot === undefined || entry.atom.slot === atom.slot) ?? [];
  const unversioned = covering.find((entry) => !entry.atom.version);
  const { category, name, version } = atom;
  if (unversioned || !version || covering.length === 0) return unversioned;
  const providers = providersOf(workspace, repository, atom);
  const isCovered = providers.every((ebuild) => covering.some((entry) => matchesAtom(entry.atom, ebuild)));
  return isCovered ? covering.find((entry) => matchesAtom(entry.atom, { category, name, version })) : undefined;
}

/** The comment of an entry, without the line that says who wrote it. */
function reasonOf({ reason }: AtomEntry): string {
  const text = wordsOf(reason.replace(/^.*<\S+@\S+>.*\n?/, "")).join(" ");
  return text === "" ? "Use its successor." : `The reason given: ${text}`;
}

/** The atom up to its USE dependencies. */
export function withoutFlags({ pos, text }: Dependency["atom"]): Span {
  return { pos, end: pos + (text.includes("[") ? text.indexOf("[") : text.length) };
}

const deprecatedDep: Rule = {
  code: "DeprecatedDep",
  severity: "warning",
  checks: ["DependencyCheck"],
  tag: "deprecated",
  help:
    "The ebuild depends on a package that is listed in `profiles/package.deprecated` and is going to be removed. " +
    "The comment above its entry usually says what replaces it.",
  fixHelp: "Uses the package that the comment recommends.",
  example: {
    given: { "profiles/package.deprecated": "# Use dev-libs/libgadget.\ndev-libs/libgizmo" },
    wrong: 'RDEPEND="dev-libs/libgizmo"',
    right: 'RDEPEND="dev-libs/libgadget"',
  },
  reference: devmanualLink("ebuild-maintenance/removal"),
  *ebuild(analysis) {
    const { repository } = analysis;
    for (const dependency of dependenciesOf(analysis)) {
      const entry = repository && deprecationOf(analysis, repository, dependency);
      if (!entry) continue;
      const { value, atom } = dependency;
      const finding = findingOn(value, atom.spans.package, `\`${entry.atom.text}\` is deprecated.`);
      const related = [{ message: "Deprecated here", path: entry.path, span: entry.span }];
      const fixes = () =>
        whereVerbatim(value, withoutFlags(atom), (span) =>
          successorsOf(repository, entry).flatMap((next) => changeTo(span, successorText(atom, next))),
        );
      yield { ...finding, message: `${finding.message} ${reasonOf(entry)}`, related, fixes };
    }
  },
};

const missingUseDepDefault: Rule = {
  code: "MissingUseDepDefault",
  severity: "warning",
  checks: ["DependencyCheck"],
  help:
    "A dependency asks for a USE flag that some of the matching versions do not have, so those versions can never " +
    "satisfy it. Write `[flag(+)]` if they should count as having the flag on, or `[flag(-)]` if they should count " +
    "as having it off. You can also raise the minimum version.",
  fixHelp: "Adds `(+)` or `(-)`.",
  example: {
    given: { "dev-libs/cog/cog-1.ebuild": 'IUSE="doc"', "dev-libs/cog/cog-2.ebuild": 'IUSE="doc ssl"' },
    wrong: 'RDEPEND="dev-libs/cog[ssl]"',
    right: 'RDEPEND="dev-libs/cog[ssl(-)]"',
  },
  reference: policyLink("dependencies", "pg0021"),
  *ebuild(analysis) {
    const { workspace, eapi } = analysis;
    const repository = completeRepository(analysis);
    if (!repository || !eapi?.useDependencyDefaults) return;
    for (const { atom, value } of dependenciesOf(analysis)) {
      const strict = atom.useDependencies.filter(
        (use) => !use.default && !repository.implicitUse().flags.has(use.flag),
      );
      if (strict.length === 0) continue;
      const versions = versionsFor(repository, atom);
      const isProvider = (ebuild: EbuildFile) => mayProvide(workspace, atom, ebuild);
      for (const { flag, flagSpan } of strict) {
        const lacking = versions.filter((ebuild) => lacksFlag(workspace, ebuild, flag) && isProvider(ebuild));
        const newest = lacking.at(-1);
        if (!newest) continue;
        const subject =
          lacking.length === versions.filter(isProvider).length
            ? `No matching \`${qualifiedNameOf(atom)}\` has the`
            : `\`${cpvOf(newest)}\` has no`;
        const message = `${subject} flag \`${flag}\`. Correct it, or write \`${flag}(+)\` or \`${flag}(-)\`.`;
        yield findingOn(value, flagSpan, message, ({ end }) =>
          Object.entries({ "+": "on", "-": "off" }).flatMap(([sign, state]) =>
            offer(`Count a missing \`${flag}\` as ${state}`, [insertAt(end, `(${sign})`)]),
          ),
        );
      }
    }
  },
};

const missingSlotDep: Rule = {
  code: "MissingSlotDep",
  severity: "warning",
  checks: ["MissingSlotDepCheck"],
  help:
    "A dependency that is in both DEPEND and RDEPEND matches several slots of a package in this repository, and " +
    "does not say which it needs. Name the slot, or write `:=` for the slot that the package was built against, or " +
    "`:*` if any slot will do.",
  fixHelp: "Adds a slot or an operator.",
  example: {
    given: { "dev-libs/cog/cog-1.ebuild": 'SLOT="1"', "dev-libs/cog/cog-2.ebuild": 'SLOT="2"' },
    wrong: 'DEPEND="dev-libs/cog"\nRDEPEND="${DEPEND}"',
    right: 'DEPEND="dev-libs/cog:="\nRDEPEND="${DEPEND}"',
  },
  reference: policyLink("dependencies", "pg0011"),
  *ebuild(analysis) {
    const { workspace, repository, eapi } = analysis;
    if (!repository || !eapi?.slotOperators) return;
    const unslotted = dependenciesOf(analysis).filter(({ atom }) => !atom.blocker && !atom.spans.slot);
    const built = new Set(unslotted.filter(({ variable }) => variable === "DEPEND").map(({ atom }) => atom.text));
    for (const { atom, variable, value } of unslotted) {
      const versions = variable === "RDEPEND" && built.has(atom.text) ? versionsFor(repository.own, atom) : [];
      if (versions.length < 2) continue;
      const slots = slotsOf(workspace, versions);
      if (slots.size < 2) continue;
      const message = `This matches the slots ${listInCode(slots)}. Name one, or write \`:=\` or \`:*\`.`;
      yield findingOn(value, withoutFlags(atom), message, ({ end }) =>
        ["=", ...slots, "*"].flatMap((slot) => offer(`Add \`:${slot}\``, [insertAt(end, `:${slot}`)])),
      );
    }
  },
};

export const dependencyTargetRules: readonly Rule[] = [deprecatedDep, missingUseDepDefault, missingSlotDep];
