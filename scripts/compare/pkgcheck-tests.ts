import { readFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../server/src/base/lists";
import { CORE_RULES } from "../../server/src/checks/registry";
import { namesBelow } from "../peers/checkouts";
import { checkIn, subjectOfPath, subjectOfPeer, type PeerFinding } from "./pkgcheck";
import { jsonLinesOf } from "./programs";
import type { Session, Verdict } from "./session";

/** Its findings need the answers of servers. */
const NETWORK_REPOSITORY = "network";

/** Against what pkgcheck's own tests expect in their repositories, for each check and keyword that a rule answers to. */
export async function comparePkgcheckTests(session: Session): Promise<void> {
  const testdata = join(session.need("pkgcheck"), "testdata");
  const files = namesBelow(join(testdata, "data/repos"), /^([^/]+\/){3}expected\.json$/);
  const verdicts = new Map<string, Verdict>();
  for (const [repository, expectations] of groupBy(session.draw(files), (file) => file.split("/")[0] ?? "")) {
    if (repository === NETWORK_REPOSITORY) continue;
    const results = await checkIn(join(testdata, "repos", repository), ["--all-rules"]);
    for (const file of expectations) {
      const check = file.split("/")[1] ?? "";
      for (const expected of jsonLinesOf<PeerFinding>(readFileSync(join(testdata, "data/repos", file), "utf8"))) {
        const [keyword, subject] = [expected.__class__, subjectOfPeer(expected)];
        const name = `${repository}: ${keyword} ${subject}`;
        const hasRule = CORE_RULES.some(({ code, checks }) => code === keyword && checks?.includes(check));
        const isFound = results.some(
          ({ code, file }) => code === keyword && (!subject || subjectOfPath(file) === subject),
        );
        if (hasRule) verdicts.set(name, { kind: isFound ? "same" : "different", name });
        else if (!verdicts.has(name))
          verdicts.set(name, { kind: "left out", name, detail: "no rule has this keyword" });
      }
    }
  }
  session.report("Expected findings that are found", [...verdicts.values()]);
}
