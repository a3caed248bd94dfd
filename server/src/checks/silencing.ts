import { applyEdits, modify } from "jsonc-parser";
import { joinPath } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { CONFIG_FILE_NAME } from "../repository/config";
import type { Workspace } from "../repository/workspace";
import { addIgnoreComment } from "./ignore-comments";
import type { Report, ResolvedFix } from "./report";

/** Fixes that switch a finding off instead of mending it. `shownIn` is the file in the editor. */
export function waysToSilence(workspace: Workspace, report: Report, shownIn: SourceFile): ResolvedFix[] {
  const { code, path, span, rule, severity } = report;
  // The package manager would refuse such a file all the same.
  if (rule.needs === "text" && severity === "error") return [];
  const comment = path === shownIn.path ? addIgnoreComment(shownIn, code, span) : undefined;
  const byComment = comment && { title: `Ignore ${code} here`, edits: [{ ...comment, path }], operations: [] };
  return [byComment, byConfiguration(workspace, report)].flatMap((fix) => (fix ? { ...fix, isSafe: false } : []));
}

function byConfiguration(workspace: Workspace, report: Report): Omit<ResolvedFix, "isSafe"> | undefined {
  const repository = workspace.repositoryOf(report.path);
  if (!repository || repository.config.problems.length > 0 || workspace.settings.rules[report.code]) return undefined;
  const title = `Switch ${report.code} off in ${CONFIG_FILE_NAME}`;
  const path = joinPath(repository.root, CONFIG_FILE_NAME);
  const { source } = repository.config;
  const text = source?.text ?? "{}\n";
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: /^ +/m.exec(text)?.[0].length ?? 2 };
  const changes = modify(text, ["rules", report.code], "off", { formattingOptions });
  if (!source) return { title, edits: [], operations: [{ kind: "create", path, text: applyEdits(text, changes) }] };
  const edits = changes.map(({ offset, length, content }) => ({
    path,
    pos: offset,
    end: offset + length,
    text: content,
  }));
  return { title, edits, operations: [] };
}
