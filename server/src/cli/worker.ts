import { evaluateTask, metadataTask } from "../analysis/metadata";
import type { Task, ThreadSetup } from "../analysis/parallel";
import { lateTask } from "../checks/late-task";
import { checkTask } from "../checks/task";
import { dependenciesTask } from "../query/packed-dependencies";
import { createNodeHost } from "../host/node-host";
import { serveParentThread } from "../host/node-threads";
import { createWorkspace } from "../repository/workspace";

const TASKS: readonly Task<never, unknown>[] = [evaluateTask, metadataTask, checkTask, dependenciesTask, lateTask];

serveParentThread((setup) => {
  const { task: name, settings, openDocuments, urlAnswers, loggedRoots } = setup as ThreadSetup;
  const task = TASKS.find((known) => known.name === name);
  if (!task) throw new Error(`No thread can run the task ${name}.`);
  const workspace = createWorkspace(createNodeHost(), settings, loggedRoots);
  for (const source of openDocuments) workspace.setOpenDocument(source);
  for (const [path, answers] of urlAnswers) workspace.urlAnswers.set(path, answers);
  return async (batch) => {
    const outputs: unknown[] = [];
    for (const input of batch as never[]) outputs.push(await task.run(workspace, input));
    return outputs;
  };
});
