import assert from "node:assert/strict";
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { lazy } from "../../../server/src/base/lazy";
import type { Keyboard } from "../../../scripts/editor/keyboard";

export const EBUILD = "app-misc/lantern/lantern-2.1.0_rc1.ebuild";

/** A copy of examples/overlay, which the window has open. */
export const overlay = lazy(() => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ebuildkit-keyboard-")));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  cpSync("examples/overlay", folder, { recursive: true });
  return folder;
});

let current: Keyboard | undefined;

export const useKeyboard = (keyboard: Keyboard) => void (current = keyboard);

/** The window that all tests share. */
export function keyboard(): Keyboard {
  assert(current, "These tests are run by `npm run test:typing`.");
  return current;
}
