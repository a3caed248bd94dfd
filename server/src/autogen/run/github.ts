import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { parseDocument } from "yaml";
import { orUndefined } from "../../base/errors";
import { joinPath } from "../../base/paths";
import { readSource } from "../../base/source-file";
import { HttpError, requestedPauseMs } from "../../host/download";
import type { Host, Http, HttpRequest, HttpResponse } from "../../host/host";

const API_HOST = "api.github.com";
export const TOKEN_VARIABLES = ["GITHUB_TOKEN", "GH_TOKEN"];
/** How the one message about the limit starts. */
export const LIMIT_USED_UP = "GitHub's rate limit is used up";

/** What GitHub asks of a client that it has given no Retry-After. */
const SECONDARY_PAUSE_MS = 60_000;
/** A limit that ends later than this is reported instead of waited out. */
const MAX_PAUSE_MS = 180_000;
const MAX_PAUSES = 2;
const MAX_REFUSAL_BYTES = 64 * 1024;

export interface GitHubToken {
  readonly value: string;
  /** Where the user wrote it. */
  readonly source: string;
}

/** From the environment, or else from where metatools keeps it. */
export function gitHubToken(host: Host, warn: (message: string) => void): GitHubToken | undefined {
  for (const source of TOKEN_VARIABLES) {
    const value = host.environment[source]?.trim();
    if (value) return { value, source };
  }
  const settings = parseDocument(readSource(host.files, joinPath(host.homeDirectory, ".autogen"))?.text ?? "");
  const [error] = settings.errors;
  // The parser's own message quotes the line, which may hold the token.
  if (error)
    warn(`Line ${error.linePos?.[0].line ?? 1} of ~/.autogen is not valid YAML, so no token is taken from it.`);
  const password = error ? undefined : settings.getIn(["authentication", API_HOST, "password"]);
  return typeof password === "string" && password.trim() ? { value: password.trim(), source: "~/.autogen" } : undefined;
}

/** Gives the token to GitHub's API alone, and keeps all requests to it within its rate limits. */
export function mindingGitHub(host: Host, token: GitHubToken | undefined, onPause: (message: string) => void): Http {
  let firstAnswer: Promise<unknown> | undefined;
  let pause: Promise<unknown> | undefined;
  let refusal: HttpError | undefined;

  async function ask(request: HttpRequest): Promise<HttpResponse> {
    const headers = { ...(token && { authorization: `Bearer ${token.value}` }), ...request.headers };
    for (let pauses = 0; ; pauses++) {
      await pause;
      request.signal?.throwIfAborted();
      if (refusal) throw refusal;
      const response = await host.http.get({ ...request, headers });
      const { status } = response;
      const isTokenRefused = status === 401 && token !== undefined;
      const pauseMs = await limitedForMs(host, response);
      if (pauseMs === undefined && !isTokenRefused) return response;
      await response.discard();
      if (pauseMs === undefined) throw new HttpError(`GitHub refused the token in ${token?.source}.`, status);
      if (pauseMs <= MAX_PAUSE_MS && pauses < MAX_PAUSES) {
        onPause(`GitHub's rate limit is reached. Trying again in ${Math.ceil(pauseMs / 1000)} s.`);
        pause = Promise.all([pause, sleep(pauseMs, undefined, { signal: request.signal }).catch(() => undefined)]);
      } else {
        const wait = pauseMs > 0 ? ` for another ${Math.ceil(pauseMs / 60_000)} min` : "";
        const advice = token ? "" : " A token in the environment variable GITHUB_TOKEN raises it.";
        refusal ??= new HttpError(`${LIMIT_USED_UP}${wait}.${advice}`, status);
        throw refusal;
      }
    }
  }

  return {
    get(request) {
      if (new URL(request.url).origin !== `https://${API_HOST}`) return host.http.get(request);
      // The first request goes alone, to learn whether any is left.
      if (firstAnswer) return firstAnswer.then(() => ask(request));
      const answer = ask(request);
      firstAnswer = answer.catch(() => undefined);
      return answer;
    },
  };
}

/** Undefined unless a rate limit is why the request was refused. NaN if GitHub does not say when it ends. */
async function limitedForMs(host: Host, response: HttpResponse): Promise<number | undefined> {
  const { status, header } = response;
  if (status !== 403 && status !== 429) return undefined;
  if (header("retry-after") !== undefined) return Math.max(0, requestedPauseMs(host, response));
  if (header("x-ratelimit-remaining") === "0") {
    return Math.max(0, Number(header("x-ratelimit-reset")) * 1000 - host.now().getTime());
  }
  return status === 429 || /rate limit/i.test(await textOfRefusal(response)) ? SECONDARY_PAUSE_MS : undefined;
}

async function textOfRefusal({ body, header }: HttpResponse): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_REFUSAL_BYTES) return "";
  }
  if (header("content-encoding") !== "gzip") return bytes.toString();
  return orUndefined(() => gunzipSync(bytes, { maxOutputLength: MAX_REFUSAL_BYTES }).toString()) ?? "";
}
