import { runTask } from "../../analysis/parallel";
import type { CheckResult } from "../../checks/report";
import { summaryOf } from "../../checks/summary";
import { checkTask } from "../../checks/task";
import { findUnits, unitAround, type CheckUnit } from "../../checks/units";
import { UserError } from "../../host/errors";
import { groupBy } from "../../host/lazy";
import { baseName, isInside, parentOf } from "../../host/paths";
import { pathOf, uriOf } from "../../host/positions";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { ServerContext } from "../server-context";
import { diagnosticOfResult } from "./convert";
import { CHECK_REPOSITORY, CLEAR_REPOSITORY_CHECK } from "./protocol";

/** A branch switch arrives as many changes. */
const QUIET_MS = 300;

/** Publishes the findings on files that are not open. Open ones are kept current on every edit anyway. */
export function registerRepositoryCheck(server: ServerContext, isPulling: () => boolean): void {
  const { connection, workspace } = server;
  const checkedRoots = new Set<string>();
  /** The files that show findings, by the path of their unit. */
  const shownPaths = new Map<string, readonly string[]>();
  const staleUnits = new Map<string, CheckUnit>();
  let following = Promise.resolve();

  function show(unit: CheckUnit, results: readonly CheckResult[]): void {
    const byPath = groupBy(results, ({ file }) => homeOf(workspace, unit, file));
    for (const path of new Set([...(shownPaths.get(unit.path) ?? []), ...byPath.keys()])) {
      if (workspace.openDocument(path)) continue;
      const diagnostics = (byPath.get(path) ?? []).map((result) => diagnosticOfResult(server, result));
      void connection.sendDiagnostics({ uri: uriOf(path), diagnostics });
    }
    if (byPath.size > 0) shownPaths.set(unit.path, [...byPath.keys()]);
    else shownPaths.delete(unit.path);
  }

  async function* check(units: readonly CheckUnit[], signal?: AbortSignal) {
    const jobs = units.map((unit) => ({ unit, options: {} }));
    const waiting = units.values();
    for await (const outcome of runTask(workspace, checkTask, jobs, { signal, keepsThreadFree: true })) {
      yield { ...outcome, unit: waiting.next().value as CheckUnit };
    }
  }

  server.onRequest(CHECK_REPOSITORY, async ({ uri }, job) => {
    const repositories = repositoriesToCheck(workspace, uri);
    // The index lists the folders in short turns, after which finding the units is quick.
    await workspace.index({ ...job, progress: (message) => job.progress(message) });
    const units = repositories.flatMap(({ root }) => findUnits(workspace, root));
    for (const { root } of repositories) checkedRoots.add(root);
    const missing = new Set(repositories.flatMap(({ missingMasters }) => missingMasters));
    const warnings = [...missing].map((name) => `What needs the missing master ${name} was not checked.`);
    const findings: Pick<CheckResult, "severity">[] = [];
    let [done, percentage] = [0, -1];
    for await (const { unit, results, failures } of check(units, job.signal)) {
      if (checkedRoots.size > 0) show(unit, results);
      for (const { severity } of results) findings.push({ severity });
      warnings.push(...failures);
      const fraction = ++done / units.length;
      if (Math.floor(fraction * 100) === percentage) continue;
      percentage = Math.floor(fraction * 100);
      job.progress(`${baseName(parentOf(unit.path))}/${baseName(unit.path)}`, fraction);
    }
    return { summary: summaryOf(findings), findingCount: findings.length, warnings };
  });

  server.onRequest(CLEAR_REPOSITORY_CHECK, () => {
    checkedRoots.clear();
    staleUnits.clear();
    for (const path of [...shownPaths.keys()]) show({ kind: "file", path }, []);
    return null;
  });

  async function refreshStale(): Promise<void> {
    const units = [...staleUnits.values()];
    staleUnits.clear();
    for await (const { unit, results } of check(units)) if (checkedRoots.size > 0) show(unit, results);
  }

  const timer = setTimeout(() => void (following = following.then(refreshStale, refreshStale)), QUIET_MS).unref();
  server.onChange((paths) => {
    for (const root of checkedRoots) {
      for (const path of paths.filter((changed) => isInside(root, changed))) {
        const unit = unitAround(workspace, root, path);
        if (unit) staleUnits.set(unit.path, unit);
        // A watcher names a removed folder without what it held.
        else if (!workspace.host.files.stat(path)) {
          for (const gone of [...shownPaths.keys()]) if (isInside(path, gone)) show({ kind: "file", path: gone }, []);
        }
        const isPulled = isPulling() && workspace.openDocument(path) !== undefined;
        if (isPulled && unit && shownPaths.get(unit.path)?.includes(path)) {
          void connection.sendDiagnostics({ uri: uriOf(path), diagnostics: [] });
        }
      }
    }
    if (staleUnits.size > 0) timer.refresh();
  });
}

function repositoriesToCheck(workspace: Workspace, uri: string | undefined): Repository[] {
  const around = uri?.startsWith("file:") ? workspace.repositoryOf(pathOf(uri)) : undefined;
  const isInWorkspace = ({ root }: Repository) =>
    workspace.settings.folders.some((folder) => isInside(folder, root) || isInside(root, folder));
  const repositories = around ? [around] : workspace.repositories().filter(isInWorkspace);
  if (repositories.length > 0) return repositories;
  throw new UserError("There is no repository here: no folder has metadata/layout.conf or profiles/repo_name.");
}

/** An editor cannot open a folder or a missing file, so such findings go to the package's last ebuild. */
function homeOf(workspace: Workspace, unit: CheckUnit, path: string): string {
  if (unit.kind !== "package" || workspace.host.files.stat(path)?.kind === "file") return path;
  const ebuild = workspace.list(unit.path).findLast(({ name }) => name.endsWith(".ebuild"));
  return ebuild ? `${unit.path}/${ebuild.name}` : path;
}
