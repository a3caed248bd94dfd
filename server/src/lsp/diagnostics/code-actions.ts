import {
  CodeActionKind,
  CodeActionTriggerKind,
  MessageType,
  ShowMessageNotification,
  type CodeAction,
  type CodeActionParams,
  type ServerCapabilities,
} from "vscode-languageserver";
import { applyFixesOnDisk, linkProblemOfFix } from "../../checks/fix-files";
import { fixAllIn, isLocalFix } from "../../checks/fixing";
import { loadAllRules } from "../../checks/registry";
import type { Report, ResolvedFix } from "../../checks/report";
import { waysToSilence } from "../../checks/silencing";
import { guessCodePage } from "../../base/code-pages";
import { UserError } from "../../base/errors";
import { baseName } from "../../base/paths";
import { offsetAt, pathOf, uriOf } from "../../base/positions";
import { decodedAs, encodeText, readSource, type SourceFile } from "../../base/source-file";
import { recordOf } from "../../repository/settings";
import { guarded } from "../requests";
import type { ServerContext } from "../server-context";
import { diagnosticOfReport, showsRules, shownSpanOf } from "./convert";
import { SHOW_RULE_COMMAND } from "../../protocol/checks";
import { currentReports } from "./reports";
import { shownDiagnostics } from "./shown";
import { typingIn } from "./typing";
import { workspaceEditOf } from "./workspace-edit";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.ebuildkit`;
const FIX_ON_DISK = "ebuild.applyFixOnDisk";
const EXPLAIN_RULE = "ebuild.explainRule";

/** A large selection may hold hundreds of findings, and a menu cannot. */
const MAX_FINDINGS_WITH_ACTIONS = 20;

export const CODE_ACTION_CAPABILITIES: ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL], resolveProvider: true },
  executeCommandProvider: { commands: [FIX_ON_DISK, EXPLAIN_RULE] },
};

export function registerCodeActions(server: ServerContext): void {
  const { connection } = server;
  const isUserError = (error: unknown) => error instanceof UserError;
  connection.onCodeAction((params) => guarded(connection, () => actionsFor(server, params), isUserError));
  connection.onCodeActionResolve(async (action) => {
    const { fixAllIn: uri } = recordOf(action.data);
    if (typeof uri !== "string") return action;
    const resolved = await guarded(connection, () => fixAllAction(server, server.sourceOf(uri)), isUserError);
    return { ...action, edit: resolved?.edit };
  });
  connection.onExecuteCommand(({ command, arguments: args = [] }) => {
    const run = command === EXPLAIN_RULE ? explainRule : fixOnDisk;
    return guarded(connection, () => run(server, args.map(String)), isUserError);
  });
}

async function actionsFor(server: ServerContext, params: CodeActionParams): Promise<CodeAction[]> {
  const { textDocument, range, context } = params;
  const source = textDocument.uri.startsWith("file:") && server.workspace.readSource(pathOf(textDocument.uri));
  if (!source) return [];
  const isAsked = (kind: string) => context.only?.some((asked) => `${kind}.`.startsWith(`${asked}.`));
  const fixAll = isAsked(FIX_ALL) ? await fixAllAction(server, source) : undefined;
  const actions = fixAll ? [fixAll] : [];
  if (isAsked(CodeActionKind.QuickFix) === false) return actions;

  const [pos, end] = [offsetAt(source, range.start), offsetAt(source, range.end)];
  const isHere = (report: Report) => shownSpanOf(report, source).pos <= end && pos <= shownSpanOf(report, source).end;
  const reports = await currentReports(server.workspace, source, isHere);
  const isShown = await followCursor(server, source, params);
  const here = reports.filter(isHere).filter(isShown).slice(0, MAX_FINDINGS_WITH_ACTIONS);
  const isFixable = (report: Report) => report.fixes().some((fix) => fix.isSafe && isLocalFix(fix, source));
  const resolvesEdits = server
    .clientCapabilities()
    .textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
  const first = resolvesEdits ? here.find(isFixable) : undefined;
  const offersFixAll = first && reports.some((report) => report !== first && isFixable(report));
  const actionsOf = (fixesOf: (report: Report) => readonly ResolvedFix[]) =>
    here.flatMap((report) => fixesOf(report).map((fix, index) => quickFix(server, source, report, fix, index === 0)));
  const silencing = actionsOf((report) => waysToSilence(server.workspace, report, source));
  const fixes = actionsOf((report) => report.fixes());
  // Enter takes the first action, which must not be one that silences. An editor may lack a fix's command.
  const needsLead = silencing.length > 0 && !here.some((report) => report.fixes().some(({ command }) => !command));
  const explanations = needsLead ? here.map((report) => explanation(server, source, report)) : [];
  return [
    ...fixes,
    ...new Map(explanations.map((action) => [action.title, action])).values(),
    ...(offersFixAll
      ? [{ ...FIX_ALL_LABEL, kind: CodeActionKind.QuickFix, data: { fixAllIn: textDocument.uri } }]
      : []),
    ...new Map(silencing.map((action) => [action.title, { ...action, isPreferred: false }])).values(),
    ...actions,
  ];
}

/**
 * Editors ask for actions wherever the cursor rests, and a user who asks has stopped typing. Returns a test that leaves
 * out the findings that are still held back.
 */
async function followCursor(server: ServerContext, source: SourceFile, { range, context }: CodeActionParams) {
  const typing = typingIn(server.workspace);
  const isCurrent = server.workspace.openDocument(source.path) === source;
  if (context.triggerKind !== CodeActionTriggerKind.Automatic) typing.finish(source.path);
  else if (isCurrent) typing.cursorMoved(source.path, [range.start.line, range.end.line]);
  const shown = typing.linesOf(source.path) && (await shownDiagnostics(server, source));
  return (report: Report) =>
    shown?.some(({ code, message }) => code === report.code && message === report.message) ?? true;
}

function explanation(server: ServerContext, source: SourceFile, report: Report): CodeAction {
  const title = `Explain ${report.code}`;
  const command = { title, command: showsRules(server) ? SHOW_RULE_COMMAND : EXPLAIN_RULE, arguments: [report.code] };
  return { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOfReport(server, report, source)], command };
}

async function explainRule({ connection }: ServerContext, [code]: readonly string[]): Promise<void> {
  const rule = (await loadAllRules()).find((known) => known.code === code);
  if (!rule) throw new UserError(`There is no rule ${code}.`);
  const message = `${rule.code}: ${rule.help}`;
  await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
}

function quickFix(
  server: ServerContext,
  source: SourceFile,
  report: Report,
  fix: ResolvedFix,
  isPreferred: boolean,
): CodeAction {
  const { title } = fix;
  // An editor would follow any link, and may save by itself. The command refuses, and says why.
  const edit =
    fix.command || (!isLocalFix(fix, source) && linkProblemOfFix(server.workspace, fix))
      ? undefined
      : workspaceEditOf(server, fix);
  const command = fix.command
    ? { title, command: fix.command.id, arguments: [...(fix.command.arguments ?? [])] }
    : { title, command: FIX_ON_DISK, arguments: [uriOf(source.path), report.message, title] };
  const diagnostics = [diagnosticOfReport(server, report, source)];
  return { title, kind: CodeActionKind.QuickFix, diagnostics, isPreferred, ...(edit ? { edit } : { command }) };
}

const FIX_ALL_LABEL = { title: "Apply all safe fixes in this file", kind: FIX_ALL };

async function fixAllAction(server: ServerContext, source: SourceFile): Promise<CodeAction | undefined> {
  const { path, text } = source;
  const fixed = await fixAllIn(server.workspace, source);
  if (fixed === text || server.workspace.readSource(path) !== source) return undefined;
  const edits = [{ path, pos: 0, end: text.length, text: fixed }];
  return { ...FIX_ALL_LABEL, edit: workspaceEditOf(server, { edits, operations: [] }) };
}

/** The fix is looked up again, so the command's arguments cannot name anything else to change. */
async function fixOnDisk(server: ServerContext, [uri = "", message, title]: readonly string[]): Promise<void> {
  const { workspace } = server;
  const source = server.sourceOf(uri);
  const fix = (await currentReports(workspace, source))
    .filter((report) => report.message === message)
    .flatMap((report) => [...report.fixes(), ...waysToSilence(workspace, report, source)])
    .find((candidate) => candidate.title === title);
  if (!fix) throw new UserError("The file has changed, and this fix no longer applies.");
  for (const { path } of [...fix.edits, ...fix.operations.filter(({ kind }) => kind !== "clearExecutable")]) {
    const [open, saved] = [workspace.openDocument(path), readSource(workspace.host.files, path)];
    if (open && !(saved && isUnchanged(open, saved))) {
      throw new UserError(`Save ${baseName(path)} first: this fix changes the file on disk.`);
    }
  }
  server.changedOnDisk(applyFixesOnDisk(workspace, [fix]));
}

/** An editor may have decoded an older encoding in its own way, and saving that text would lose the letters. */
function isUnchanged(open: SourceFile, saved: SourceFile): boolean {
  const codePage = saved.encoding.charset === "latin1" && guessCodePage(encodeText(saved.text, saved.encoding));
  const labels = codePage === false ? [] : ["utf-8", codePage?.label ?? "windows-1252"];
  const readings = [saved.text, ...labels.map((label) => decodedAs(saved, label))];
  return readings.includes(open.text) && open.encoding.lineEnd === saved.encoding.lineEnd;
}
