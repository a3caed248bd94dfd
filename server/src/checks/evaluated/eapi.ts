import type { Analysis } from "../../analysis/model";
import { detectEapi, EAPIS } from "../../pms/eapi";
import { devmanualLink, glepLink, policyLink } from "../../pms/reference-links";
import type { Finding, Rule } from "../rule";
import { findingOn, listInCode, replaceWith } from "./values";

type Status = "banned" | "deprecated" | "testing";

function hasStatus({ repository }: Analysis, name: string | undefined, status: Status): boolean {
  return name !== undefined && repository?.layout.words(`eapis-${status}`)?.includes(name) === true;
}

function* findOutdatedEapi(analysis: Analysis, status: "banned" | "deprecated"): Iterable<Finding> {
  const name = analysis.eapi?.name;
  if (!hasStatus(analysis, name, status) || (status === "deprecated" && hasStatus(analysis, name, "banned"))) return;
  const isCurrent = (other: string) =>
    (["banned", "deprecated", "testing"] as const).every((each) => !hasStatus(analysis, other, each));
  const next = EAPIS.slice(EAPIS.findIndex((eapi) => eapi.name === name)).find((eapi) => isCurrent(eapi.name));
  const { span, firstStatement } = detectEapi(analysis.source.text);
  const subject = span ? `EAPI ${name}` : `Without an EAPI line this is EAPI ${name}, which`;
  const advice = next ? ` Port the ebuild to EAPI ${next.name} or later.` : "";
  yield { span: span ?? firstStatement, message: `${subject} is ${status} in this repository.${advice}` };
}

const bannedEapi: Rule = {
  code: "BannedEapi",
  severity: "error",
  checks: ["EapiCheck"],
  help:
    "The repository no longer accepts the ebuild's EAPI, which is listed under `eapis-banned` in " +
    "`metadata/layout.conf`. Port the ebuild to a newer EAPI.",
  example: { given: { "metadata/layout.conf": "eapis-banned = 5 6" }, wrong: "EAPI=6", right: "EAPI=8" },
  reference: devmanualLink("ebuild-writing/eapi", "usage-of-eapis"),
  ebuild: (analysis) => findOutdatedEapi(analysis, "banned"),
};

const deprecatedEapi: Rule = {
  code: "DeprecatedEapi",
  severity: "warning",
  checks: ["EapiCheck"],
  tag: "deprecated",
  help:
    "The ebuild's EAPI is listed under `eapis-deprecated` in the repository's `metadata/layout.conf`. Use a newer " +
    "EAPI in new ebuilds, and move an existing package to one at its next version bump.",
  example: { given: { "metadata/layout.conf": "eapis-deprecated = 7" }, wrong: "EAPI=7", right: "EAPI=8" },
  reference: policyLink("deprecation", "pg1001"),
  ebuild: (analysis) => findOutdatedEapi(analysis, "deprecated"),
};

const stableKeywordsOnTestingEapi: Rule = {
  code: "StableKeywordsOnTestingEapi",
  severity: "error",
  checks: ["EapiCheck"],
  help:
    "The ebuild has a stable keyword, but its EAPI is listed under `eapis-testing` in `metadata/layout.conf`. The " +
    "package manager on a stable system may not support that EAPI yet, so use only `~arch` keywords.",
  fixHelp: "Puts a `~` before the keyword.",
  example: {
    given: { "metadata/layout.conf": "eapis-testing = 9" },
    wrong: 'EAPI=9\nKEYWORDS="amd64"',
    right: 'EAPI=9\nKEYWORDS="~amd64"',
  },
  reference: glepLink(82),
  *ebuild(analysis) {
    const name = analysis.eapi?.name;
    if (!hasStatus(analysis, name, "testing")) return;
    const value = analysis.evaluation.metadata.KEYWORDS;
    for (const word of value.words) {
      if (!word.isKnown || /^[~-]/.test(word.text)) continue;
      const message = `EAPI ${name} is still in testing, so no keyword may be stable. Write \`~${word.text}\`.`;
      yield findingOn(value, word, message, replaceWith(`~${word.text}`, false));
    }
  },
};

const unsupportedEclassEapi: Rule = {
  code: "UnsupportedEclassEapi",
  severity: "warning",
  checks: ["EapiCheck"],
  needs: "evaluation",
  help:
    "The ebuild inherits an eclass whose `@SUPPORTED_EAPIS` tag does not list the ebuild's EAPI. Move the ebuild to " +
    "an EAPI that is listed, or do without the eclass.",
  example: {
    given: { "eclass/gadget.eclass": "# @ECLASS: gadget.eclass\n# @SUPPORTED_EAPIS: 8" },
    wrong: "EAPI=7\ninherit gadget",
    right: "EAPI=8\ninherit gadget",
  },
  reference: devmanualLink("eclass-writing", "basic-eclass-format"),
  *ebuild({ evaluation, eapi }) {
    for (const { name, span, eclass } of evaluation.inherits) {
      const supported = eclass?.docs.header?.supportedEapis ?? [];
      if (!eapi || supported.length === 0 || supported.includes(eapi.name)) continue;
      yield { span, message: `${name}.eclass supports EAPI ${listInCode(supported)}, not \`${eapi.name}\`.` };
    }
  },
};

export const eapiRules: readonly Rule[] = [
  bannedEapi,
  deprecatedEapi,
  stableKeywordsOnTestingEapi,
  unsupportedEclassEapi,
];
