import { afterEach, expect, test, vi } from "vitest";
import { uriOf } from "../../server/src/base/positions";
import { autogenRepository, push, script, SCRIPT, TEMPLATE } from "../support/autogens";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

afterEach(() => void vi.unstubAllEnvs());

test.each([true, false])("an autogen runs only in a trusted workspace: %s", async (trusted) => {
  const { root, read, server } = await autogenRepository({
    [SCRIPT]: `open("ran", "w")\n${script(push())}`,
    [TEMPLATE]: "",
  });
  vi.stubEnv("XDG_CACHE_HOME", temporaryFolder());
  const { connection } = await startServer(root, {
    initializationOptions: { trusted, settings: { autogen: { standIn: server.url } } },
  });
  const answer = connection.sendRequest("ebuild/runAutogen", { uri: uriOf(`${root}/${TEMPLATE}`) });
  if (trusted) expect(await answer).toMatchObject({ plan: { title: "Generate app-misc/tool" } });
  else await expect(answer).rejects.toThrow("only in a trusted workspace");
  expect(read("app-misc/tool/ran")).toBe(trusted ? "" : undefined);
});
