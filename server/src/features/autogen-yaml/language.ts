import { isMetatoolsYaml } from "../../autogen/lookup";
import type { Language } from "../language";
import { completeYaml } from "./completion";
import { defineYaml, hoverYaml } from "./hover";

export const autogenYamlLanguage: Language = {
  handles: ({ workspace, source }) => isMetatoolsYaml(workspace.host.files, source),
  completion: completeYaml,
  hover: hoverYaml,
  definition: defineYaml,
};
