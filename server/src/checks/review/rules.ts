import type { Rule } from "../rule";
import { bareMake } from "./bare-make";
import { commentAfterBackslash } from "./comment-after-backslash";
import { commentInContinuation } from "./comment-in-continuation";
import { compressedDocPath } from "./compressed-doc-path";
import { confusedExpansion } from "./confused-expansion";
import { constantCondition } from "./constant-condition";
import { defaultSourceDirectory } from "./default-source-directory";
import { directToolchainCall } from "./direct-toolchain-call";
import { hardcodedLibdir } from "./hardcoded-libdir";
import { malformedDie } from "./malformed-die";
import { misplacedBuildTool } from "./misplaced-build-tool";
import { missingBackslash } from "./missing-backslash";
import { missingDie } from "./missing-die";
import { missingPythonUseDep } from "./missing-python-use-dep";
import { missingSlotOperator } from "./missing-slot-operator";
import { needlessDie } from "./needless-die";
import { overwrittenDependencies } from "./overwritten-dependencies";
import { redundantPhase } from "./redundant-phase";
import { sedBackupSuffix } from "./sed-backup-suffix";
import { strayBackslash } from "./stray-backslash";

export const reviewRules: readonly Rule[] = [
  bareMake,
  commentAfterBackslash,
  commentInContinuation,
  compressedDocPath,
  confusedExpansion,
  constantCondition,
  defaultSourceDirectory,
  directToolchainCall,
  hardcodedLibdir,
  malformedDie,
  misplacedBuildTool,
  missingBackslash,
  missingDie,
  missingPythonUseDep,
  missingSlotOperator,
  needlessDie,
  overwrittenDependencies,
  redundantPhase,
  sedBackupSuffix,
  strayBackslash,
];
