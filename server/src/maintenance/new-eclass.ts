import { joinPath } from "../base/paths";
import { oneLine } from "../base/text";
import { headerLines } from "../repository/dialect";
import { ECLASS_EXTENSION } from "../repository/eclass";
import { defaultMaintainer } from "../repository/maintainer";
import type { Workspace } from "../repository/workspace";
import type { Plan } from "../changes/plan";
import { requireValid } from "./input";
import { requireRepository } from "../changes/package-folder";
import { newFile, TO_FILL } from "./scaffold";

export interface NewEclass {
  /** Any path in the repository. */
  readonly overlay: string;
  readonly name: string;
  readonly description?: string | undefined;
}

export function planNewEclass(workspace: Workspace, { overlay, name, description }: NewEclass): Plan {
  requireValid("eclass", name);
  const repository = requireRepository(workspace, overlay);
  const { dialect, root } = repository;
  const { email = `${TO_FILL}@example.org`, name: person } = defaultMaintainer(workspace, root) ?? {};
  const guard = `_${name.toUpperCase().replace(/\W/g, "_")}_ECLASS`;
  const path = joinPath(root, "eclass", name + ECLASS_EXTENSION);
  const file = newFile(
    workspace,
    path,
    headerLines(dialect, workspace.host.now().getUTCFullYear()),
    [
      `# @ECLASS: ${name}${ECLASS_EXTENSION}`,
      "# @MAINTAINER:",
      `# ${oneLine(person ? `${person} <${email}>` : email)}`,
      `# @SUPPORTED_EAPIS: ${dialect.newEapi}`,
      `# @BLURB: ${oneLine(description ?? "") || TO_FILL}`,
    ],
    ["case ${EAPI} in", `\t${dialect.newEapi}) ;;`, '\t*) die "${ECLASS}: EAPI ${EAPI:-0} not supported" ;;', "esac"],
    [`if [[ -z \${${guard}} ]]; then`, `${guard}=1`],
    [
      `# @FUNCTION: ${name}_src_configure`,
      "# @DESCRIPTION:",
      "# Configures the package.",
      `${name}_src_configure() {`,
    ].concat(['\tdebug-print-function ${FUNCNAME} "$@"', "", "\tdefault", "}"]),
    ["fi"],
    ["EXPORT_FUNCTIONS src_configure"],
  );
  const master = repository.masters.find(({ own }) => own.eclassPaths().has(name));
  return {
    title: `Create ${name}${ECLASS_EXTENSION}`,
    changes: [file],
    warnings: master ? [`It hides the eclass of that name in ::${master.name} from every ebuild here.`] : [],
    open: path,
  };
}
