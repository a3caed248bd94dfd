import * as vscode from "vscode";
import { CLOSE_DRY_RUN, DRY_RUN, type Listing } from "../../../server/src/protocol/dry-run";
import { messageOf } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { showingFailure } from "../requests";
import { listingAsHtml, messageAsHtml } from "./html";
import { openPanel, type PageAction, type Panel, type Scroll } from "./panel";

/** The open dry run. Each file keeps its flags until it is closed. */
export interface DryRunView {
  readonly tab: vscode.WebviewPanel;
  listing(): Listing | undefined;
  follow(uri: string): Promise<void>;
  refresh(): Promise<void>;
  /** Stacks words such as `ssl` and `-doc` on the flags on show. */
  switchFlags(words: readonly string[]): Promise<void>;
  resetFlags(): Promise<void>;
}

interface Flags {
  readonly use: readonly string[];
  readonly previousUse?: readonly string[];
}

const nameOf = (word: string): string => word.replace(/^-/, "");

export function openView({ extension, client }: ClientContext, first: string, column: vscode.ViewColumn): DryRunView {
  const flagsByUri = new Map<string, Flags>();
  let uri = first;
  let showsAll = false;
  let listing: Listing | undefined;
  let pendingScroll: Scroll;
  let latest = 0;
  const panel: Panel = openPanel(extension, column, showingFailure(act));
  panel.tab.onDidDispose(() => {
    latest++;
    client.sendNotification(CLOSE_DRY_RUN).catch(() => undefined);
  });

  async function refresh(): Promise<void> {
    const turn = ++latest;
    const answer = await client.sendRequest(DRY_RUN, { uri, ...flagsByUri.get(uri), showsAll }).catch(messageOf);
    if (turn !== latest) return;
    listing = typeof answer === "string" ? undefined : answer;
    panel.show(typeof answer === "string" ? messageAsHtml(answer) : listingAsHtml(answer, showsAll), pendingScroll);
    pendingScroll = undefined;
  }

  function switchFlags(words: readonly string[]): Promise<void> {
    const previousUse = flagsByUri.get(uri)?.use ?? [];
    const kept = previousUse.filter((earlier) => !words.some((word) => nameOf(word) === nameOf(earlier)));
    const isDefault = (word: string): boolean =>
      listing?.flags.find(({ name }) => name === nameOf(word))?.isOnByDefault === !word.startsWith("-");
    // After a wildcard, even a flag's default has to be said.
    const hasWildcard = [...kept, ...words].some((word) => word.endsWith("*"));
    flagsByUri.set(uri, { use: [...kept, ...words.filter((word) => hasWildcard || !isDefault(word))], previousUse });
    pendingScroll = "change";
    return refresh();
  }

  function resetFlags(): Promise<void> {
    flagsByUri.delete(uri);
    return refresh();
  }

  function act(message: PageAction): unknown {
    switch (message.action) {
      case "use":
        return switchFlags(message.use.split(" "));
      case "reset":
        return resetFlags();
      case "all":
        showsAll = !showsAll;
        return refresh();
      case "open":
        return openPlace(message, panel.tab.viewColumn);
    }
  }

  return {
    tab: panel.tab,
    listing: () => listing,
    follow(next) {
      if (next !== uri) pendingScroll = "top";
      uri = next;
      return refresh();
    },
    refresh,
    switchFlags,
    resetFlags,
  };
}

/** In the editor that has the file, else among the sources, and never on top of the view. */
function openPlace(
  { uri, line, character }: PageAction & { action: "open" },
  ownColumn: vscode.ViewColumn | undefined,
): Thenable<unknown> {
  const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme === "file");
  const editor = editors.find(({ document }) => document.uri.toString() === uri) ?? editors[0];
  return vscode.window.showTextDocument(vscode.Uri.parse(uri), {
    viewColumn:
      editor?.viewColumn ?? (ownColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One),
    selection: new vscode.Range(line, character, line, character),
  });
}
