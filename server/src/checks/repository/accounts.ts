import { analyseFile } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import { parseIni } from "../../repository/ini";
import { listInCode, placeOfVariable } from "../evaluated/values";
import type { Rule } from "../rule";

const KINDS = [
  { category: "acct-user", variable: "ACCT_USER_ID", rangeKey: "uid-range" },
  { category: "acct-group", variable: "ACCT_GROUP_ID", rangeKey: "gid-range" },
];

const shared = {
  checks: ["AcctCheck"],
  isGentooOnly: true,
  needs: "evaluation",
  reference: devmanualLink("ebuild-writing/users-and-groups"),
} as const;

/** `id` is undefined where the ebuild leaves the number to the system, as -1 does. */
function accountOf(analysis: Analysis) {
  const kind = KINDS.find(({ category }) => category === analysis.identity?.category);
  const value = kind && analysis.evaluation.variable(kind.variable);
  if (!kind || value?.isKnown === false) return undefined;
  const id = /^\d+$/.test(value?.text ?? "") ? Number(value?.text) : undefined;
  return { ...kind, id, path: analysis.source.path, span: placeOfVariable(analysis, kind.variable) };
}

const missingAccountIdentifier: Rule = {
  ...shared,
  code: "MissingAccountIdentifier",
  severity: "warning",
  help:
    "The package of a user or a group does not give it a fixed number, as the ::gentoo repository requires. Set " +
    "ACCT_USER_ID or ACCT_GROUP_ID to a number that is still free.",
  example: { path: "acct-user/widget/widget-0.ebuild", wrong: "ACCT_USER_ID=-1", right: "ACCT_USER_ID=411" },
  *ebuild(analysis) {
    const account = accountOf(analysis);
    if (account && account.id === undefined)
      yield { span: account.span, message: `${account.variable} needs a fixed number.` };
  },
};

const outsideRangeAccountIdentifier: Rule = {
  ...shared,
  code: "OutsideRangeAccountIdentifier",
  severity: "error",
  help: "The UID or GID is outside the ranges that `metadata/qa-policy.conf` allows. Choose a free number within them.",
  example: {
    path: "acct-user/widget/widget-0.ebuild",
    given: { "metadata/qa-policy.conf": "[user-group-ids]\nuid-range = 0-749" },
    wrong: "ACCT_USER_ID=1000",
    right: "ACCT_USER_ID=411",
  },
  reference: policyLink("user-group", "pg0901"),
  *ebuild(analysis) {
    const { id, span, rangeKey = "" } = accountOf(analysis) ?? {};
    if (id === undefined || !analysis.repository) return;
    const policy = analysis.workspace.readSource(`${analysis.repository.root}/metadata/qa-policy.conf`)?.text ?? "";
    const written = parseIni(policy).get("user-group-ids")?.get(rangeKey) ?? "";
    const ranges = written.split(",").map((range) => /^\s*(\d+)(?:-(\d+))?\s*$/.exec(range));
    const mayHold = (range: RegExpExecArray | null) =>
      !range || (Number(range[1]) <= id && id <= Number(range[2] ?? range[1]));
    if (!ranges.some(mayHold)) yield { span, message: `${id} is outside the allowed ${written}.` };
  },
};

const conflictingAccountIdentifiers: Rule = {
  ...shared,
  code: "ConflictingAccountIdentifiers",
  severity: "error",
  help: "Two users have the same UID, or two groups have the same GID. Give the newer one a number that is still free.",
  example: {
    path: "acct-user/widget/widget-0.ebuild",
    given: { "acct-user/gadget/gadget-0.ebuild": "ACCT_USER_ID=410" },
    wrong: "ACCT_USER_ID=410",
    right: "ACCT_USER_ID=411",
  },
  *repository({ workspace, repository: { own } }) {
    for (const { category } of KINDS) {
      const accounts = own
        .packagesIn(category)
        .flatMap((name) => own.ebuildsOf(category, name))
        .flatMap(({ name, path }) => {
          const analysis = analyseFile(workspace, path);
          const account = analysis && accountOf(analysis);
          return account?.id === undefined ? [] : { ...account, name };
        });
      for (const [id, same] of groupBy(accounts, (account) => account.id)) {
        for (const { name, path, span } of same) {
          const others = new Set(same.flatMap((other) => (other.name === name ? [] : `${category}/${other.name}`)));
          if (others.size > 0) yield { path, span, message: `${id} is also the number of ${listInCode(others)}.` };
        }
      }
    }
  },
};

export const accountRules: readonly Rule[] = [
  missingAccountIdentifier,
  outsideRangeAccountIdentifier,
  conflictingAccountIdentifiers,
];
