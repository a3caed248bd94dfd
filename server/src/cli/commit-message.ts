import { openCheckout, type Checkout } from "../repository/git/checkout";
import type { AddCommands, CommandContext } from "./command-context";

export function checkoutAt({ workspace, job }: CommandContext, root: string): Checkout {
  return openCheckout(workspace, root, { signal: job.signal, indexFile: workspace.host.environment.GIT_INDEX_FILE });
}

export const addCommitMessageCommands: AddCommands = (program, createContext) => {
  program
    .command("commit-message")
    .description("print the commit message for what is staged")
    .argument("[path]", "a file or folder of the repository", ".")
    .option("-m, --message <text>", "use this summary; the prefix and any sign-off are added to it")
    .option("--signoff", "add Signed-off-by, even if the repository does not ask for it")
    .option("--no-signoff", "leave Signed-off-by out")
    .action(async (path: string, flags: { message?: string; signoff?: boolean }) => {
      const { requireRepository } = await import("../changes/package-folder");
      const { writeCommitMessage } = await import("../maintenance/commit/message");
      const context = createContext();
      const repository = requireRepository(context.workspace, context.resolve(path));
      const git = checkoutAt(context, repository.root);
      const request = { draft: flags.message, signsOff: flags.signoff };
      const { text, isComplete } = await writeCommitMessage(context.workspace, repository, git, request);
      context.print(`${text}\n`);
      if (!isComplete) context.tell("The changes do not tell their reason. Finish the summary, or pass --message.");
    });
};
