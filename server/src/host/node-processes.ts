import { spawn } from "node:child_process";
import { UserError } from "./errors";
import type { ProcessRequest, ProcessResult } from "./host";

export function run({ program, args, directory, environment, input, signal }: ProcessRequest): Promise<ProcessResult> {
  return new Promise((resolve, reject) => {
    const env = { ...process.env, ...environment };
    const child = spawn(program, args, { cwd: directory, env, signal, killSignal: "SIGKILL", windowsHide: true });
    let stdout = "";
    let stderr = "";
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => (stdout += chunk));
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => (stderr += chunk));
    child.on("error", (error) => {
      reject(signal?.aborted ? signal.reason : new UserError(`Cannot run ${program}: ${error.message}`));
    });
    child.on("close", (status) => resolve({ status: status ?? 1, stdout, stderr }));
    // A program may exit without reading its input; its status tells the rest.
    child.stdin.on("error", () => undefined).end(input);
  });
}
