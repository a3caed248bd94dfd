import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { findProgram } from "../../server/src/host/find-program";
import { lazy } from "../../server/src/base/lazy";
import { LOOPBACK_ONLY, startBackstop } from "../backstop/backstop";
import { startCodeServer, type CodeServerOptions } from "./code-server";
import { FORK_AS_DESKTOP, installDesktopNode } from "./desktop-node";
import { packageExtension } from "./package-extension";

export interface EditorOptions extends Pick<CodeServerOptions, "asksForTrust" | "settings" | "environment"> {
  readonly folder: string;
  /** Called with the folder of installed extensions before the editor starts. */
  readonly addExtensions?: (directory: string) => void;
}

/** The packaged extension in real VS Code, used through the keyboard as a person would. */
export interface Editor {
  readonly page: Page;
  /** `path` is relative to the folder. Lines and columns count from 1. */
  openFile(path: string, line?: number, column?: number): Promise<void>;
  type(text: string): Promise<void>;
  /** A key as Playwright names it, such as "Control+Space". */
  press(key: string): Promise<void>;
  /** By its title in the command palette, such as "Ebuild: Show Evaluated Metadata". */
  runCommand(title: string): Promise<void>;
  /** Waits for the first visible element that matches, and returns its text. */
  textOf(selector: string, containing?: string | RegExp): Promise<string>;
  screenshot(path: string): Promise<void>;
}

const packaged = lazy(packageExtension);

const PATIENCE_MS = 120_000;
const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

async function launchBrowser(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? findProgram(BROWSERS);
  if (!executablePath) throw new Error("Chromium was not found. Install it, or set CHROMIUM to its path.");
  const features = ["background-networking", "component-update", "sync", "quic", "gpu"];
  return chromium.launch({ executablePath, args: features.map((feature) => `--disable-${feature}`) });
}

function editorOn(page: Page, folder: string): Editor {
  const waitFor = async (selector: string, hasText?: string | RegExp): Promise<string> =>
    page.locator(selector, { hasText }).filter({ visible: true }).first().innerText({ timeout: 45_000 });
  const pick = async (query: string, row: string): Promise<void> => {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(query);
    await waitFor(".quick-input-list .monaco-list-row.focused", row);
    await page.keyboard.press("Enter");
  };
  return {
    page,
    async openFile(path, line = 1, column = 1) {
      const name = path.slice(path.lastIndexOf("/") + 1);
      await pick(`${resolve(folder, path)}:${line}:${column}`, name);
      await waitFor(".editor-group-container.active .tab.active", name);
      await waitFor(".monaco-editor.focused .view-lines");
    },
    type: (text) => page.keyboard.type(text, { delay: 80 }),
    press: (key) => page.keyboard.press(key),
    runCommand: (title) => pick(`>${title}`, title),
    textOf: waitFor,
    screenshot: async (path) => void (await page.screenshot({ path })),
  };
}

/**
 * Packages the extension, opens the folder with it, calls `use`, and leaves nothing running. The language server runs
 * as it would on the oldest supported desktop, and nothing can reach a host but this one.
 */
export async function withEditor<Result>(
  options: EditorOptions,
  use: (editor: Editor) => Promise<Result>,
): Promise<Result> {
  const folder = resolve(options.folder);
  const profile = mkdtempSync(join(tmpdir(), "ebuildkit-editor-"));
  const cleanUps: (() => unknown)[] = [() => rmSync(profile, { recursive: true, force: true, maxRetries: 5 })];
  try {
    options.addExtensions?.(join(profile, "extensions"));
    const backstop = await startBackstop();
    cleanUps.unshift(backstop.stop);
    const server = await startCodeServer({
      ...options,
      profile,
      vsix: packaged().vsix,
      environment: { ...backstop.environment, DESKTOP_NODE: installDesktopNode(), ...options.environment },
      nodeFlags: [LOOPBACK_ONLY, FORK_AS_DESKTOP],
    });
    cleanUps.unshift(server.stop);
    const browser = await launchBrowser();
    cleanUps.unshift(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.route(
      (url) => url.origin !== server.origin,
      (route) => route.abort(),
    );
    await page.goto(server.urlOf(folder));
    await page.locator(".explorer-folders-view, .monaco-dialog-box").first().waitFor();
    try {
      return await use(editorOn(page, folder));
    } catch (error) {
      await page.screenshot({ path: ".cache/editor-failure.png" });
      console.error("The editor as it was at the failure: .cache/editor-failure.png");
      throw error;
    }
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
