import { countOf } from "../base/text";
import { SEVERITIES, type Severity } from "./rule";

const NOUNS: Record<Severity, string> = { error: "error", warning: "warning", info: "note", hint: "hint" };

/** Such as "Found 1 error, 3 notes." */
export function summaryOf(severities: readonly Severity[], isComplete: boolean): string {
  const counts = SEVERITIES.flatMap((wanted) => {
    const { length } = severities.filter((severity) => severity === wanted);
    return length > 0 ? countOf(length, NOUNS[wanted]) : [];
  });
  return `Found ${counts.join(", ") || "no problems"}${isComplete ? "" : ", but the check was incomplete"}.`;
}
