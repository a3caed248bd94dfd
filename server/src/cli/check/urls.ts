import type { CheckOptions } from "../../checks/selection";
import type { CheckUnit } from "../../checks/units";
import { urlRules } from "../../checks/urls/rules";
import { withHttp, type Workspace } from "../../repository/workspace";
import type { CommandContext } from "../command-context";
import { printable } from "../styles";

/** `checked` differs from the context's workspace under `--staged` and `--commits`. */
export async function tryUrlsIfAsked(
  { workspace, job, tell }: CommandContext,
  checked: Workspace,
  units: readonly CheckUnit[],
  flags: CheckOptions & { readonly net?: boolean },
): Promise<void> {
  if (!flags.net) {
    const idle = urlRules.find(({ code }) => flags.only?.includes(code));
    if (idle) tell(`${idle.code} finds nothing without --net.`);
    return;
  }
  const { tryUrls } = await import("../../checks/urls/try-urls");
  const { summary, doubts } = await tryUrls(withHttp(checked, workspace.host.http), units, flags, job);
  for (const line of [...doubts, summary]) tell(printable(line));
}
