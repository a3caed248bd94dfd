import type { Rule } from "../rule";
import { descriptionRules } from "./descriptions";
import { folderRules } from "./folder";
import { localFlagRules } from "./local-flags";
import { maintainerRules } from "./maintainers";
import { manifestRules } from "./manifest";
import { remoteIdRules } from "./remote-ids";
import { xmlStructureRules } from "./xml/structure";

export const packageRules: readonly Rule[] = [
  ...xmlStructureRules,
  ...maintainerRules,
  ...descriptionRules,
  ...remoteIdRules,
  ...localFlagRules,
  ...manifestRules,
  ...folderRules,
];
