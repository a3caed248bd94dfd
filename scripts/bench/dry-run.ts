import { setTimeout as sleep } from "node:timers/promises";
import type { LspClient } from "../lsp-client";
import { report, spread } from "./measure";
import { afterKeystroke, evenlySpaced, startProduct, timeDiagnostics, type Subject, type TextFile } from "./subject";

const ECLASSES = ["cmake", "meson", "distutils-r1"];
const EBUILDS_PER_ECLASS = 30;
const EDITS_PER_EBUILD = 3;
const NO_FINDING_MS = 3000;

/** From one edit to each stage of its diagnostics. */
interface Stages {
  readonly first: number;
  readonly dryRun: number;
}

export async function benchDryRun(subject: Subject): Promise<void> {
  const client = await startProduct(subject);
  for (const eclass of ECLASSES) {
    const inherits = new RegExp(`^inherit .*\\b${eclass}( |$)`, "m");
    const sample = evenlySpaced(
      subject.ebuilds.filter(({ text }) => inherits.test(text)),
      EBUILDS_PER_ECLASS,
    );
    const edits: Stages[] = [];
    const interruptions: number[] = [];
    for (const file of sample) {
      if (!(await openAndDryRun(client, file))) continue;
      for (let round = 0; round < EDITS_PER_EBUILD; round++) {
        const stages = await timeStages(client, file, `edit${round}`);
        edits.push(stages);
        interruptions.push(await timeInterruption(client, file, stages));
      }
    }
    report(`Ebuilds with ${eclass}`, `${edits.length / EDITS_PER_EBUILD} of ${sample.length} run to their last phase`);
    if (edits.length === 0) continue;
    report("  Edit to diagnostics", spread(edits.map(({ first }) => first)));
    report("  Edit to the dry run's findings", spread(edits.map(({ dryRun }) => dryRun)));
    report("  Edit to diagnostics, halfway through a dry run", spread(interruptions));
  }
  client.stop();
}

/** False for an ebuild that lacks an eclass, or that dies before its last phase. */
export async function openAndDryRun(client: LspClient, file: TextFile): Promise<boolean> {
  const limit = sleep(NO_FINDING_MS, undefined, { ref: false });
  return (await Promise.race([timeStages(client, file, "opened"), limit])) !== undefined;
}

/** The edit puts a misuse in the last phase, which only a whole dry run finds. */
async function timeStages(client: LspClient, { path, text }: TextFile, name: string): Promise<Stages> {
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  const message = `no-atom-${name}, which is not an atom`;
  const stages = Promise.all([
    client.nextDiagnostics(path).then(elapsed),
    client.nextDiagnostics(path, (all) => JSON.stringify(all).includes(message)).then(elapsed),
  ]);
  client.setText(path, `${text}\npkg_postrm() {\n\thas_version no-atom-${name}\n}\n`);
  const [first, dryRun] = await stages;
  return { first, dryRun };
}

async function timeInterruption(client: LspClient, file: TextFile, { first, dryRun }: Stages): Promise<number> {
  await timeDiagnostics(client, afterKeystroke(file, 0));
  await sleep((dryRun - first) / 2);
  return timeDiagnostics(client, afterKeystroke(file, 1));
}
