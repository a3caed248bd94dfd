import type { Analysis } from "../../analysis/model";
import { parseQuery } from "../../pms/atom";
import { matchesAtom } from "../../pms/atom-matching";
import { isGroup, type SpecNode } from "../../pms/dependency-tree";
import { cpvOf } from "../../pms/identity";
import { devmanualLink, policyLink, pythonGuideLink } from "../../pms/reference-links";
import {
  declaredFlagsOf,
  findingOn,
  listInCode,
  placeOfVariable,
  removal,
  slotNameOf,
  specOf,
  wholeValue,
} from "../evaluated/values";
import type { Finding } from "../rule";
import { hasEclass } from "../source/queries";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";
import { REVISION_BUMP_HELP, revisionBumps } from "./revision-bump";
import { updatesOf } from "./updates";

const MAX_NAMED_DEPENDENCIES = 3;
const TARGET_FLAG = /^[a-z]+_(targets|single_target)_/;

const NEEDS_REVISION = {
  ...OF_PACKAGE_COMMITS,
  severity: "warning",
  fixHelp: REVISION_BUMP_HELP,
} as const;

/** A live ebuild is built anew anyway, so it needs no revision. */
function editedReleases({ modified }: PackageChange): PackageChange["modified"] {
  return modified.filter(({ edited }) => wholeValue(edited, "PROPERTIES")?.words.every(({ text }) => text !== "live"));
}

function needsRevision(old: Analysis, edited: Analysis, variable: string, change: string): Finding {
  return {
    path: edited.source.path,
    span: placeOfVariable(edited, variable),
    message: `${change} Those who have this version installed get that only with a new revision.`,
    fixes: () => revisionBumps(old, edited),
  };
}

/** The targets that came or went, as with PYTHON_COMPAT. A change of flags has the package rebuilt without a revision. */
function changedTargets(old: Analysis, edited: Analysis): string[] {
  const [was = [], is = []] = [old, edited].map((analysis) => [...(declaredFlagsOf(analysis) ?? [])]);
  return [...was, ...is].filter((flag) => TARGET_FLAG.test(flag) && was.includes(flag) !== is.includes(flag));
}

/** Each dependency with its conditions, so that order, repeats, grouping and the `ignored` flags make no difference. */
function requirementsOf(nodes: readonly SpecNode[], ignored: readonly string[]): string[] {
  const requirements = nodes.flatMap((node): string | string[] => {
    if (!isGroup(node)) {
      const [atom = "", written = ""] = node.text.split(/[[\]]/);
      const flags = written.split(",").filter((flag) => !ignored.includes(flag.replace(/^[!-]|[(?=].*/g, "")));
      return flags.some(Boolean) ? `${atom}[${flags.sort().join()}]` : atom;
    }
    const { condition, children, type } = node;
    if (condition) {
      const test = `${condition.isNegated ? "!" : ""}${condition.flag}?`;
      const own = ignored.includes(condition.flag) ? [] : requirementsOf(children, ignored);
      return own.map((requirement) => `${test} ( ${requirement} )`);
    }
    if (type !== "any-of") return requirementsOf(children, ignored);
    const choices = children.map((child) => requirementsOf([child], ignored));
    return `|| ( ${choices.map((all) => (all.length === 1 ? all[0] : `( ${all.join(" ")} )`)).join(" ")} )`;
  });
  return [...new Set(requirements)].sort();
}

function phraseOf(verb: string, requirements: readonly string[], others: readonly string[]): string[] {
  const own = requirements.filter((requirement) => !others.includes(requirement));
  if (own.length === 0) return [];
  return [`${verb} ${own.length > MAX_NAMED_DEPENDENCIES ? `${own.length} dependencies` : listInCode(own)}`];
}

const rdependChange: HistoryRule = {
  ...NEEDS_REVISION,
  code: "RdependChange",
  help:
    "The RDEPEND of an existing ebuild was changed without a revision bump. The package manager uses the " +
    "dependencies that it recorded when the package was installed, so current users will not get the change. Make " +
    "it in a new revision. Changes of order or layout are not reported, nor are those that only follow from the " +
    "targets in `PYTHON_COMPAT` or a similar variable.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": 'RDEPEND="dev-libs/libgizmo"' },
    wrong: { "app-misc/widget/widget-1.0.ebuild": 'RDEPEND="dev-libs/libgadget"' },
    right: { "app-misc/widget/widget-1.0-r1.ebuild": 'RDEPEND="dev-libs/libgadget"' },
  },
  reference: policyLink("dependencies", "pg0003"),
  *change(change) {
    for (const { old, edited } of editedReleases(change)) {
      const specs = [specOf(old, "RDEPEND"), specOf(edited, "RDEPEND")];
      if (!specs.every(({ isWhole }) => isWhole)) continue;
      const [was = [], is = []] = specs.map(({ nodes }) => requirementsOf(nodes, changedTargets(old, edited)));
      const phrases = [...phraseOf("gained", is, was), ...phraseOf("lost", was, is)];
      if (phrases.length > 0) yield needsRevision(old, edited, "RDEPEND", `RDEPEND ${phrases.join(", and ")}.`);
    }
  },
};

