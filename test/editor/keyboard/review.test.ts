import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { EBUILD, keyboard, overlay } from "./support";

it("Ctrl+Enter applies the changes under review", async () => {
  const eclass = join(overlay(), "eclass/snuffer.eclass");
  await keyboard().openFile(EBUILD);
  await keyboard().runCommand("Ebuild: New Eclass");
  await keyboard().textOf(".quick-input-message", "eclass's name");
  await keyboard().type("snuffer\n");
  await keyboard().textOf(".part.panel", "will create 1 file");
  assert(!existsSync(eclass));
  await keyboard().press("Control+Enter");
  await keyboard().textOf(".tab.active", /^snuffer/);
  assert(existsSync(eclass));
  await keyboard().press("Control+W");
  rmSync(eclass);
});
