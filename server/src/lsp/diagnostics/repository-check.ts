import { checkUnits, isWorthCaching } from "../../checks/check-units";
import { isPackageData } from "../../checks/contexts";
import type { Severity } from "../../checks/rule";
import { summaryOf } from "../../checks/summary";
import { findUnits, unitAround, type CheckUnit } from "../../checks/units";
import { UserError } from "../../base/errors";
import { baseName, isInside, parentOf } from "../../base/paths";
import { pathOf, uriOf } from "../../base/positions";
import { openedRepositories } from "../../repository/opened";
import type { Workspace } from "../../repository/workspace";
import type { ServerContext } from "../server-context";
import { CHECK_REPOSITORY, CLEAR_REPOSITORY_CHECK, DID_COUNT_RULES, FILTER_BY_RULE } from "../../protocol/checks";
import type { CheckParams } from "../../protocol/checks";
import { createShownFindings, withoutRepeats } from "./shown-findings";
import { forgetUrls, tryUrlsFor } from "./urls";

/** A branch switch arrives as many changes. */
const QUIET_MS = 300;

/** Publishes the findings on files that are not open. Open ones are kept current on every edit anyway. */
export function registerRepositoryCheck(server: ServerContext, isPulling: () => boolean): void {
  const { connection, workspace } = server;
  const shown = createShownFindings(server);
  /** Each check has a list of its own, by which the late results of an earlier one are told apart. */
  let checkedFolders: readonly string[] = [];
  const staleUnits = new Map<string, CheckUnit>();
  let following = Promise.resolve();

  const announceCounts = (): void => void connection.sendNotification(DID_COUNT_RULES, shown.counts());

  function startOver(folders: readonly string[]): void {
    checkedFolders = folders;
    staleUnits.clear();
    shown.clear();
    announceCounts();
  }

  async function* checkAndShow(units: readonly CheckUnit[], folders: readonly string[], signal?: AbortSignal) {
    const options = { readsHistory: server.isTrusted() };
    const waiting = units.values();
    try {
      for await (const outcome of checkUnits(workspace, units, {
        options,
        usesCache: isWorthCaching(units),
        signal,
        keepsThreadFree: true,
      })) {
        const unit = waiting.next().value as CheckUnit;
        const results = withoutRepeats(outcome.results);
        if (folders === checkedFolders) shown.set(unit, results);
        yield { ...outcome, results, unit };
      }
    } finally {
      announceCounts();
    }
  }

  server.onRequest(CHECK_REPOSITORY, async (params, job) => {
    const folders = foldersToCheck(workspace, params);
    const missing = new Set(folders.flatMap((folder) => workspace.repositoryOf(folder)?.missingMasters ?? []));
    // The index lists the folders in short turns, after which finding the units is quick.
    await workspace.index({ ...job, progress: (message) => job.progress(message) });
    const units = folders.flatMap((folder) => findUnits(workspace, folder));
    const trial = params.triesUrls === true ? await tryUrlsFor(server, units, params.uri, job) : forgetUrls(server);
    startOver(folders);
    const warnings = [...missing].map((name) => `What needs the missing master ${name} was not checked.`);
    for (const doubt of trial?.doubts ?? []) warnings.push(doubt);
    const findings: Severity[] = [];
    let [done, percentage] = [0, -1];
    for await (const { unit, results, failures } of checkAndShow(units, folders, job.signal)) {
      for (const { severity } of results) findings.push(severity);
      warnings.push(...failures);
      const fraction = ++done / units.length;
      if (Math.floor(fraction * 100) === percentage) continue;
      percentage = Math.floor(fraction * 100);
      job.progress(`${baseName(parentOf(unit.path))}/${baseName(unit.path)}`, fraction);
    }
    const summary = (trial ? `${trial.summary} ` : "") + summaryOf(findings, missing.size === 0);
    return { summary, findingCount: findings.length, warnings, rules: shown.counts().rules };
  });

  server.onRequest(CLEAR_REPOSITORY_CHECK, () => {
    forgetUrls(server);
    startOver([]);
    return null;
  });

  server.onRequest(FILTER_BY_RULE, ({ code }) => {
    shown.filter(code);
    announceCounts();
    return null;
  });

  async function refreshStale(): Promise<void> {
    const outcomes = checkAndShow([...staleUnits.values()], checkedFolders);
    staleUnits.clear();
    while (!(await outcomes.next()).done);
  }

  const timer = setTimeout(() => {
    if (checkedFolders.length > 0) following = following.then(refreshStale, refreshStale);
  }, QUIET_MS).unref();
  server.onChange((paths) => {
    for (const path of paths) {
      const folder = checkedFolders.find((each) => isInside(each, path));
      if (folder === undefined) continue;
      const unit = unitAround(workspace, workspace.repositoryOf(path)?.root ?? folder, path);
      if (unit) staleUnits.set(unit.path, unit);
      // A watcher names a removed folder without what it held.
      else if (!workspace.host.files.stat(path)) shown.removeBelow(path);
      const isPulled = isPulling() && workspace.openDocument(path) !== undefined;
      if (isPulled && unit && shown.has(unit, path)) {
        void connection.sendDiagnostics({ uri: uriOf(path), diagnostics: [] });
      }
      timer.refresh();
    }
  });
}

function foldersToCheck(workspace: Workspace, { uri, isFolderOnly }: CheckParams): string[] {
  const path = uri?.startsWith("file:") ? pathOf(uri) : undefined;
  if (path !== undefined && isFolderOnly) {
    let folder = workspace.host.files.stat(path)?.kind === "file" ? parentOf(path) : path;
    // What lies in files/ is checked with its package.
    while (isPackageData(workspace, `${folder}/any`)) folder = parentOf(folder);
    return [folder];
  }
  const around = path === undefined ? undefined : workspace.repositoryOf(path);
  const roots = (around ? [around] : openedRepositories(workspace)).map(({ root }) => root);
  // The kits of kit-fixups are repositories within a repository.
  if (roots.length > 0) return roots.filter((root) => !roots.some((other) => other !== root && isInside(other, root)));
  throw new UserError("There is no repository here: no folder has metadata/layout.conf or profiles/repo_name.");
}
