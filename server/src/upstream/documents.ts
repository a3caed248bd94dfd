import { UserError } from "../base/errors";
import { detectUtf16 } from "../base/source-file";
import { parseJson } from "../base/text";
import { withoutCredentials } from "../base/urls";
import type { Job } from "../changes/plan";
import { HttpError } from "../host/download";
import { fetchDocument, type FetchedDocument } from "../host/download-cache";
import type { Host } from "../host/host";

export function askFor(host: Host, job: Job, url: string, headers?: Record<string, string>): Promise<FetchedDocument> {
  return fetchDocument(host, { url, headers, signal: job.signal, onRetry: (message) => job.progress(message) });
}

/** One broken character does not turn the whole answer into Latin-1, as it does a file. */
export function textOf({ bytes }: FetchedDocument): string {
  return new TextDecoder(detectUtf16(bytes)).decode(bytes);
}

/** `statuses` are those by which the server says so. */
export function isNotFound(error: unknown, statuses: readonly number[] = [404, 410]): boolean {
  return error instanceof HttpError && statuses.includes(error.status ?? 0);
}

export function unlessNotFound<Result>(request: Promise<Result>, statuses?: number[]): Promise<Result | undefined> {
  return request.catch((error: unknown) => (isNotFound(error, statuses) ? undefined : Promise.reject(error)));
}

/** `absence` is the message for a document that is not there. */
export async function askForJson(host: Host, job: Job, url: string, absence: string): Promise<unknown> {
  const document = await unlessNotFound(askFor(host, job, url, { accept: "application/json" }));
  if (!document) throw new UserError(absence);
  return parseAnswer(url, textOf(document));
}

export function parseAnswer(url: string, json: string): unknown {
  const answer = parseJson(json);
  if (answer === undefined) throw new UserError(`The answer from ${withoutCredentials(url)} is not JSON.`);
  return answer;
}
