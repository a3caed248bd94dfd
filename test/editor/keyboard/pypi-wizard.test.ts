import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { indexPages } from "../../support/python-index";
import { EBUILD, keyboard, overlay } from "./support";

describe("The PyPI wizard", () => {
  let pages: Awaited<ReturnType<typeof indexPages>> = {};
  const server = createServer(({ url = "" }, response) => response.writeHead(url in pages ? 200 : 404).end(pages[url]));
  const configPath = () => join(overlay(), ".ebuildkit.jsonc");
  let config: Buffer | undefined;

  before(async () => {
    pages = await indexPages([{ name: "widget" }]);
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    const indexUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    config = existsSync(configPath()) ? readFileSync(configPath()) : undefined;
    writeFileSync(configPath(), JSON.stringify({ pypi: { indexUrl } }));
  });
  after(() => {
    server.close().closeAllConnections();
    if (config) writeFileSync(configPath(), config);
    else rmSync(configPath());
  });

  it("says that a name is unknown, and asks again", async () => {
    await keyboard().openFile(EBUILD);
    await keyboard().runCommand("Ebuild: Generate ebuild from PyPI");
    await keyboard().textOf(".quick-input-message", "name on PyPI");
    await keyboard().type("wigdet\n");
    await keyboard().textOf(".quick-input-message", "no project named wigdet");
    await keyboard().type("widget\n");
    await keyboard().textOf(".quick-input-title", "Version of widget");
    await keyboard().press("Escape");
  });
});
