import type { Rule } from "../rule";
import { assignmentRules } from "./assignments";
import { bannedCommandRules } from "./banned-commands";
import { cargoRules } from "./cargo";
import { commandArgumentRules } from "./command-arguments";
import { eclassAuthoringRules } from "./eclasses/authoring";
import { missingInheritRules } from "./eclasses/missing-inherits";
import { spareInheritRules } from "./eclasses/spare-inherits";
import { eclassUsageRules } from "./eclasses/usage";
import { headerRules } from "./header";
import { installHelperRules } from "./install-helpers";
import { literalMetadataRules } from "./literal-metadata";
import { pathRules } from "./paths";
import { pythonCheckDepsRules } from "./python/check-deps";
import { pythonCompatUpdate } from "./python/python-compat-update";
import { distutilsRules } from "./python/distutils";
import { pythonInterpreterRules } from "./python/interpreter";
import { pypiRules } from "./python/pypi";
import { quotingRules } from "./quoting";
import { reservedNameRules } from "./reserved-names";
import { uriTextRules } from "./uri-text";
import { variableOrderWrong } from "./variable-order-wrong";
import { variableScopeRules } from "./variable-scope";
import { whitespaceRules } from "./whitespace";

/** Rules on the text of ebuilds and eclasses. */
export const sourceRules: readonly Rule[] = [
  ...assignmentRules,
  ...bannedCommandRules,
  ...cargoRules,
  ...commandArgumentRules,
  ...eclassAuthoringRules,
  ...missingInheritRules,
  ...spareInheritRules,
  ...eclassUsageRules,
  ...headerRules,
  ...installHelperRules,
  ...literalMetadataRules,
  ...pathRules,
  ...pythonCheckDepsRules,
  pythonCompatUpdate,
  ...distutilsRules,
  ...pythonInterpreterRules,
  ...pypiRules,
  ...quotingRules,
  ...reservedNameRules,
  ...uriTextRules,
  variableOrderWrong,
  ...variableScopeRules,
  ...whitespaceRules,
];
