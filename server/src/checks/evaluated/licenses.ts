import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { isGroup, type SpecNode } from "../../pms/dependency-tree";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import { licensesInGroup } from "../../repository/catalog";
import type { Repository } from "../../repository/repository";
import type { Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { distfilesOf } from "./distfiles";
import {
  addition,
  completeRepository,
  findingOn,
  hasNoUpstream,
  placeOfVariable,
  restrictionsUnder,
  specOf,
} from "./values";

const checks = ["LicenseCheck"];

const groupsOf = memoize((repository: Repository) => ({
  deprecated: licensesInGroup(repository, "DEPRECATED"),
  eula: licensesInGroup(repository, "EULA"),
}));

const licensesOf = (analysis: Analysis) =>
  specOf(analysis, "LICENSE").leaves.flatMap(({ node, ...place }) => (node.type === "name" ? { node, ...place } : []));

const missingLicense: Rule = {
  code: "MissingLicense",
  severity: "error",
  checks,
  help:
    "LICENSE is missing or empty. Users rely on it to choose what may be installed on their systems, so list every " +
    "licence that applies to the installed files.",
  example: { wrong: 'LICENSE=""', right: 'LICENSE="MIT"' },
  reference: policyLink("other-metadata", "pg0704"),
  *ebuild(analysis) {
    const { isWhole, leaves } = specOf(analysis, "LICENSE");
    if (!isWhole || leaves.length > 0 || hasNoUpstream(analysis)) return;
    const message = "LICENSE is missing. Name the licences of the installed files.";
    yield { span: placeOfVariable(analysis, "LICENSE"), message };
  },
};

const unnecessaryLicense: Rule = {
  code: "UnnecessaryLicense",
  severity: "warning",
  checks,
  tag: "unnecessary",
  help:
    "A virtual, or the package of a user or a group, sets LICENSE. Such packages install no licensed files, so " +
    "remove the variable.",
  example: {
    path: "virtual/gadget/gadget-0.ebuild",
    wrong: 'LICENSE="MIT"\nRDEPEND="|| ( dev-libs/libgadget dev-libs/libgizmo )"',
    right: 'RDEPEND="|| ( dev-libs/libgadget dev-libs/libgizmo )"',
  },
  reference: devmanualLink("general-concepts/virtuals"),
  *ebuild(analysis) {
    if (!hasNoUpstream(analysis) || licensesOf(analysis).length === 0) return;
    const message = "A virtual or an account installs no licensed files. Remove LICENSE.";
    yield { span: placeOfVariable(analysis, "LICENSE"), message };
  },
};

const unknownLicense: Rule = {
  code: "UnknownLicense",
  severity: "error",
  checks,
  help:
    "LICENSE names a licence that has no file in the `licenses/` folder of the repository or its masters. Gentoo's " +
    "names are not always those of SPDX: it has `GPL-3+` where SPDX has `GPL-3.0-or-later`. If the licence really " +
    "is new, add its text to `licenses/`.",
  fixHelp: "Replaces the unknown word with the most similar licence.",
  example: { wrong: 'LICENSE="GPL-3.0-or-later"', right: 'LICENSE="GPL-3+"' },
  reference: devmanualLink("ebuild-writing/common-mistakes", "license-invalid"),
  *ebuild(analysis) {
    const known = completeRepository(analysis)?.licenses();
    if (!known?.size || hasNoUpstream(analysis)) return;
    for (const { node } of licensesOf(analysis)) {
      if (known.has(node.text) || node.text.startsWith("!")) continue;
      const fromSpdx = node.text
        .replace(/^BSD-3-Clause$/, "BSD")
        .replace(/(\.0)?-or-later$/, "+")
        .replace(/(\.0)?(-only|-Clause)?$/, "");
      // The nearest name with another number is another licence, not a typo.
      const digitsOf = (name: string) => name.replace(/\D/g, "");
      const near = known.has(fromSpdx) ? fromSpdx : closestName(node.text, known.keys());
      const meant = near === fromSpdx || digitsOf(near ?? "") === digitsOf(node.text) ? near : undefined;
      const message = `There is no \`${node.text}\` in licenses/.${didYouMean(meant)}`;
      yield findingOn(specOf(analysis, "LICENSE").value, node, message, (span) => changeTo(span, meant));
    }
  },
};

const deprecatedLicense: Rule = {
  code: "DeprecatedLicense",
  severity: "warning",
  checks,
  tag: "deprecated",
  help:
    "LICENSE names a licence that is in the DEPRECATED group of `profiles/license_groups` and is going to be " +
    "removed. Find out which licence the package really has, and name that one.",
  example: {
    given: { "profiles/license_groups": "DEPRECATED as-is" },
    wrong: 'LICENSE="as-is"',
    right: 'LICENSE="MIT"',
  },
  reference: devmanualLink("general-concepts/licenses", "determining-the-correct-license"),
  *ebuild(analysis) {
    if (!analysis.repository || hasNoUpstream(analysis)) return;
    for (const { node } of licensesOf(analysis)) {
      if (!groupsOf(analysis.repository).deprecated.has(node.text)) continue;
      const message = `The licence name \`${node.text}\` is deprecated. Name the exact licence instead.`;
      yield findingOn(specOf(analysis, "LICENSE").value, node, message);
    }
  },
};

const missingLicenseRestricts: Rule = {
  code: "MissingLicenseRestricts",
  severity: "warning",
  checks,
  help:
    "The package has a licence of the EULA group, which forbids redistribution, and RESTRICT does not say so. Add " +
    "`bindist` to RESTRICT. If the ebuild downloads anything, add `mirror` or `fetch` as well.",
  fixHelp: "Adds the words to RESTRICT.",
  example: {
    given: { "profiles/license_groups": "EULA all-rights-reserved" },
    wrong: 'LICENSE="all-rights-reserved"',
    right: 'LICENSE="all-rights-reserved"\nRESTRICT="bindist mirror"',
  },
  reference: devmanualLink("general-concepts/licenses", "license-implied-restrictions"),
  *ebuild(analysis) {
    if (!analysis.repository || !specOf(analysis, "RESTRICT").isWhole) return;
    const { eula } = groupsOf(analysis.repository);
    const bindsToEula = (node: SpecNode): boolean =>
      isGroup(node) ? node.children[node.type === "any-of" ? "every" : "some"](bindsToEula) : eula.has(node.text);
    for (const { node, groups, conditions } of licensesOf(analysis)) {
      if (!eula.has(node.text) || !groups.every(bindsToEula)) continue;
      const restricted = restrictionsUnder(analysis, conditions);
      const downloads = distfilesOf(analysis).length > 0;
      const isMirrored = downloads && !restricted.has("mirror") && !restricted.has("fetch");
      const words = [...(restricted.has("bindist") ? [] : ["bindist"]), ...(isMirrored ? ["mirror"] : [])].join(" ");
      if (words === "") continue;
      const message = `\`${node.text}\` forbids redistribution. Add \`${words}\` to RESTRICT.`;
      const finding = findingOn(specOf(analysis, "LICENSE").value, node, message);
      yield { ...finding, fixes: () => addition(analysis, "RESTRICT", words, false) };
    }
  },
};

export const licenseRules: readonly Rule[] = [
  missingLicense,
  unnecessaryLicense,
  unknownLicense,
  deprecatedLicense,
  missingLicenseRestricts,
];
