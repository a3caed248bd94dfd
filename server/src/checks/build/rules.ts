import type { Rule } from "../rule";
import { buildDies } from "./build-dies";
import { doubledImagePath } from "./doubled-image-path";
import { doubledPrefix } from "./doubled-prefix";
import { hardcodedCargoTarget } from "./hardcoded-cargo-target";
import { helperInWrongPhase } from "./helper-in-wrong-phase";
import { hiddenEclassPhase } from "./hidden-eclass-phase";
import { ineffectiveUseFlag } from "./ineffective-use-flag";
import { invalidHelperArguments } from "./invalid-helper-arguments";
import { missingEapplyUser } from "./missing-eapply-user";
import { missingPostinstCall } from "./missing-postinst-call";
import { pathOutsideImage } from "./path-outside-image";
import { unappliedPatches } from "./unapplied-patches";
import { undefinedCommand } from "./undefined-command";

/** Rules on what the dry run of the phases shows. */
export const buildRules: readonly Rule[] = [
  buildDies,
  doubledImagePath,
  doubledPrefix,
  hardcodedCargoTarget,
  helperInWrongPhase,
  hiddenEclassPhase,
  ineffectiveUseFlag,
  invalidHelperArguments,
  missingEapplyUser,
  missingPostinstCall,
  pathOutsideImage,
  unappliedPatches,
  undefinedCommand,
];
