import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CORE_RULES } from "../../server/src/checks/registry";
import { findProgram } from "../../server/src/host/find-program";
import { startLspClient, type LspClient } from "../lsp-client";
import { namesBelow } from "../peers/checkouts";
import { millisecondsOf, report } from "./measure";

export interface TextFile {
  readonly path: string;
  readonly text: string;
}

/** The repository that is measured. */
export interface Subject {
  readonly root: string;
  readonly master: string | undefined;
  readonly ebuilds: readonly TextFile[];
  readonly eclasses: readonly TextFile[];
  readonly templates: readonly TextFile[];
  /** The product with these arguments and the master. */
  command(...args: string[]): [string, ...string[]];
  /** Undefined, with a note, when the peer is not to be had. */
  findPeer(name: string): string | undefined;
}

/** What the command line says of the parts on whole repositories. */
export interface BenchOptions {
  readonly runs: number;
  readonly sizes: readonly number[];
  readonly leaveOut?: readonly string[];
  readonly peerFolder?: string | undefined;
}

export function filesBelow(root: string, pattern: RegExp): string[] {
  return namesBelow(root, pattern)
    .filter((name) => !name.includes("/files/"))
    .map((name) => join(root, name));
}

export function productCommand(master: string | undefined, ...args: string[]): [string, ...string[]] {
  return [process.execPath, resolve("dist/cli.js"), ...args, ...(master ? ["--master", master] : [])];
}

export function readSubject(root: string, master: string | undefined, usesPeers: boolean): Subject {
  const read = (path: string): TextFile => ({ path, text: readFileSync(path, "utf8") });
  const files = filesBelow(root, /\.(ebuild|eclass|tmpl)$/).map(read);
  const ofKind = (extension: string): TextFile[] => files.filter(({ path }) => path.endsWith(extension));
  return {
    root,
    master,
    ebuilds: ofKind(".ebuild"),
    eclasses: [...ofKind(".eclass"), ...(master ? filesBelow(join(master, "eclass"), /\.eclass$/).map(read) : [])],
    templates: ofKind(".tmpl"),
    command: (...args) => productCommand(master, ...args),
    findPeer(name) {
      const path = usesPeers ? findProgram([name]) : undefined;
      if (usesPeers && !path) report(name, "not on PATH");
      return path;
    },
  };
}

/** With every rule on, the optional ones too. */
export function startProduct(subject: Subject, folder = subject.root): Promise<LspClient> {
  const optional = CORE_RULES.filter(({ isOptional }) => isOptional).map(({ code }) => [code, "info"] as const);
  return startLspClient({
    command: subject.command("lsp", "--stdio"),
    folder,
    initializationOptions: { settings: { rules: Object.fromEntries(optional) } },
  });
}

export function timeDiagnostics(client: LspClient, { path, text }: TextFile): Promise<number> {
  return millisecondsOf(() => {
    const published = client.nextDiagnostics(path);
    client.setText(path, text);
    return published;
  });
}

/** The file of median size among those that match. */
export function typical(files: readonly TextFile[], pattern: RegExp): TextFile | undefined {
  const matching = files.filter(({ text }) => pattern.test(text));
  return matching.sort((left, right) => left.text.length - right.text.length)[matching.length >> 1];
}

export function evenlySpaced<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(Math.floor(items.length / count), 1);
  return items.filter((_item, index) => index % step === 0).slice(0, count);
}

/** The file after one more keystroke, which changes what is evaluated. */
export function afterKeystroke({ path, text }: TextFile, round: number): TextFile {
  const edited = text.replace(/^DESCRIPTION="/m, `$&${round} `);
  return { path, text: edited === text ? `${text}: ${round}\n` : edited };
}
