import { join } from "node:path";
import { wordsOf } from "../../server/src/repository/line-files";
import { openWorkspace } from "../peers/checkouts";
import { askPortage, baseOf, configureSystem } from "./portage";
import { runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

const USUAL_COUNT = 5;
const MAKE_CONF = 'USE="X -nls gtk"\nCFLAGS="-O2 -pipe"\nCXXFLAGS="${CFLAGS}"\nVIDEO_CARDS="intel"\nL10N="de en"\n';

/** Every variable that a profile or make.conf sets. The order of a value's words does not count. */
export async function compareProfiles(session: Session): Promise<void> {
  const { root } = baseOf(session);
  const listed = openWorkspace(undefined).repositoryOf(root)?.profiles() ?? [];
  const profiles = listed.filter(({ status }) => status === "stable").map(({ name }) => name);
  for (const [index, profile] of session.draw(profiles, String, USUAL_COUNT).entries()) {
    const system = join(session.folder, String(index));
    configureSystem(session, system, profile, MAKE_CONF);
    const { stdout } = await runProduct(["profile", "--json", "--root", system, "--repo", root, profile]);
    const ours = (JSON.parse(stdout) as { variables: Record<string, string> }).variables;
    const theirs = await askPortage<Record<string, string>>("variables", [system, ...Object.keys(ours)]);
    const sorted = (value: string | undefined) => [...new Set(wordsOf(value))].sort().join(" ");
    const verdicts = Object.keys({ ...ours, ...theirs }).map((name): Verdict =>
      judge(name, sorted(ours[name]), sorted(theirs[name])),
    );
    session.report(`The variables of ${profile}`, verdicts);
  }
}
