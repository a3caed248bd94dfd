import type { Analysis } from "../../analysis/model";
import { detectEapi, EAPIS } from "../../pms/eapi";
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
  help: "The repository lists this EAPI under `eapis-banned` in `metadata/layout.conf`. Port the ebuild to a newer one.",
  ebuild: (analysis) => findOutdatedEapi(analysis, "banned"),
};

const deprecatedEapi: Rule = {
  code: "DeprecatedEapi",
  severity: "warning",
  checks: ["EapiCheck"],
  tag: "deprecated",
  help: "The repository lists this EAPI under `eapis-deprecated` in `metadata/layout.conf`. New ebuilds use a newer one.",
  ebuild: (analysis) => findOutdatedEapi(analysis, "deprecated"),
};

const stableKeywordsOnTestingEapi: Rule = {
  code: "StableKeywordsOnTestingEapi",
  severity: "error",
  checks: ["EapiCheck"],
  help:
    "The repository lists this EAPI under `eapis-testing`: the package manager of a stable system may not know it " +
    "yet. Keep every keyword at `~arch`.",
  fixHelp: "Puts a `~` before the keyword.",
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
  help: "The eclass's `@SUPPORTED_EAPIS` leaves out the ebuild's EAPI. Move to one that it lists, or do without it.",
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
