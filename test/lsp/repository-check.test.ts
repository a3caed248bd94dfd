import { rmSync, writeFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { uriOf } from "../../server/src/base/positions";
import { CHECK_REPOSITORY, DID_COUNT_RULES, FILTER_BY_RULE } from "../../server/src/protocol/checks";
import type { RuleCounts } from "../../server/src/protocol/checks";
import { temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/findings";
import { startServer } from "../support/lsp";

const WITH_FULL_STOP = CLEAN_EBUILD.replace('widgets"', 'widgets."');
const OTHER_EBUILD = "app-misc/gadget/gadget-1.0.ebuild";
const PATIENT = { timeout: 20_000 };

async function start(rules = {}) {
  const root = temporaryFolder({
    ...CLEAN_REPOSITORY,
    [WIDGET_EBUILD]: WITH_FULL_STOP,
    "app-misc/widget/files/notes/a.txt": "a\n",
    [OTHER_EBUILD]: `${WITH_FULL_STOP}RDEPEND=">=dev-libs/alpha"\n`,
  });
  const client = await startServer(root, { initializationOptions: { settings: { rules } } });
  const seen = { counts: { rules: [] } as RuleCounts, listed: new Map<string, string[]>() };
  client.connection.onNotification(DID_COUNT_RULES.method, (counts: RuleCounts) => void (seen.counts = counts));
  for (const file of [WIDGET_EBUILD, OTHER_EBUILD]) {
    void client.nextDiagnostics(`${root}/${file}`, (diagnostics) => {
      seen.listed.set(
        file,
        diagnostics.map(({ code, severity }) => `${code} ${severity}`),
      );
      return false;
    });
  }
  const send = ({ method }: { method: string }, params = {}) => client.connection.sendRequest(method, params);
  const countOf = (wanted: string) => seen.counts.rules.find(({ code }) => code === wanted)?.count;
  return { root, client, seen, send, countOf };
}

it("counts the findings by rule, the gravest first, and follows changes", async () => {
  const { root, client, seen, send, countOf } = await start();
  await send(CHECK_REPOSITORY);
  expect([seen.counts.rules[0]!.severity, countOf("InvalidRdepend"), countOf("BadDescription")]).toEqual([
    "error",
    1,
    2,
  ]);
  writeFileSync(`${root}/${WIDGET_EBUILD}`, CLEAN_EBUILD);
  client.changedOnDisk([`${root}/${WIDGET_EBUILD}`]);
  await vi.waitFor(() => expect(countOf("BadDescription")).toBe(1), PATIENT);
  rmSync(`${root}/app-misc`, { recursive: true });
  client.changedOnDisk([`${root}/app-misc`]);
  await vi.waitFor(() => expect(countOf("BadDescription")).toBeUndefined(), PATIENT);
});

it("publishes only the chosen rule, and its hints as notes", async () => {
  const { seen, send, countOf } = await start({ BadDescription: "hint" });
  await send(CHECK_REPOSITORY);
  const all = new Map(seen.listed);
  await send(FILTER_BY_RULE, { code: "InvalidRdepend" });
  expect(Object.fromEntries(seen.listed)).toEqual({ [WIDGET_EBUILD]: [], [OTHER_EBUILD]: ["InvalidRdepend 1"] });
  expect([seen.counts.shownCode, countOf("BadDescription")]).toEqual(["InvalidRdepend", 2]);
  await send(FILTER_BY_RULE, { code: "BadDescription" });
  expect([...seen.listed.values()]).toEqual([["BadDescription 3"], ["BadDescription 3"]]);
  await send(FILTER_BY_RULE);
  expect(seen.listed).toEqual(all);
});

it.for(["app-misc/widget", "app-misc/widget/files/notes", WIDGET_EBUILD])(
  "checks only the package of %s, in place of the earlier check",
  async (place) => {
    const { root, seen, send, countOf } = await start();
    await send(CHECK_REPOSITORY);
    await send(CHECK_REPOSITORY, { uri: uriOf(`${root}/${place}`), isFolderOnly: true });
    expect([countOf("BadDescription"), seen.listed.get(OTHER_EBUILD)]).toEqual([1, []]);
  },
);