const eapiChangeWithoutRevbump: HistoryRule = {
  ...NEEDS_REVISION,
  code: "EAPIChangeWithoutRevbump",
  help:
    "The EAPI of an existing ebuild was changed without a revision bump. A new EAPI can change what is installed, " +
    "so make the change in a new revision.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": "EAPI=7" },
    wrong: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
    right: { "app-misc/widget/widget-1.0-r1.ebuild": "EAPI=8" },
  },
  reference: devmanualLink("general-concepts/ebuild-revisions"),
  *change(change) {
    for (const { old, edited } of editedReleases(change)) {
      if (!old.eapi || !edited.eapi || old.eapi === edited.eapi) continue;
      yield needsRevision(old, edited, "EAPI", `The EAPI changed from ${old.eapi.name} to ${edited.eapi.name}.`);
    }
  },
};

const pythonPep517WithoutRevbump: HistoryRule = {
  ...NEEDS_REVISION,
  code: "PythonPEP517WithoutRevbump",
  help:
    "`DISTUTILS_USE_PEP517` was added to an existing ebuild, or removed from it, without a revision bump. The two " +
    "build modes install different files, so make the change in a new revision.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": "PYTHON_COMPAT=( python3_13 )\ninherit distutils-r1" },
    wrong: {
      "app-misc/widget/widget-1.0.ebuild":
        "DISTUTILS_USE_PEP517=setuptools\nPYTHON_COMPAT=( python3_13 )\ninherit distutils-r1",
    },
    right: {
      "app-misc/widget/widget-1.0-r1.ebuild":
        "DISTUTILS_USE_PEP517=setuptools\nPYTHON_COMPAT=( python3_13 )\ninherit distutils-r1",
    },
  },
  reference: devmanualLink("general-concepts/ebuild-revisions"),
  *change(change) {
    const variable = "DISTUTILS_USE_PEP517";
    for (const { old, edited } of editedReleases(change)) {
      const [had, has] = [old, edited].map(({ syntax }) => syntax.assignmentsOf(variable).length > 0);
      if (had === has || !hasEclass(edited, "distutils-r1")) continue;
      yield needsRevision(old, edited, variable, `${variable} was ${has ? "added" : "removed"}.`);
    }
  },
};

const missingSlotmove: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "MissingSlotmove",
  severity: "error",
  help:
    "The slot of an existing ebuild was changed without a `slotmove` line in `profiles/updates`. Add one, or the " +
    "copies that users have installed will stay in the old slot. A change of only the sub-slot is not reported.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": 'SLOT="0"' },
    wrong: { "app-misc/widget/widget-1.0.ebuild": 'SLOT="1"' },
    right: {
      "app-misc/widget/widget-1.0.ebuild": 'SLOT="1"',
      "profiles/updates/1Q-2026": "slotmove app-misc/widget 0 1",
    },
  },
  reference: devmanualLink("ebuild-maintenance/package-moves", "changing-ebuilds-slot"),
  *change(change) {
    for (const { old, edited } of editedReleases(change)) {
      const [was, is] = [old, edited].map(slotNameOf);
      const { identity, source } = edited;
      if (!identity || !was || !is || was === is) continue;
      const isMoved = updatesOf(change, "slotmove").some(([written = "", from, to]) => {
        const { atom } = parseQuery(written);
        return atom && matchesAtom(atom, identity) && from === was && to === is;
      });
      if (isMoved) continue;
      const line = `slotmove =${cpvOf(identity)} ${was} ${is}`;
      const message = `The slot changed from ${was} to ${is}. Add \`${line}\` to profiles/updates.`;
      yield { path: source.path, span: placeOfVariable(edited, "SLOT"), message };
    }
  },
};

const oldPythonCompat: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "OldPythonCompat",
  severity: "warning",
  help:
    "An edited ebuild still lists a Python version in `PYTHON_COMPAT` that the repository no longer supports. " +
    "Remove it while you are changing the file.",
  fixHelp: "Removes the target, where it is written out.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": "PYTHON_COMPAT=( python3_9 )" },
    wrong: "PYTHON_COMPAT=( python3_9 python3_13 )",
    right: "PYTHON_COMPAT=( python3_13 )",
  },
  reference: pythonGuideLink("basic", "python-compat"),
  *change(change) {
    const { repository } = change;
    const flags = repository.expandFlags();
    for (const { edited } of editedReleases(change)) {
      const value = edited.evaluation.variable("PYTHON_COMPAT");
      if (!value || !repository.isComplete) continue;
      if (![...flags.values()].some(({ group }) => group === "PYTHON_TARGETS")) return;
      const retired = value.words.filter(
        ({ text, isKnown }) =>
          isKnown && !flags.has(`python_targets_${text}`) && !repository.dialect.pythonCompatRanges.includes(text),
      );
      if (!retired[0]) continue;
      const message = `PYTHON_COMPAT still lists ${listInCode(retired.map(({ text }) => text))}, which no profile has.`;
      yield { ...findingOn(value, retired[0], message, removal(edited, false)), path: edited.source.path };
    }
  },
};

export const modifiedRules = [
  rdependChange,
  eapiChangeWithoutRevbump,
  pythonPep517WithoutRevbump,
  missingSlotmove,
  oldPythonCompat,
];
