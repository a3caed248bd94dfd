import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { contributes } from "../../package.json";
import { installCodeServer } from "./install-code-server";
import { runProgram } from "./programs";

export interface CodeServerOptions {
  /** Holds the settings, extensions and logs, so that the user's own stay untouched. */
  readonly profile: string;
  readonly vsix: string;
  /** Without one, anybody on this machine can use the editor: for tests alone. */
  readonly password?: string;
  readonly asksForTrust?: boolean;
  readonly settings?: Settings;
  /** Reaches the extension host and what it starts. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Flags of Node for code-server and its extension host. */
  readonly nodeFlags?: readonly string[];
}

export interface RunningCodeServer {
  readonly origin: string;
  urlOf(folder: string): string;
  stop(): Promise<void>;
}

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.ignoreRecommendations": true,
  "git.openRepositoryInParentFolders": "never",
  "json.schemaDownload.enable": false,
  "files.autoSave": "off",
};

type Settings = Readonly<Record<string, unknown>>;

function writeSettings(folder: string, settings: Settings): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify(settings, null, 2));
}

export function writeUserSettings(userData: string, settings: Settings): void {
  writeSettings(join(userData, "User"), { ...QUIET_SETTINGS, ...settings });
}

/** code-server is a remote machine, so it ignores settings of machine scope, such as a stand-in, among the user's. */
function writeMachineSettings(userData: string, settings: Settings): void {
  const declared: Readonly<Record<string, { scope: string }>> = contributes.configuration.properties;
  const ofMachine = Object.entries(settings).filter(([name]) => declared[name]?.scope.startsWith("machine"));
  writeSettings(join(userData, "Machine"), Object.fromEntries(ofMachine));
}

/** Installs the .vsix in the profile and serves the editor on a free loopback port. */
export async function startCodeServer(options: CodeServerOptions): Promise<RunningCodeServer> {
  const { node, entry } = installCodeServer();
  const { profile, password } = options;
  writeUserSettings(join(profile, "data"), options.settings ?? {});
  writeMachineSettings(join(profile, "data"), options.settings ?? {});
  const config = join(profile, "config.yaml");
  const access = password === undefined ? { auth: "none" } : { auth: "password", password };
  writeFileSync(config, JSON.stringify({ "bind-addr": "127.0.0.1:0", ...access }), { mode: 0o600 });

  const common = [entry, "--config", config, "--user-data-dir", join(profile, "data")];
  common.push("--extensions-dir", join(profile, "extensions"));
  // These would override the address and the password, or hand the job to an editor that is already open.
  const overriding = /^(PORT|(HASHED_)?PASSWORD|CODE_SERVER_.*|VSCODE_.*)$/;
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !overriding.test(name)));
  // Without VSCODE_CLI, extensions get the PATH of a login shell instead of this one.
  const env = { ...inherited, EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1", ...options.environment };
  // It complains at length of a logging module that it runs without, so its output is shown only if it fails.
  runProgram(node, [...common, "--install-extension", options.vsix, "--force"], { env, stdio: "pipe" });

  const flags = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  if (!options.asksForTrust) flags.push("--disable-workspace-trust");
  // A process group of its own, so that stopping it stops the extension host and the terminals too.
  const server = spawn(node, [...(options.nodeFlags ?? []), ...common, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(server, "exit");
  const kill = (): void => {
    if (server.pid !== undefined && server.exitCode === null && !server.signalCode)
      process.kill(-server.pid, "SIGKILL");
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(1));

  const origin = await new Promise<string>((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-10_000);
      const url = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (url) resolve(url);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    exited.then(() => reject(new Error(`code-server stopped before it listened:\n${output}`)), reject);
  });
  return {
    origin,
    urlOf: (folder) => `${origin}/?folder=${encodeURIComponent(folder)}`,
    async stop() {
      kill();
      await exited;
    },
  };
}
