import { expect, onTestFinished, test, vi } from "vitest";
import { collect } from "../../server/src/checks/collect";
import { workspaceOf } from "../support/findings";

const step = (code: string, find: () => { message: string }[]) => ({
  selected: { rule: { code, severity: "error", help: "" }, severity: undefined } as const,
  find,
});

test("a rule that throws is logged, and the others still report", () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const steps = [step("Failing", () => JSON.parse("{")), step("Working", () => [{ message: "Found." }])];
  const reports = collect(steps, undefined, { workspace: workspaceOf(""), path: "/repo/a", changed: undefined });
  expect(reports.map(({ code }) => code)).toEqual(["Working"]);
  expect(log.mock.calls[0]?.[0]).toContain("the rule Failing failed on /repo/a");
});
