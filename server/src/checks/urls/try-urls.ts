import { setImmediate as nextTurn } from "node:timers/promises";
import { getOrCompute } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { mapInParallel } from "../../base/parallel";
import { countOf } from "../../base/text";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { REQUESTS_PER_HOST } from "../../host/polite-http";
import { startProbe, type UrlAnswer, type UrlProbe } from "../../host/url-probe";
import type { Workspace } from "../../repository/workspace";
import type { CheckOptions } from "../selection";
import type { CheckUnit } from "../units";
import { questionsOf, type Question } from "./questions";

/** More would queue for the system's resolver until they time out. */
const PARALLEL_HOSTS = 12;

export interface UrlTrial {
  /** Such as "Tried 3 URLs, and 1 gave no clear answer." */
  readonly summary: string;
  /** A sentence for each URL that gave no clear answer. */
  readonly doubts: readonly string[];
}

/** The one place where a check reaches the network. It replaces `workspace.urlAnswers`, unless it is cancelled. */
export async function tryUrls(
  workspace: Workspace,
  units: readonly CheckUnit[],
  options: CheckOptions,
  { signal, progress }: Job,
): Promise<UrlTrial> {
  const questions: Question[] = [];
  progress("Finding the URLs");
  for (const unit of units) {
    await nextTurn();
    signal?.throwIfAborted();
    questions.push(...questionsOf(workspace, unit, options));
  }

  // Two repositories may give one mirror's name different servers.
  const keyOf = ({ places }: Question) => places.join(" ");
  const distinct = [...new Map(questions.map((question) => [keyOf(question), question])).values()];
  const byHost = [...groupBy(distinct, ({ url }) => url.split("/")[2]).values()];
  const probe = startProbe(workspace.host.http, signal);
  const answers = new Map<string, UrlAnswer>();
  await mapInParallel(byHost, { limit: PARALLEL_HOSTS, signal }, (ofHost) =>
    mapInParallel(ofHost, { limit: REQUESTS_PER_HOST, signal }, async (question) => {
      progress(withoutCredentials(question.url), answers.size / distinct.length);
      answers.set(keyOf(question), await answerTo(question, probe));
    }),
  );

  workspace.urlAnswers.clear();
  const named = new Map<string, UrlAnswer>();
  for (const question of questions) {
    const { path, url, isGuess } = question;
    const answer = probe.confirm(answers.get(keyOf(question)) as UrlAnswer);
    getOrCompute(workspace.urlAnswers, path, () => new Map<string, UrlAnswer>()).set(url, answer);
    if (!isGuess) named.set(url, answer);
  }
  const doubts = [...named].flatMap(([url, answer]) =>
    answer.kind === "unclear" ? `Cannot tell whether ${withoutCredentials(url)} works: ${answer.cause}.` : [],
  );
  const unclear = doubts.length > 0 ? `, and ${doubts.length} gave no clear answer` : "";
  return { summary: `Tried ${countOf(named.size, "URL")}${unclear}.`, doubts };
}

/** One mirror that has the file is enough, and how it serves the file is not the ebuild's concern. */
async function answerTo({ url, places }: Question, probe: UrlProbe): Promise<UrlAnswer> {
  if (!url.startsWith("mirror://")) return probe.ask(url);
  let doubt: string | undefined;
  for (const place of places) {
    const answer = await probe.ask(place);
    if (answer.kind === "alive") return { ...answer, movedTo: undefined };
    const confirmed = probe.confirm(answer);
    if (confirmed.kind === "unclear" || confirmed.kind === "badCertificate") doubt = confirmed.cause;
  }
  return doubt === undefined ? { kind: "dead", cause: "no mirror has the file" } : { kind: "unclear", cause: doubt };
}
