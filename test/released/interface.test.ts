import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { INTERFACE_RECORD_PATH, publicInterface } from "../../scripts/public-interface";
import { runCli } from "../support/cli";

it("keeps every command, flag, JSON field, setting, rule code and request that was recorded", async () => {
  const recorded = readFileSync(INTERFACE_RECORD_PATH, "utf8").trimEnd().split("\n");
  const present = new Set(await publicInterface(runCli));
  expect(recorded).toContain("cli ebuildkit check --fix");
  expect(recorded.filter((line) => !present.has(line))).toEqual([]);
});
