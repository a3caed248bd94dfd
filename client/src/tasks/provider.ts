import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import {
  baseName,
  findProgram,
  messageOf,
  normalizePath,
  resolvePath,
  sortedBy,
  unlessRefusedSync,
  UserError,
} from "../../../server/src/protocol/shared";
import { REPOSITORY_STATUS, TOOL_ENVIRONMENT } from "../../../server/src/protocol/status";
import type { ClientContext } from "../client-context";
import { subjectOf } from "../evaluated-metadata";
import { askToPick } from "../prompts";
import { inTerminal, makingGoTarball } from "./executions";
import { commandLineOf, definitionsFor, labelOf, TOOLS, type Target, type ToolDefinition } from "./tools";

const { tasks, window, workspace } = vscode;
const TASK_TYPE = "ebuild";

type Scope = vscode.WorkspaceFolder | vscode.TaskScope;

function activePath(): string | undefined {
  const file = window.activeTextEditor && subjectOf(window.activeTextEditor.document.uri);
  return file?.scheme === "file" ? normalizePath(file.fsPath) : undefined;
}

function pathOf({ file }: ToolDefinition, scope: Scope | undefined): string | undefined {
  if (typeof file !== "string" || file === "${file}") return activePath();
  const folder = typeof scope === "object" ? scope : workspace.workspaceFolders?.[0];
  return resolvePath(normalizePath(folder?.uri.fsPath ?? "/"), file.replace("${workspaceFolder}", "."));
}

function requireTrust(): void {
  if (!workspace.isTrusted) throw new UserError("Portage's tools run the ebuild's code. Trust this workspace first.");
}

/** Throws a `UserError` when the task cannot run. */
function taskOf(
  client: LanguageClient,
  definition: ToolDefinition,
  target: Target | undefined,
  given?: vscode.Task,
): vscode.Task {
  requireTrust();
  const { program, args, cwd, env } = commandLineOf(definition, target);
  const scope = given?.scope ?? workspace.getWorkspaceFolder(vscode.Uri.file(cwd)) ?? vscode.TaskScope.Workspace;
  // Portage's call stack names files without their folder, so that matcher looks beside the active file.
  const matchers = TOOLS.get(definition.tool)?.problemMatchers.filter(
    (matcher) => matcher !== "$ebuild-die" || target?.path === activePath(),
  );
  const execution =
    target && TOOLS.get(definition.tool)?.runsInServer
      ? makingGoTarball(client, target.path, args.includes("--force"))
      : new vscode.ProcessExecution(program, args, { cwd, env });
  const task = new vscode.Task(definition, scope, given?.name ?? labelOf(definition), TASK_TYPE, execution, matchers);
  task.detail = target && baseName(target.path);
  task.presentationOptions = { clear: true, focus: definition.asRoot !== undefined || args.includes("--ask") };
  task.runOptions = { reevaluateOnRerun: false };
  return task;
}

/** For a task of tasks.json. Without a task, VS Code would only say that the provider failed. */
function refusingTask({ definition, scope, name }: vscode.Task, message: string): vscode.Task {
  const execution = inTerminal(() => Promise.reject(new UserError(message)));
  return new vscode.Task(definition, scope ?? vscode.TaskScope.Workspace, name, TASK_TYPE, execution, []);
}

/** The tools of a Gentoo or Funtoo system as tasks on the active file. */
export function registerTasks({ extension, client, command }: ClientContext): void {
  async function targetAt(path: string | undefined): Promise<Target | undefined> {
    if (path === undefined) return undefined;
    const { repository } = await client.sendRequest(REPOSITORY_STATUS, { uri: vscode.Uri.file(path).toString() });
    const usesFolders = definitionsFor(path).some(({ tool }) => TOOLS.get(tool)?.needsFolders && findProgram([tool]));
    return { path, repository, folders: usesFolders ? await client.sendRequest(TOOL_ENVIRONMENT, {}) : {} };
  }

  extension.subscriptions.push(
    tasks.registerTaskProvider(TASK_TYPE, {
      async provideTasks() {
        const target = await targetAt(activePath());
        return (target ? definitionsFor(target.path) : []).flatMap(
          (definition) => unlessRefusedSync(() => taskOf(client, definition, target)) ?? [],
        );
      },
      async resolveTask(task) {
        const definition = task.definition as ToolDefinition;
        try {
          return taskOf(client, definition, await targetAt(pathOf(definition, task.scope)), task);
        } catch (error) {
          return refusingTask(task, messageOf(error));
        }
      },
    }),
  );

  // A key binding can pass a definition, such as { "tool": "ebuild", "args": ["clean", "test"] }.
  command("runTool", async (given?: unknown) => {
    requireTrust();
    const clicked = given instanceof vscode.Uri ? normalizePath(given.fsPath) : undefined;
    const isDefinition = clicked === undefined && typeof given === "object" && given !== null;
    const named = isDefinition ? ({ ...given, type: TASK_TYPE } as ToolDefinition) : undefined;
    const target = await targetAt(clicked ?? (named ? pathOf(named, undefined) : activePath()));
    await tasks.executeTask(taskOf(client, named ?? (await pickDefinition(target)), target));
  });
  command("makeGoTarball", () => vscode.commands.executeCommand("ebuild.runTool", { tool: "go" }));
}

async function pickDefinition(target: Target | undefined): Promise<ToolDefinition> {
  const choices = (target ? definitionsFor(target.path) : []).map((definition) => ({
    label: labelOf(definition),
    description: findProgram([definition.tool]) ? undefined : "not installed",
    definition,
  }));
  if (!target || choices.length === 0) throw new UserError("Open an ebuild or an autogen to run a tool on it.");
  const installedFirst = sortedBy(choices, ({ description }) => description !== undefined);
  return (await askToPick(installedFirst, { title: `Run on ${baseName(target.path)}` })).definition;
}
