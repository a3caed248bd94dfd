import * as vscode from "vscode";
import { CONVERT_TO_AUTOGEN } from "../../../server/src/protocol/autogen";
import type { ClientContext } from "../client-context";
import { requireFile, visibleFile } from "../prompts";
import { withoutLinks } from "../requests";
import { newAutogen } from "./new-autogen";
import { createRunner } from "./run";

export function registerAutogen(context: ClientContext): void {
  const run = createRunner(context);
  const runOn = (refresh: boolean) => (uri?: vscode.Uri) =>
    run(requireFile(uri ?? visibleFile(), "Open an autogen or its template first."), refresh);
  context.command("runAutogen", runOn(false));
  context.command("runAutogenAfresh", runOn(true));
  context.command("newAutogen", newAutogen.bind(undefined, context));
  context.command("convertToAutogen", async (uri?: vscode.Uri) => {
    const ebuild = requireFile(uri, "Open the ebuild to convert first.");
    const { plan, summary } = await context.client.sendRequest(CONVERT_TO_AUTOGEN, { uri: ebuild.toString() });
    if (await context.previewAndApply(plan)) void vscode.window.showInformationMessage(withoutLinks(summary));
  });
}
