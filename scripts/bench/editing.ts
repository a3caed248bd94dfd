import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { FIND_PACKAGE, REVERSE_DEPENDENCIES } from "../../server/src/protocol/maintenance";
import { DID_CHANGE_PREVIEW, PREVIEW } from "../../server/src/protocol/preview";
import { startLspClient, type LspClient } from "../lsp-client";
import { benchIdleRequests, benchRequestsWhileBusy } from "./requests";
import { benchStart } from "./start";
import { duration, millisecondsOf, repeat, report, spread } from "./measure";
import { afterKeystroke, evenlySpaced, startProduct, timeDiagnostics, typical } from "./subject";
import type { Subject, TextFile } from "./subject";

const CRATES = /^CRATES="[^"]*"/m;

export async function benchEditing(subject: Subject): Promise<void> {
  const python = typical(subject.ebuilds, /^inherit .*distutils-r1/m) ?? typical(subject.ebuilds, /^/);
  if (!python) throw new Error(`${subject.root} has no ebuild.`);
  await benchServer("", () => startProduct(subject), subject, python, 200);
  await benchRequestsWhileBusy(subject);

  const client = await startProduct(subject);
  const [eclass] = subject.eclasses.toSorted((left, right) => right.text.length - left.text.length);
  const cargo = typical(subject.ebuilds, CRATES);
  const crates = Array.from({ length: 1000 }, (_, index) => `\tcrate-${index}@1.${index}.0\n`).join("");
  if (eclass) report(`Edit to diagnostics, ${basename(eclass.path)}`, await timeEdits(client, eclass, 50));
  if (cargo) {
    const text = cargo.text.replace(CRATES, `CRATES="\n${crates}"`);
    report("Edit to diagnostics, 1,000 crates", await timeEdits(client, { ...cargo, text }, 50));
  }
  await benchQueries(client, subject, python);
  await benchPreview(client, subject);
  client.stop();

  const peer = subject.findPeer("bash-language-server");
  if (!peer) return;
  const start = (): Promise<LspClient> => startLspClient({ command: [peer, "start"], folder: subject.root });
  await benchServer("bash-language-server: ", start, subject, python, 10);
}

async function benchServer(
  prefix: string,
  start: () => Promise<LspClient>,
  subject: Subject,
  ebuild: TextFile,
  edits: number,
): Promise<void> {
  await benchStart(prefix, start, ebuild);
  const client = await start();
  report(`${prefix}Edit to diagnostics`, `${await timeEdits(client, ebuild, edits)}, ${basename(ebuild.path)}`);
  await benchIdleRequests(prefix, client, subject);
  client.stop();
}

export async function timeEdits(client: LspClient, file: TextFile, count: number): Promise<string> {
  await timeDiagnostics(client, file);
  return spread(await repeat(count, (round) => timeDiagnostics(client, afterKeystroke(file, round))));
}

async function benchQueries({ connection }: LspClient, { ebuilds }: Subject, near: TextFile): Promise<void> {
  const uri = pathToFileURL(near.path).href;
  const names = evenlySpaced(ebuilds, 30).map(({ path }) => path.split("/").slice(-3, -1));
  const queries = await repeat(names.length, (round) =>
    millisecondsOf(() => connection.sendRequest(FIND_PACKAGE, { uri, text: names[round]?.[1] ?? "" })),
  );
  report("Query by name", spread(queries));
  const [first = NaN, ...later] = await repeat(Math.min(names.length, 11), (round) =>
    millisecondsOf(() => connection.sendRequest(REVERSE_DEPENDENCIES, { uri, atom: names[round]?.join("/") ?? "" })),
  );
  report("Reverse dependencies", `${spread(later)}; the first, which indexes, ${duration(first)}`);
}

async function benchPreview(client: LspClient, { templates }: Subject): Promise<void> {
  const times: number[] = [];
  const described = templates.filter(({ text }) => /^DESCRIPTION="/m.test(text));
  for (const template of evenlySpaced(described, 30)) {
    client.setText(template.path, template.text);
    const { output } = await client.connection.sendRequest(PREVIEW, { uri: pathToFileURL(template.path).href });
    if (!output) continue;
    const keystroke = (round: number): Promise<unknown> =>
      new Promise((changed) => {
        client.connection.onNotification(DID_CHANGE_PREVIEW, changed);
        client.setText(template.path, afterKeystroke(template, round).text);
      });
    times.push(...(await repeat(10, (round) => millisecondsOf(() => keystroke(round)))));
  }
  report("Keystroke to preview", times.length > 0 ? spread(times) : "no template here");
}
