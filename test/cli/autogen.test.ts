import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { autogenRepository, push, script, SCRIPT, TEMPLATE } from "../support/autogens";
import { runCli, temporaryFolder } from "../support/cli";
import type { Files } from "../support/memory-host";

const EBUILD = "app-misc/tool/tool-1.ebuild";

async function repository(files: Files) {
  const sound = { [SCRIPT]: script(push('artifacts=[hub.Artifact("https://example.org/a")]')), [TEMPLATE]: "# one" };
  const { root, server, read } = await autogenRepository({ ...sound, ...files }, { "/example.org/a": "a" });
  const cache = { XDG_CACHE_HOME: temporaryFolder() };
  const autogen = (...args: string[]) => runCli(root, ["autogen", ".", "--stand-in", server.url, ...args], cache);
  return { autogen, read, write: (path: string, text: string) => writeFileSync(join(root, path), text) };
}

test("pretends, writes, updates its own ebuild, and replaces an edited one only when told to", async () => {
  const { autogen, read, write } = await repository({});
  expect((await autogen("--pretend")).stdout).toContain(`would create ${EBUILD}\n# one\n`);
  expect(read(EBUILD)).toBeUndefined();
  expect(await autogen()).toEqual({
    status: 0,
    stdout: `created ${EBUILD}\ncreated app-misc/tool/Manifest\n`,
    stderr: "",
  });
  write(TEMPLATE, "# two");
  expect((await autogen()).stdout).toBe(`updated ${EBUILD}\nunchanged app-misc/tool/Manifest\n`);
  write(EBUILD, "# mine");
  expect(await autogen()).toMatchObject({ status: 1, stderr: expect.stringContaining(`need --overwrite: ${EBUILD}`) });
  expect(read(EBUILD)).toBe("# mine");
  await autogen("--overwrite");
  expect(read(EBUILD)).toBe("# two");
});

test("one failing package keeps the others from being written, unless it is left out", async () => {
  const { autogen, read } = await repository({ "app-misc/bad/autogen.py": script("1 / 0") });
  const { status, stderr } = await autogen();
  expect(stderr).toContain("app-misc/bad/autogen.py:2: error: ZeroDivisionError");
  expect([status, read(EBUILD)]).toEqual([1, undefined]);
  expect([(await autogen("--pkg", "tool")).status, read(EBUILD)]).toEqual([0, "# one"]);
});

test("a timeout that is no number is wrong usage", async () => {
  expect((await (await repository({})).autogen("--timeout", "soon")).status).toBe(2);
});
