import { autogenRules } from "../../../server/src/checks/autogen/rules";

export const YAML = "app-misc/widget/autogen.yaml";

export const CODES = autogenRules.map(({ code }) => code);

export const SETUP = { files: { "app-misc/widget/templates/widget.tmpl": "{{ homepage }} {{ extra }}" } };

export const file = (...lines: string[]) => [`//- ${YAML}`, ...lines].join("\n");

/** The lines are those of the package's keys, with the carets under them. */
export const entry = (generator: string, ...lines: string[]) =>
  file("rule:", `  generator: ${generator}`, "  packages:", "    - widget:", ...lines.map((line) => `        ${line}`));

export const TAGS = "github: {query: tags}";
