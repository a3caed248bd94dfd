import type { Analysis } from "../../analysis/model";
import type { Atom } from "../../pms/atom";
import { matchesAtom } from "../../pms/atom-matching";
import { devmanualLink, pmsLink, policyLink } from "../../pms/reference-links";
import type { Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { dependenciesOf, findingOn, replaceWith, specOf, whereVerbatim, wholeValue, type Dependency } from "./values";
import { insertAt } from "../../changes/edits";

const checks = ["DependencyCheck"];

function blocksItself(analysis: Analysis, atom: Atom): boolean {
  const { identity } = analysis;
  if (!atom.blocker || atom.name !== identity?.name || atom.useDependencies.length > 0) return false;
  const slot = wholeValue(analysis, "SLOT")?.text.trim();
  return (slot !== undefined || atom.slot === undefined) && matchesAtom(atom, { ...identity, slot });
}

function misuseOfSlotOperator({ atom, groups, variable }: Dependency): string | undefined {
  if (atom.slotOperator !== "=") return undefined;
  if (groups.some(({ type }) => type === "any-of")) return "inside `|| ( ... )`";
  if (atom.blocker) return "on a blocker";
  return variable === "PDEPEND" ? "in PDEPEND" : undefined;
}

const badDependency: Rule = {
  code: "BadDependency",
  severity: "error",
  checks,
  help:
    "A dependency uses `:=` where it has no meaning, or the package blocks itself. The `:=` operator records the " +
    "slot that the package was built against, so it cannot be used inside `|| ( ... )`, on a blocker or in PDEPEND.",
  fixHelp: "Removes the operator.",
  example: { wrong: 'PDEPEND="dev-libs/libgadget:="', right: 'PDEPEND="dev-libs/libgadget"' },
  reference: pmsLink("slot-dependencies"),
  *ebuild(analysis) {
    for (const dependency of dependenciesOf(analysis)) {
      const { atom, value } = dependency;
      const place = misuseOfSlotOperator(dependency);
      if (place && atom.spans.slot) {
        const { end } = atom.spans.slot;
        const operator = { pos: end - (atom.slot === undefined ? 2 : 1), end };
        const fix = replaceWith("", false, "Remove the slot operator");
        yield findingOn(value, operator, `The \`=\` slot operator is not allowed ${place}. Remove it.`, fix);
      }
      if (blocksItself(analysis, atom)) {
        yield findingOn(
          value,
          atom,
          "This blocker matches the ebuild itself. Narrow it by version or slot, or remove it.",
        );
      }
    }
  },
};

const missingPackageRevision: Rule = {
  code: "MissingPackageRevision",
  severity: "warning",
  checks,
  help:
    "A dependency has `=`, `<=` or `>` and a version without a revision. That means exactly `-r0`, so a mere " +
    "revision bump of the dependency changes what matches. To include all revisions, write `~` in place of `=`, or " +
    "put `-r9999` after the version. If you do mean the first revision, write `-r0`.",
  fixHelp: "Changes the atom to match all revisions, or adds `-r0`.",
  example: { wrong: 'RDEPEND="=dev-libs/libgadget-2"', right: 'RDEPEND="~dev-libs/libgadget-2"' },
  reference: policyLink("dependencies", "pg0002"),
  *ebuild(analysis) {
    for (const { atom, value } of dependenciesOf(analysis)) {
      const { operator, version, spans } = atom;
      if (operator !== "=" && operator !== "<=" && operator !== ">") continue;
      if (!version || !spans.version || version.revision || atom.isVersionPrefix) continue;
      const [sign, { end }] = [{ pos: spans.package.pos - 1, end: spans.package.pos }, spans.version];
      const fixes = (): Fix[] => {
        const append = (revision: string) =>
          whereVerbatim(value, { pos: end - 1, end }, (last) =>
            offer(`Add \`${revision}\``, [insertAt(last.end, revision)]),
          );
        const tilde = whereVerbatim(value, sign, replaceWith("~", false, "Change `=` to `~`"));
        return [...(operator === "=" ? tilde : append("-r9999")), ...append("-r0")];
      };
      const wide = operator === "=" ? "`~` for `=`" : "`-r9999`";
      const message = `\`${operator}\` without a revision means \`${version.text}-r0\`. Write ${wide} to cover all revisions, or else \`-r0\`.`;
      yield { ...findingOn(value, { pos: atom.pos, end }, message), fixes };
    }
  },
};

const misplacedWeakBlocker: Rule = {
  code: "MisplacedWeakBlocker",
  severity: "warning",
  checks,
  needs: "evaluation",
  help:
    "A weak blocker, which has a single `!`, stands outside RDEPEND. It lets the blocked package stay installed " +
    "until after the merge, so it does not protect the build. Move it to RDEPEND, or write `!!` if the other " +
    "package really breaks the build.",
  fixHelp: "Makes the blocker strong.",
  example: { wrong: 'DEPEND="!dev-libs/libgizmo"', right: 'RDEPEND="!dev-libs/libgizmo"' },
  reference: devmanualLink("general-concepts/dependencies", "blockers"),
  *ebuild(analysis) {
    const weak = dependenciesOf(analysis).filter(({ atom }) => atom.blocker === "weak" && atom.slotOperator !== "=");
    if (weak.length === 0 || !specOf(analysis, "RDEPEND").isWhole) return;
    const placed = new Set(weak.map(({ variable, atom }) => `${variable} ${atom.text}`));
    for (const { atom, variable, value } of weak) {
      const isBacked =
        placed.has(`RDEPEND ${atom.text}`) || (variable === "IDEPEND" && placed.has(`DEPEND ${atom.text}`));
      if ((isBacked && variable !== "PDEPEND") || blocksItself(analysis, atom)) continue;
      const message = `A weak blocker has no effect in ${variable}. Move it to RDEPEND, or make it strong with \`!!\`.`;
      const canBeStrong = analysis.eapi?.strongBlockers && variable !== "PDEPEND";
      const fix = replaceWith(`!${atom.text}`, false, "Make the blocker strong");
      yield findingOn(value, atom, message, canBeStrong ? fix : undefined);
    }
  },
};

export const dependencyRules: readonly Rule[] = [badDependency, missingPackageRevision, misplacedWeakBlocker];
