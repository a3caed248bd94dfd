import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";

const VIEW_TYPE = "ebuild.dryRun";

/** What media/dry-run.js sends. */
export type PageAction =
  | { readonly action: "use"; readonly use: string }
  | { readonly action: "reset" | "all" }
  | { readonly action: "open"; readonly uri: string; readonly line: number; readonly character: number };

/** "top" is for another ebuild, and "change" for a switch of flags. Otherwise the page stays where it is. */
export type Scroll = "top" | "change" | undefined;

export interface Panel {
  readonly tab: vscode.WebviewPanel;
  show(html: string, scroll?: Scroll): void;
}

function pageOf(extension: vscode.ExtensionContext): string {
  const read = (name: string): string => readFileSync(extension.asAbsolutePath(`media/${name}`), "utf8");
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html><html lang="en"><head><meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <style nonce="${nonce}">${read("dry-run.css")}</style></head>
    <body><div id="listing"></div><script nonce="${nonce}">${read("dry-run.js")}</script></body></html>`;
}

export function openPanel(
  extension: vscode.ExtensionContext,
  viewColumn: vscode.ViewColumn,
  onAction: (action: PageAction) => unknown,
): Panel {
  const tab = vscode.window.createWebviewPanel(
    VIEW_TYPE,
    "Dry Run",
    { viewColumn, preserveFocus: true },
    {
      enableScripts: true,
      enableForms: false,
      enableFindWidget: true,
      localResourceRoots: [],
      retainContextWhenHidden: true,
    },
  );
  let shown = "";
  tab.iconPath = vscode.Uri.joinPath(extension.extensionUri, "images/icon.svg");
  // The page loads after the first listing may have come, and again when it is moved to another window.
  tab.webview.onDidReceiveMessage((message: PageAction | "ready") =>
    message === "ready" ? tab.webview.postMessage({ html: shown }) : onAction(message),
  );
  tab.webview.html = pageOf(extension);
  return {
    tab,
    show(html, scroll) {
      if (html !== shown) void tab.webview.postMessage({ html, scroll });
      shown = html;
    },
  };
}
