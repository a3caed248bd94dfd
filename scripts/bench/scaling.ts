import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { DidCloseTextDocumentNotification } from "vscode-languageserver-protocol/node";
import { REVERSE_DEPENDENCIES } from "../../server/src/protocol/maintenance";
import type { LspClient } from "../lsp-client";
import { copyRepository } from "../peers/pkgcore";
import { openAndDryRun } from "./dry-run";
import { timeEdits } from "./editing";
import { growTree, multiplyProfiles } from "./grown-tree";
import {
  describeUsage,
  duration,
  inTemporaryFolder,
  measureProgram,
  megabytesOf,
  millisecondsOf,
  report,
  REPORTS_MEMORY,
  spread,
} from "./measure";
import { withEmptyCache, withUsedCache } from "./start";
import {
  afterKeystroke,
  evenlySpaced,
  productCommand,
  startProduct,
  timeDiagnostics,
  typical,
  type BenchOptions,
  type Subject,
  type TextFile,
} from "./subject";

const PROFILE_FACTOR = 10;
const VISITED_EBUILDS = 100;
const EDITS = 10_000;

/** The command line, from scratch and with every default rule. The first size is tried with more profiles too. */
export async function benchTreeSize(subject: Subject, { sizes }: BenchOptions): Promise<void> {
  for (const size of sizes) {
    await inTemporaryFolder((folder) => {
      const cwd = join(folder, "tree");
      const master = subject.master && join(folder, "master");
      if (subject.master && master) copyRepository(subject.master, master);
      let runs = 0;
      function measure(work: string, ...args: string[]): void {
        const env = { ...REPORTS_MEMORY, XDG_CACHE_HOME: join(folder, `cache${runs++}`) };
        const usage = measureProgram(productCommand(master, ...args, "."), { cwd, env });
        report(`${size} ebuilds: ${work}`, `${describeUsage(usage)}, ${usage.output.split("\n").length - 1} results`);
      }
      growTree(subject, cwd, size);
      measure("metadata", "metadata", "--json");
      measure("check", "check", "--format", "json");
      if (size !== sizes[0]) return;
      const total = multiplyProfiles(master ?? cwd, cwd, PROFILE_FACTOR);
      measure(`check, with ${PROFILE_FACTOR} times the profiles (${total})`, "check", "--format", "json");
    });
  }
}

export async function benchServerMemory(subject: Subject, { sizes }: BenchOptions): Promise<void> {
  for (const size of sizes) {
    await inTemporaryFolder(async (tree) => {
      const paths = evenlySpaced(growTree(subject, tree, size), VISITED_EBUILDS);
      const files = paths.map((path) => ({ path, text: readFileSync(path, "utf8") }));
      const start = (): Promise<LspClient> => startProduct(subject, tree);
      async function measure(when: string): Promise<void> {
        const client = await start();
        try {
          await useServer(client, files, (work, result) => report(`${size} ebuilds, ${when}: ${work}`, result));
        } finally {
          client.stop();
        }
      }
      await withEmptyCache(() => measure("the very first start"));
      await withUsedCache(start, usualEbuild(files), () => measure("a later start"));
    });
  }
}

async function useServer(client: LspClient, files: readonly TextFile[], tell: typeof report): Promise<void> {
  const edited = usualEbuild(files);
  await timeDiagnostics(client, edited);
  tell("start to first diagnostics", duration(performance.now() - client.startedAt));

  const params = { uri: pathToFileURL(edited.path).href, atom: edited.path.split("/").slice(-3, -1).join("/") };
  let isIndexed = false;
  const indexing = millisecondsOf(() => client.connection.sendRequest(REVERSE_DEPENDENCIES, params)).finally(
    () => (isIndexed = true),
  );
  const keystrokes: number[] = [];
  for (let round = 0; !isIndexed; round++) {
    keystrokes.push(await timeDiagnostics(client, afterKeystroke(edited, round)));
    await sleep(100);
  }
  tell("indexing every dependency", `${duration(await indexing)}, then ${megabytesOf(client.pid)}`);
  tell("edit to diagnostics meanwhile", spread(keystrokes));

  let finished = 0;
  for (const file of files) {
    // The findings of solvability come in the same stage as those of the dry run.
    if (await openAndDryRun(client, file)) finished++;
    if (file === edited) continue;
    const textDocument = { uri: pathToFileURL(file.path).href };
    await client.connection.sendNotification(DidCloseTextDocumentNotification.type, { textDocument });
  }
  tell("dry runs and solvability", `${finished} of ${files.length} ran to the end, then ${megabytesOf(client.pid)}`);
}

export async function benchFileSize(subject: Subject): Promise<void> {
  const ebuild = usualEbuild(subject.ebuilds);
  for (const factor of [1, 10, 100]) {
    const client = await startProduct(subject);
    const text = ebuild.text + ebuild.text.replace(/^EAPI=.*/m, "").repeat(factor - 1);
    const times = await timeEdits(client, { ...ebuild, text }, 100);
    report(`Edit to diagnostics, ${factor} times the usual size`, `${times}, ${megabytesOf(client.pid)}`);
    client.stop();
  }
}

export async function benchManyEdits(subject: Subject): Promise<void> {
  const ebuild = usualEbuild(subject.ebuilds);
  const client = await startProduct(subject);
  const sizes: string[] = [];
  for (let round = 1; round <= EDITS; round++) {
    await timeDiagnostics(client, afterKeystroke(ebuild, round));
    if (round % (EDITS / 5) === 0) sizes.push(megabytesOf(client.pid));
  }
  report(`Memory after each ${EDITS / 5} edits`, sizes.join(", "));
  client.stop();
}

function usualEbuild(ebuilds: readonly TextFile[]): TextFile {
  const ebuild = typical(ebuilds, /^inherit .*distutils-r1/m) ?? typical(ebuilds, /^/);
  if (!ebuild) throw new Error("The repository has no ebuild.");
  return ebuild;
}
