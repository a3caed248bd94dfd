import { expect, it } from "vitest";
import { loadAllRules } from "../../../server/src/checks/registry";
import { reportsOnExample } from "./run";

it.for(await loadAllRules())("the examples of $code", async (rule) => {
  const wrong = await reportsOnExample(rule, "wrong");
  expect(wrong.map(({ code }) => code)).toContain(rule.code);

  const right = await reportsOnExample(rule, "right");
  const faults = right.filter(({ code, severity }) => code === rule.code || severity === "error");
  expect(faults.map(({ code, message }) => `${code}: ${message}`)).toEqual([]);
});
