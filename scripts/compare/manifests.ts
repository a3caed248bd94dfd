import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseManifest } from "../../server/src/repository/manifest";
import { ebuildsOf, writeFiles } from "../peers/checkouts";
import { baseOf, setUpPortage } from "./portage";
import { complaintOf, runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

const USUAL_COUNT = 8;

/** Both write each package's Manifest anew, thin and thick, from distfiles that have the real names and made-up bytes. */
export async function compareManifests(session: Session): Promise<void> {
  const [root, portage] = [session.need("repository"), await setUpPortage(session)];
  const ebuilds = new Map(ebuildsOf(root).map((ebuild) => [dirname(ebuild), ebuild]));
  const packages = [...ebuilds.keys()].filter((name) => existsSync(join(root, name, "Manifest")));
  const verdicts: Verdict[] = [];
  for (const folder of session.draw(packages, String, USUAL_COUNT)) {
    const [copy, manifest] = [join(portage.overlay, folder), join(portage.overlay, folder, "Manifest")];
    cpSync(join(root, folder), copy, { recursive: true });
    for (const { kind, name, size } of parseManifest(readFileSync(manifest, "utf8")).entries)
      if (kind === "DIST") writeFiles(portage.distdir, { [name]: name.repeat(1 + (size % 1000)) });
    function takeManifest(): string {
      const text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
      rmSync(manifest, { force: true });
      return text;
    }
    takeManifest();
    for (const kind of ["thin", "thick"]) {
      const name = `${folder}, ${kind}`;
      portage.writeLayout(`thin-manifests = ${kind === "thin"}\n`);
      const outcome = await portage.ebuild([join(portage.overlay, ebuilds.get(folder) ?? ""), "manifest"]);
      const theirs = takeManifest();
      if (outcome.status !== 0) {
        verdicts.push({ kind: "left out", name, detail: `Portage failed: ${complaintOf(outcome)}` });
        continue;
      }
      await runProduct(["manifest", "--distdir", portage.distdir, copy], baseOf(session).root);
      verdicts.push(judge(name, takeManifest(), theirs));
    }
  }
  session.report("Byte for byte Portage's", verdicts);
}
