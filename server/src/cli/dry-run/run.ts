import { explorationOf } from "../../analysis/dry-run/explore";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { UserError } from "../../base/errors";
import { positionAt } from "../../base/positions";
import { listingOf, shownSteps } from "../../features/dry-run/listing";
import { noticesOf, useErrorsOf } from "../../features/dry-run/notices";
import { runUnder } from "../../features/dry-run/runs";
import { findEbuild, type Subject } from "../../features/dry-run/subject";
import { wordsOf } from "../../repository/line-files";
import { loadProfile } from "../../repository/profile";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import type { CommandContext } from "../command-context";
import { printable } from "../styles";
import { listingAsText, noticeAsText } from "./text";

export interface DryRunOptions {
  readonly use?: string;
  readonly profile?: string;
  readonly json?: boolean;
  readonly all?: boolean;
}

export function printDryRun(context: CommandContext, target: string, options: DryRunOptions): void {
  const subject = subjectOf(context, target, options.profile);
  const { analysis } = subject;
  const use = wordsOf(options.use);
  const showsAll = options.all ?? false;
  const run = runUnder(analysis, use);
  const notices = noticesOf(subject, run, use);
  if (options.json) {
    context.print(
      shownSteps(run, showsAll)
        .map((step) => stepAsJson(analysis, step))
        .join(""),
    );
    for (const notice of notices) context.tell(noticeAsText(notice));
  } else {
    // For the listing's notice of the budget of flag sets.
    explorationOf(analysis);
    context.print(listingAsText(listingOf(subject, { use, showsAll })));
  }
  // As in Portage, such a word changes nothing, so the steps are right all the same.
  const useErrors = useErrorsOf(analysis, use);
  for (const message of useErrors) context.tell(`error: --use: ${printable(message)}`);
  if (useErrors.length > 0 || notices.some(({ severity }) => severity === "error")) context.markFailed();
}

function subjectOf({ workspace, resolve }: CommandContext, target: string, profile: string | undefined): Subject {
  const path = resolve(target);
  const kind = workspace.host.files.stat(path)?.kind;
  if (!kind) throw new UserError(`${target}: no such file.`);
  if (kind !== "file" || !path.endsWith(".ebuild")) {
    throw new UserError(`${target} is not an ebuild. Name one file that ends in .ebuild.`);
  }
  if (profile !== undefined) {
    workspace.configure({ profile });
    const lineage = workspace.repositoryOf(path)?.lineage;
    if (!lineage) throw new UserError(`${target} is in no repository, so --profile cannot apply to it.`);
    // Only for its error: the run itself falls back to another profile.
    loadProfile(workspace, [...lineage, ...workspace.systemRepositories()], profile);
  }
  const source = workspace.readSource(path);
  if (!source) throw new UserError(`${target} cannot be read.`);
  const found = findEbuild(workspace, source);
  if ("subject" in found) return found.subject;
  const { link, message } = found.obstacle;
  throw new UserError(`${target}:${(link?.position.line ?? 0) + 1}: ${printable(message)}`);
}

function stepAsJson({ workspace, source }: Analysis, { phase, command, place, isCertain }: Step): string {
  const holder = place && workspace.readSource(place.path);
  const line = holder ? positionAt(holder, place.span.pos).line + 1 : 1;
  const json = JSON.stringify({ phase, command, file: place?.path ?? source.path, line, certain: isCertain });
  return `${json.replaceAll(UNKNOWN_MARK, "\uFFFD")}\n`;
}
