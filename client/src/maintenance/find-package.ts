import * as vscode from "vscode";
import { FIND_PACKAGE, type FoundPackages, type QueryMatch } from "../../../server/src/protocol/maintenance";
import { maskText, messageOf } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { answerFrom, currentFile } from "../prompts";

/** Accepting an item opens its `path`, or else searches for its `query`. */
interface Item extends vscode.QuickPickItem {
  readonly path?: string;
  readonly query?: string;
}

export async function findPackage({ client }: ClientContext, text?: unknown): Promise<void> {
  const uri = currentFile()?.toString();
  const pick = vscode.window.createQuickPick<Item>();
  pick.title = "Find Package";
  pick.placeholder = "Part of a name, or an atom such as >=python-3.12, openssl:0/3 or dev-*/*ssl*::gentoo";
  pick.value = typeof text === "string" ? text : "";
  let running = new vscode.CancellationTokenSource();

  async function search(): Promise<void> {
    running.cancel();
    running = new vscode.CancellationTokenSource();
    const { token } = running;
    pick.busy = true;
    const items =
      pick.value.trim() === ""
        ? []
        : await client
            .sendRequest(FIND_PACKAGE, { uri, text: pick.value }, token)
            .then(itemsOf, (error: unknown): Item[] => [{ label: `$(error) ${messageOf(error)}` }]);
    if (token.isCancellationRequested) return;
    pick.items = items.map((item) => ({ ...item, alwaysShow: true }));
    pick.busy = false;
  }

  pick.onDidChangeValue(search);
  void search();
  const path = await answerFrom(pick, () => {
    const [item] = pick.selectedItems;
    if (item?.path !== undefined) return item.path;
    pick.value = item?.query ?? pick.value;
    void search();
    return undefined;
  }).finally(() => running.cancel());
  await vscode.window.showTextDocument(vscode.Uri.file(path));
}

function itemsOf({ matches, packages, omitted, problem }: FoundPackages): Item[] {
  const items = [...matches.map(ebuildItem), ...packages.map((name) => ({ label: name, query: name }))];
  if (omitted > 0) return [...items, { label: `$(ellipsis) ${omitted} more: narrow the search` }];
  return items.length > 0 ? items : [{ label: problem ? `$(error) ${problem}` : "$(info) No ebuild matches." }];
}

function ebuildItem(match: QueryMatch): Item {
  const mask = maskText(match);
  const facts = [
    `::${match.repository}`,
    match.slot && `slot ${match.slot}`,
    match.installed && "$(check) installed",
    mask && `$(lock) ${mask}`,
    match.keywords.join(" ") || "no keywords",
  ];
  const flags = match.flags.length > 0 && `USE: ${match.flags.join(" ")}`;
  return {
    label: match.cpv,
    description: facts.filter(Boolean).join(" · "),
    detail: [match.description, flags].filter(Boolean).join(" · "),
    path: match.path,
  };
}
