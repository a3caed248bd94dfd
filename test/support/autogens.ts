import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { RunOptions } from "../../server/src/autogen/run/model";
import { runAutogens } from "../../server/src/autogen/run/run";
import type { Host } from "../../server/src/host/host";
import { createNodeHost } from "../../server/src/host/node-host";
import { DEFAULT_SETTINGS, type Settings } from "../../server/src/repository/settings";
import { createWorkspace } from "../../server/src/repository/workspace";
import { temporaryFolder } from "./cli";
import { loopbackHttp, serve, type Route } from "./loopback";
import type { Files } from "./memory-host";
import { sharedPython } from "./shared-python";

export const LAYOUT = { "metadata/layout.conf": "masters =\nthin-manifests = true\n", "profiles/repo_name": "case\n" };
export const SCRIPT = "app-misc/tool/autogen.py";
export const TEMPLATE = "app-misc/tool/templates/tool.tmpl";

/** An autogen.py whose `generate` has these lines, the first of which is line 2. */
export const script = (...lines: string[]) =>
  `async def generate(hub, **pkginfo):\n${lines.map((line) => `\t${line}\n`).join("")}`;

/** A line of an autogen that pushes an ebuild. */
export const push = (more = "") => `hub.pkgtools.ebuild.BreezyBuild(**pkginfo, version="1", ${more}).push()`;

/**
 * A repository on disk whose autogens run in the real Python, against a stand-in with these routes. Each run is a fork
 * of one Python, unless `settings` names the program to start.
 */
export async function autogenRepository(
  files: Files,
  routes: Record<string, Route> = {},
  settings: Partial<Settings["autogen"]> = {},
) {
  const root = temporaryFolder({ ...LAYOUT, ...files });
  const server = await serve(routes);
  const clock = { minutes: 0 };
  const host: Host = {
    ...createNodeHost(),
    http: loopbackHttp,
    ...(settings.python === undefined && sharedPython),
    cacheDirectory: temporaryFolder(),
    installDirectory: resolve("server"),
    now: () => new Date(Date.UTC(2026, 5, 15, 12, clock.minutes)),
  };
  const workspace = createWorkspace(host, {
    root: temporaryFolder(),
    autogen: { ...DEFAULT_SETTINGS.autogen, standIn: server.url, ...settings },
  });

  /** `files` is the plan by relative path; each of `failures` is `path:line: message`. */
  async function run(options: Partial<RunOptions> = {}, signal?: AbortSignal, onLog?: (line: string) => void) {
    const log: string[] = [];
    const job = { signal, progress: () => undefined, log: onLog ?? ((line: string) => void log.push(line)) };
    const result = await runAutogens(workspace, { path: root, ...options }, job);
    const plan = "plan" in result ? result.plan : undefined;
    const failures = ("failures" in result ? result.failures : []).map(
      ({ places, message }) =>
        `${places.map(({ path, line }) => `${relative(root, path)}:${line}`).join(" ")}: ${message}`,
    );
    const planned = Object.fromEntries(plan?.changes.map(({ path, after }) => [relative(root, path), after]) ?? []);
    return { plan: plan!, files: planned, failures, log, warnings: plan?.warnings ?? [] };
  }

  const read = (path: string) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : undefined);
  return { root, server, clock, workspace, run, read };
}

/** What each expression prints in a template, after the lines of `before`; or its failure. Each has an autogen of its own. */
export async function valuesInAutogens(
  expressions: string[],
  routes: Record<string, Route> = {},
  before: string[] = [],
) {
  const names = expressions.map((_, index) => (index === 0 ? "tool" : `tool${index}`));
  const scripts = names.map((name, index) => [
    `app-misc/${name}/autogen.py`,
    script(...before, push(`value=${expressions[index]}, template_text="{{ value }}"`)),
  ]);
  const { root, run } = await autogenRepository(Object.fromEntries(scripts), routes);
  const first = await run();
  const failures = names.map((name) => first.failures.find((failure) => failure.startsWith(`app-misc/${name}/`)));
  // A run with a failure has no plan, so the others run again by themselves.
  for (const name of names.filter((_, index) => failures[index])) rmSync(join(root, "app-misc", name, "autogen.py"));
  const { files } = first.failures.length > 0 && failures.includes(undefined) ? await run() : first;
  return names.map(
    (name, index) => failures[index]?.replace(/^\S+ /, "") ?? files[`app-misc/${name}/${name}-1.ebuild`],
  );
}

export async function valueInAutogen(expression: string, routes?: Record<string, Route>, before?: string[]) {
  return (await valuesInAutogens([expression], routes, before))[0];
}
