import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { TextDocument, type Position } from "vscode-languageserver-textdocument";
import { REVERSE_DEPENDENCIES } from "../../server/src/protocol/maintenance";
import type { LspClient } from "../lsp-client";
import { millisecondsOf, report, spread } from "./measure";
import { afterKeystroke, evenlySpaced, startProduct, timeDiagnostics, type Subject, type TextFile } from "./subject";

const METHODS = ["completion", "hover"] as const;
type Method = (typeof METHODS)[number];
type Times = Record<Method, number[]>;

const SAMPLED_EBUILDS = 40;
/** For the work that follows a start, and for that which follows the opening of a file. */
const SETTLING_MS = { start: 3000, file: 300 };
/** Several times as often as anyone types. */
const REQUEST_INTERVAL_MS = 20;
const NO_FINDING_MS = 3000;
/** Its multiples spread evenly between 0 and 1, and the same in every run. */
const GOLDEN_RATIO = 0.618034;

const noTimes = (): Times => ({ completion: [], hover: [] });

function reportTimes(prefix: string, times: Times, when: string): void {
  report(`${prefix}Completion, ${when}`, spread(times.completion));
  report(`${prefix}Hover, ${when}`, spread(times.hover));
}

/** Each method at `count` places: two letters into a word, outside comments. */
function requestsIn({ path, text }: TextFile, count: number) {
  const document = TextDocument.create("", "", 0, text);
  const words = [...text.replace(/^\s*#.*/gm, (comment) => " ".repeat(comment.length)).matchAll(/\w{3,}/g)];
  return evenlySpaced(words, count).flatMap(({ index }) =>
    METHODS.map((method) => ({ method, path, position: document.positionAt(index + 2) })),
  );
}

async function timeRequest(
  client: LspClient,
  { method, path, position }: { method: Method; path: string; position: Position },
  times: Times,
): Promise<void> {
  times[method].push(await millisecondsOf(() => client.ask(method, path, position)));
}

export async function benchIdleRequests(prefix: string, client: LspClient, { ebuilds }: Subject): Promise<void> {
  const times = noTimes();
  await sleep(SETTLING_MS.start);
  for (const file of evenlySpaced(ebuilds, SAMPLED_EBUILDS)) {
    await timeDiagnostics(client, file);
    await sleep(SETTLING_MS.file);
    for (const request of requestsIn(file, 25)) await timeRequest(client, request, times);
  }
  reportTimes(prefix, times, "idle");
}

/** One session, in the order in which a user meets these. */
export async function benchRequestsWhileBusy(subject: Subject): Promise<void> {
  const client = await startProduct(subject);
  const files = evenlySpaced(subject.ebuilds, SAMPLED_EBUILDS);
  reportTimes("", await whileIndexing(client, files), "while indexing");
  const [dryRunning, typing] = [noTimes(), noTimes()];
  for (const file of evenlySpaced(files, 20)) {
    await whileDryRunning(client, file, dryRunning);
    await withKeystrokes(client, file, typing);
  }
  reportTimes("", dryRunning, "while dry-running");
  reportTimes("", typing, "sent along with a keystroke");
  client.stop();
}

/**
 * A new server reads the repositories ahead and indexes every dependency. Requests go out by the clock, whether or not
 * the last was answered, so a long stall counts as often as a user would meet it.
 */
async function whileIndexing(client: LspClient, files: readonly TextFile[]): Promise<Times> {
  const times = noTimes();
  const open = evenlySpaced(files, 10);
  for (const file of open) await timeDiagnostics(client, file);
  const path = open[0]?.path ?? "";
  const query = { uri: pathToFileURL(path).href, atom: path.split("/").slice(-3, -1).join("/") };
  let isIndexed = false;
  const indexing = client.connection.sendRequest(REVERSE_DEPENDENCIES, query).finally(() => (isIndexed = true));
  const answers: Promise<void>[] = [];
  for (const request of open.flatMap((file) => requestsIn(file, 25))) {
    if (isIndexed) break;
    answers.push(timeRequest(client, request, times));
    await sleep(REQUEST_INTERVAL_MS);
  }
  await Promise.all([indexing, ...answers]);
  return times;
}

/** One request for each edit, at a moment between its first diagnostics and those of its dry run. */
async function whileDryRunning(client: LspClient, file: TextFile, times: Times): Promise<void> {
  // The edit puts a misuse in the last phase, which only a whole dry run finds.
  async function edit(name: string): Promise<{ readonly end: Promise<unknown> }> {
    const message = `no-atom-${name}, which is not an atom`;
    const end = client.nextDiagnostics(file.path, (all) => JSON.stringify(all).includes(message));
    await timeDiagnostics(client, {
      ...file,
      text: `${file.text}\npkg_postrm() {\n\thas_version no-atom-${name}\n}\n`,
    });
    return { end };
  }
  // An ebuild that lacks an eclass, or that dies earlier, never gets the finding.
  if (!(await Promise.race([(await edit("opened")).end, sleep(NO_FINDING_MS, false, { ref: false })]))) return;
  const { end: measured } = await edit("measured");
  const lastsMs = await millisecondsOf(() => measured);
  for (const [round, request] of requestsIn(file, 8).entries()) {
    const { end } = await edit(`edit${round}`);
    const isOver = await Promise.race([end, sleep(((round * GOLDEN_RATIO) % 1) * lastsMs, false)]);
    if (!isOver) await timeRequest(client, request, times);
    await end;
  }
}

/** The answer has to wait until the new text is evaluated. */
async function withKeystrokes(client: LspClient, file: TextFile, times: Times): Promise<void> {
  for (let round = 0; round < 8; round++) {
    const edited = afterKeystroke(file, round);
    const request = requestsIn(edited, 4)[round];
    const checked = timeDiagnostics(client, edited);
    if (request) await timeRequest(client, request, times);
    await checked;
    await sleep(REQUEST_INTERVAL_MS);
  }
}
