import * as vscode from "vscode";
import { OUTDATED, type OutdatedReport, type Unchecked, type Update } from "../../../server/src/protocol/outdated";
import { normalizePath } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { createRowView } from "../row-view";
import { registerLens } from "./lens";
import { rowsOf, summaryOf, type Row } from "./rows";

const VIEW = "ebuild.outdated";

export interface OutdatedView {
  /** Takes the result of a check of the whole workspace. */
  show(report: OutdatedReport): void;
  /** Takes the result of a check of the one package in `folder`. */
  amend(folder: vscode.Uri, report: OutdatedReport): void;
  /** Reads the cache again, now or when the view is next seen. */
  reload(): Promise<void>;
  focus(): Promise<void>;
  /** The selected rows if `clicked` is among them, else that one alone. */
  chosen(clicked: Row | undefined): Update[];
}

/** The lenses above ebuilds follow whatever the view is told. */
export function registerView(context: ClientContext): OutdatedView {
  const { extension, client } = context;
  const refreshLenses = registerLens(context);
  const { view, show: showRows } = createRowView<Row>(extension, VIEW, { canSelectMany: true });
  let rows: Row[] = [];
  /** Only a check can tell these, and the cache does not keep them. */
  let unchecked: Pick<OutdatedReport, "failures" | "unrecognised"> = { failures: [], unrecognised: [] };
  let isStale = true;
  let latest = 0;

  function show(report: OutdatedReport): void {
    refreshLenses();
    latest++;
    unchecked = { failures: report.failures, unrecognised: report.unrecognised };
    rows = rowsOf(report);
    view.description = summaryOf(report);
    void vscode.commands.executeCommand("setContext", "ebuild.hasCheckedReleases", report.checked > 0);
    showRows(rows);
  }

  async function reload(): Promise<void> {
    refreshLenses();
    isStale = !view.visible;
    if (isStale) return;
    const turn = ++latest;
    // A check says what is wrong, such as a broken .ebuildkit.jsonc.
    const report = await client.sendRequest(OUTDATED, {}).catch(() => undefined);
    if (report && turn === latest) show({ ...report, ...unchecked });
  }

  extension.subscriptions.push(view.onDidChangeVisibility(() => isStale && reload()));
  return {
    show,
    amend(folder, { failures, unrecognised }) {
      const isOther = ({ path }: Unchecked) => !path.startsWith(`${normalizePath(folder.fsPath)}/`);
      unchecked = {
        failures: [...unchecked.failures.filter(isOther), ...failures],
        unrecognised: [...unchecked.unrecognised.filter(isOther), ...unrecognised],
      };
      void reload();
    },
    reload,
    async focus() {
      // This waits for the rows. The welcome text would otherwise take the focus, and lose it as they replace it.
      if (rows[0]) await view.reveal(rows[0], { focus: true, select: false }).then(undefined, () => undefined);
      await vscode.commands.executeCommand(`${VIEW}.focus`);
    },
    chosen(clicked) {
      const isSelected = !clicked || view.selection.some(({ id }) => id === clicked.id);
      return (isSelected ? view.selection : [clicked]).flatMap(({ update }) => update ?? []);
    },
  };
}
