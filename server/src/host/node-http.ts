import type { Readable } from "node:stream";
import { createSecureContext, rootCertificates, type SecureContext } from "node:tls";
import { Agent, Pool, ProxyAgent, request, type Dispatcher } from "undici";
import { UserError } from "../base/errors";
import { getOrCompute } from "../base/lazy";
import type { HttpRequest, HttpResponse } from "./host";
import { nodeFiles } from "./node-files";
import { proxyFor, type Variables } from "./proxies";

/** That of Portage's FETCHCOMMAND. */
const SILENCE_LIMIT_MS = 60_000;
/** Node's own 250 ms gives up a distant server's only working address. */
const ADDRESS_ATTEMPT_MS = 5_000;
/** Twice what wget takes. */
const MAX_HEADER_BYTES = 128 * 1024;
const LIMITS = { headersTimeout: SILENCE_LIMIT_MS, bodyTimeout: SILENCE_LIMIT_MS, maxHeaderSize: MAX_HEADER_BYTES };
const SYSTEM_CERTIFICATES = "/etc/ssl/certs/ca-certificates.crt";

interface Route {
  readonly proxy: string | undefined;
  readonly proxyAuthorization: string | undefined;
  readonly checksCertificates: boolean;
  /** Undefined where nothing is encrypted, as reading the certificates takes time. */
  readonly certificateFiles: readonly string[] | undefined;
}

const dispatchersByRoute = new Map<string, Dispatcher>();

export async function get({ url, headers, signal, variables, isDirect }: HttpRequest): Promise<HttpResponse> {
  // A copy of the whole environment would take longer than the rest of a request.
  const environment = new Proxy(process.env, { get: (own, name: string) => own[name] ?? variables?.[name] });
  const route = routeTo(new URL(url), environment, isDirect);
  const dispatcher = getOrCompute(dispatchersByRoute, JSON.stringify(route), () => createDispatcher(route));
  // A proxy agent writes into the headers that it is given.
  const { statusCode, headers: answered, body } = await request(url, { dispatcher, signal, headers: { ...headers } });
  // The connection may be cut before anyone reads; the reader still gets the error.
  body.on("error", () => undefined);
  return {
    status: statusCode,
    header: (name) => answered[name.toLowerCase()]?.toString(),
    cookies: [answered["set-cookie"] ?? []].flat(),
    body: upToTheCut(body),
    discard: () => body.dump(),
  };
}

function routeTo(url: URL, variables: Variables, isDirect = false): Route {
  const proxy = isDirect ? undefined : proxyFor(url, variables);
  const isEncrypted = url.protocol === "https:" || /^https:/i.test(proxy ?? "");
  return {
    proxy,
    proxyAuthorization: variables.EBUILDKIT_PROXY_AUTHORIZATION || undefined,
    checksCertificates: proxy === undefined || variables.EBUILDKIT_PROXY_STRICT_SSL !== "false",
    certificateFiles: isEncrypted ? certificateFilesOf(variables) : undefined,
  };
}

function certificateFilesOf({ SSL_CERT_FILE, NODE_EXTRA_CA_CERTS }: Variables): string[] {
  if (SSL_CERT_FILE && !nodeFiles.read(SSL_CERT_FILE)) {
    throw new UserError(`SSL_CERT_FILE names ${SSL_CERT_FILE}, which cannot be read.`);
  }
  return [SSL_CERT_FILE || SYSTEM_CERTIFICATES, ...(NODE_EXTRA_CA_CERTS ? [NODE_EXTRA_CA_CERTS] : [])];
}

function trusting(files: readonly string[]): SecureContext {
  const bundles = files.flatMap((path) => nodeFiles.read(path) ?? []).map((bytes) => Buffer.from(bytes));
  return createSecureContext({ ca: [...rootCertificates, ...bundles] });
}

function createDispatcher({ proxy, proxyAuthorization, checksCertificates, certificateFiles }: Route): Dispatcher {
  const connect = {
    timeout: SILENCE_LIMIT_MS,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: ADDRESS_ATTEMPT_MS,
    secureContext: certificateFiles && trusting(certificateFiles),
    ...(!checksCertificates && { rejectUnauthorized: false }),
  };
  if (proxy === undefined) return new Agent({ ...LIMITS, connect });
  return new ProxyAgent({
    uri: proxy,
    token: proxyAuthorization,
    // Many proxies allow a tunnel only to port 443, so plain HTTP is forwarded instead.
    proxyTunnel: false,
    proxyTls: connect,
    requestTls: connect,
    factory: (origin, options) => new Pool(origin, { ...options, ...LIMITS }),
  });
}

/** A stream that fails holds back what it had already received. */
async function* upToTheCut(body: Readable): AsyncIterable<Uint8Array> {
  try {
    yield* body;
  } catch (error) {
    const rest = body.read() as Uint8Array | null;
    if (rest) yield rest;
    throw error;
  }
}
