import { gitRules } from "../../server/src/checks/git/rules";
import { CORE_RULES } from "../../server/src/checks/registry";
import { solvabilityRules } from "../../server/src/checks/solvability/rules";
import { urlRules } from "../../server/src/checks/urls/rules";
import { prepareScans, subjectOfPath, subjectOfPeer } from "./pkgcheck";
import type { Session } from "./session";

/** The part on solvability has the first, and the second needs a Perl module from Gentoo. */
const OTHER_CHECKS = ["VisibilityCheck", "PerlCheck"];

/** As pairs of keyword and package, on the keywords that both tools can report for an overlay. */
export async function compareFindings(session: Session): Promise<void> {
  const elsewhere = new Set([...gitRules, ...urlRules, ...solvabilityRules]);
  const rules = CORE_RULES.filter(
    (rule) =>
      !elsewhere.has(rule) && !rule.isGentooOnly && rule.checks?.every((check) => !OTHER_CHECKS.includes(check)),
  );
  const codes = rules.map(({ code }) => code);
  const scans = await prepareScans(session);
  const [ours, theirs] = [new Set<string>(), new Set<string>()];
  function add(pairs: Set<string>, code: string, subject: string): void {
    if (codes.includes(code) && scans.isWhole(subject)) pairs.add(`${code} ${subject}`);
  }
  const checks = new Set(rules.flatMap((rule) => rule.checks ?? []));
  await scans.theirs([...checks], (finding) => add(theirs, finding.__class__, subjectOfPeer(finding)));
  for (const { code, file } of await scans.ours(codes)) add(ours, code, subjectOfPath(file));
  session.reportFindings(`pkgcheck's findings, of ${codes.length} keywords`, ours, theirs);
}
