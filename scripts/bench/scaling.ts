import { copyFileSync, cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { REVERSE_DEPENDENCIES } from "../../server/src/protocol/maintenance";
import { timeEdits } from "./editing";
import { duration, inTemporaryFolder, megabytesOf, millisecondsOf, report, spread, timeProgram } from "./measure";
import {
  afterKeystroke,
  filesBelow,
  startProduct,
  timeDiagnostics,
  typical,
  type Subject,
  type TextFile,
} from "./subject";

/** The last is about the size of ::gentoo. */
const TREE_SIZES = [3_500, 35_000];
const EDITS = 10_000;

export async function benchScaling(subject: Subject): Promise<void> {
  const ebuild = typical(subject.ebuilds, /^inherit .*distutils-r1/m) ?? typical(subject.ebuilds, /^/);
  if (!ebuild) throw new Error(`${subject.root} has no ebuild.`);
  for (const size of TREE_SIZES) await inTemporaryFolder((folder) => benchTree(subject, folder, size, ebuild));

  for (const factor of [1, 10, 100]) {
    const client = await startProduct(subject);
    const text = ebuild.text + ebuild.text.replace(/^EAPI=.*/m, "").repeat(factor - 1);
    const times = await timeEdits(client, { ...ebuild, text }, 100);
    report(`Edit to diagnostics, ${factor} times the usual size`, `${times}, ${megabytesOf(client.pid)}`);
    client.stop();
  }

  const client = await startProduct(subject);
  const sizes: string[] = [];
  for (let round = 1; round <= EDITS; round++) {
    await timeDiagnostics(client, afterKeystroke(ebuild, round));
    if (round % (EDITS / 5) === 0) sizes.push(megabytesOf(client.pid));
  }
  report(`Memory after each ${EDITS / 5} edits`, sizes.join(", "));
  client.stop();
}

async function benchTree(subject: Subject, tree: string, size: number, { text }: TextFile): Promise<void> {
  const [path = ""] = growTree(subject, tree, size);
  report(`${size} ebuilds: metadata`, duration(await timeProgram(subject.command("metadata", "--json", "."), tree)));
  report(
    `${size} ebuilds: check`,
    duration(await timeProgram(subject.command("check", "--format", "json", "."), tree)),
  );

  const client = await startProduct(subject, tree);
  await timeDiagnostics(client, { path, text });
  report(`${size} ebuilds: start to first diagnostics`, duration(performance.now() - client.startedAt));
  const params = { uri: pathToFileURL(path).href, atom: path.split("/").slice(-3, -1).join("/") };
  let isIndexed = false;
  const indexing = millisecondsOf(() => client.connection.sendRequest(REVERSE_DEPENDENCIES, params)).finally(
    () => (isIndexed = true),
  );
  const keystrokes: number[] = [];
  for (let round = 0; !isIndexed; round++) {
    keystrokes.push(await timeDiagnostics(client, afterKeystroke({ path, text }, round)));
    await new Promise((paused) => setTimeout(paused, 100));
  }
  report(`${size} ebuilds: indexing every dependency`, `${duration(await indexing)}, then ${megabytesOf(client.pid)}`);
  report(`${size} ebuilds: edit to diagnostics meanwhile`, spread(keystrokes));
  client.stop();
}

/** Copies of the packages of the repository and its master under new names, without md5-cache. */
function growTree({ root, master }: Subject, tree: string, size: number): string[] {
  for (const folder of ["eclass", "profiles", "licenses"]) {
    if (existsSync(join(root, folder))) cpSync(join(root, folder), join(tree, folder), { recursive: true });
  }
  mkdirSync(join(tree, "metadata"));
  writeFileSync(join(tree, "metadata/layout.conf"), `masters = ${master ? "gentoo" : ""}\nthin-manifests = true\n`);
  const originals = [root, master ?? []]
    .flat()
    .flatMap((folder) => filesBelow(folder, /^[^/]+\/[^/]+\/[^/]+\.ebuild$/));
  return Array.from({ length: size }, (_, index) => {
    // Spread evenly, so that a small tree has the same mix as a large one.
    const place = size < originals.length ? Math.floor((index * originals.length) / size) : index;
    const original = originals[place % originals.length] ?? "";
    const prefix = `copy${Math.floor(place / originals.length)}-`;
    const directory = join(tree, basename(dirname(dirname(original))), prefix + basename(dirname(original)));
    mkdirSync(directory, { recursive: true });
    const path = join(directory, prefix + basename(original));
    copyFileSync(original, path);
    const metadataXml = join(dirname(original), "metadata.xml");
    if (existsSync(metadataXml)) copyFileSync(metadataXml, join(directory, "metadata.xml"));
    return path;
  });
}
