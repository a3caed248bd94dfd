import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { isGroup, type SpecNode } from "../../pms/dependency-tree";
import { licensesInGroup } from "../../repository/catalog";
import type { Repository } from "../../repository/repository";
import type { Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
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
  help: "Users choose by licence what may be installed. List every licence of the installed files in LICENSE.",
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
  help: "Virtuals and account packages install no licensed files, so they have no LICENSE.",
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
    "Each word of LICENSE names a file in `licenses/` of the repository or a master. Gentoo's names are not always " +
    "SPDX's: `GPL-3+`, not `GPL-3.0-or-later`. Add the text of a licence that is really new.",
  fixHelp: "Changes it to the closest licence.",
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
  help: "The licence is in the DEPRECATED group of `profiles/license_groups` and will be removed. Name the exact one.",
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
    "A licence of the EULA group forbids redistribution. RESTRICT needs `bindist`, and `mirror` or `fetch` too if " +
    "anything is downloaded.",
  fixHelp: "Adds the words to RESTRICT.",
  *ebuild(analysis) {
    if (!analysis.repository || !specOf(analysis, "RESTRICT").isWhole) return;
    const { eula } = groupsOf(analysis.repository);
    const bindsToEula = (node: SpecNode): boolean =>
      isGroup(node) ? node.children[node.type === "any-of" ? "every" : "some"](bindsToEula) : eula.has(node.text);
    for (const { node, groups, conditions } of licensesOf(analysis)) {
      if (!eula.has(node.text) || !groups.every(bindsToEula)) continue;
      const restricted = restrictionsUnder(analysis, conditions);
      const downloads = specOf(analysis, "SRC_URI").leaves.some((leaf) => leaf.node.type === "uri");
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
