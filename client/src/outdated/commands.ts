import * as vscode from "vscode";
import { OUTDATED, type Asking, type OutdatedReport, type Update } from "../../../server/src/protocol/outdated";
import { UserError } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import type { WantedBump } from "../maintenance/bump";
import { requireFile } from "../prompts";
import { withoutLinks } from "../requests";
import { checkAutomatically } from "./automatic";
import type { Row } from "./rows";
import { registerView } from "./view";

/** A checkout or a bump changes many files at once, and the server must have seen them first. */
const SETTLE_MS = 500;

export function registerOutdated(context: ClientContext): void {
  const { extension, command, requestWithProgress } = context;
  const view = registerView(context);

  async function checkWorkspace(asking: Asking): Promise<void> {
    try {
      view.show(await requestWithProgress("Checking for new releases", OUTDATED, { asking }));
    } catch (error) {
      // What was answered before a cancellation is cached.
      void view.reload();
      throw error;
    }
    await view.focus();
  }

  command("checkOutdated", () => checkWorkspace("ifStale"));
  command("refreshOutdated", () => checkWorkspace("always"));
  command("checkPackageOutdated", async (target?: vscode.Uri) => {
    const file = requireFile(target, "Open an ebuild to look for a new release of its package.");
    const uri = file.toString();
    const report = await requestWithProgress("Checking for a new release", OUTDATED, { uri, asking: "always" });
    view.amend(vscode.Uri.joinPath(file, ".."), report);
    void offerBump(outcomeOf(report), report.updates);
  });
  command("bumpOutdated", (clicked?: Row) => {
    const bumps = view.chosen(clicked).map(({ path, newest }): WantedBump => ({ path, version: newest }));
    if (bumps.length === 0) throw new UserError("Select the packages to bump in the view Outdated Packages.");
    return vscode.commands.executeCommand("ebuild.bumpVersion", bumps);
  });
  checkAutomatically(context, view);

  let timer: NodeJS.Timeout | undefined;
  const reloadSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void view.reload(), SETTLE_MS);
  };
  const ebuilds = vscode.workspace.createFileSystemWatcher("**/*.ebuild", false, true, false);
  const config = vscode.workspace.createFileSystemWatcher("**/.ebuildkit.jsonc");
  const events = [ebuilds.onDidCreate, ebuilds.onDidDelete, config.onDidCreate, config.onDidChange, config.onDidDelete];
  extension.subscriptions.push(ebuilds, config, ...events.map((event) => event(reloadSoon)));
}

async function offerBump(message: string, updates: readonly Update[]): Promise<void> {
  const buttons = updates.flatMap(({ path, newest, doubt }) =>
    doubt ? [] : { title: `Bump to ${newest}`, path, newest },
  );
  const chosen = await vscode.window.showInformationMessage(withoutLinks(message), ...buttons);
  if (!chosen) return;
  await vscode.commands.executeCommand("ebuild.bumpVersion", vscode.Uri.file(chosen.path), { version: chosen.newest });
}

function outcomeOf({ updates, failures, unrecognised, checked }: OutdatedReport): string {
  const [problem] = [...failures, ...unrecognised];
  if (problem) throw new UserError(`${problem.package} was not checked. ${problem.reason}`);
  if (checked === 0) return "The package is ignored in .ebuildkit.jsonc, or downloads no release.";
  const sentences = updates.map(({ newest, doubt }) =>
    doubt ? `${newest} may be newer. ${doubt}` : `${newest} is available.`,
  );
  return sentences.join(" ") || "Upstream has no newer release.";
}
