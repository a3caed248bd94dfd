import { basename, dirname, relative, sep } from "node:path";
import * as vscode from "vscode";
import { countOf } from "../../../server/src/protocol/shared";
import { askToPick, currentFile } from "../prompts";
import type { Checkout } from "./checkout";

interface Choice extends vscode.QuickPickItem {
  readonly paths: string[];
}

const choiceOf = (label: string, paths: string[]): Choice => ({
  label,
  description: countOf(paths.length, "file"),
  paths,
});

/** Asks what to stage if nothing is, or if an ebuild is staged without the change of its Manifest. */
export async function offerToStage(title: string, checkout: Checkout): Promise<void> {
  await checkout.status();
  const { indexChanges, workingTreeChanges, untrackedChanges = [] } = checkout.state;
  const [staged = [], unstaged = []] = [indexChanges, [...workingTreeChanges, ...untrackedChanges]].map((changes) =>
    changes.map(({ uri }) => uri.fsPath),
  );
  const ask = async (placeHolder: string, choices: Choice[]): Promise<void> => {
    const { paths } = await askToPick(choices, { title, placeHolder });
    if (paths.length > 0) await checkout.add(paths);
  };
  const nameOf = (path: string) => relative(checkout.rootUri.fsPath, path);

  const packages = new Set(staged.filter((path) => path.endsWith(".ebuild")).map(dirname));
  const manifests = unstaged.filter((path) => basename(path) === "Manifest" && packages.has(dirname(path)));
  if (manifests.length > 0) {
    await ask("An ebuild is staged without the change of its Manifest", [
      { label: "Stage the Manifest too", description: manifests.map(nameOf).join(", "), paths: manifests },
      { label: "Leave it out", paths: [] },
    ]);
  } else if (staged.length === 0 && unstaged.length > 0) {
    const open = currentFile()?.fsPath ?? "";
    const folder = /\.ebuild$|^(Manifest|metadata\.xml)$/.test(basename(open)) ? dirname(open) : undefined;
    const own = unstaged.filter((path) => folder !== undefined && path.startsWith(folder + sep));
    const isPart = folder !== undefined && own.length > 0 && own.length < unstaged.length;
    await ask("Nothing is staged yet", [
      ...(isPart ? [choiceOf(`Stage ${nameOf(folder)}`, own)] : []),
      choiceOf("Stage all changes", unstaged),
    ]);
  }
}
