import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect, type AddressInfo, type Server, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { proxyEnvironment } from "../../client/src/proxy-environment";
import { download } from "../../server/src/host/download";
import { proxyFor } from "../../server/src/host/proxies";
import { workspaceOf } from "../repository/support";
import { temporaryFolder } from "../support/cli";
import { loopbackHttp, serve } from "../support/loopback";

const PROXY = "http://proxy:3128";

test.each<[string, Record<string, string>, string | undefined]>([
  ["https://example.org", { https_proxy: "proxy:3128" }, PROXY],
  ["https://example.org", { HTTPS_PROXY: PROXY }, PROXY],
  ["https://example.org", { http_proxy: PROXY }, undefined],
  ["https://example.org", { all_proxy: PROXY }, PROXY],
  ["https://example.org", { all_proxy: "socks5://proxy:1080" }, undefined],
  ["http://files.example.org", { http_proxy: PROXY, no_proxy: "other.example, Example.org" }, undefined],
  ["http://example.org", { http_proxy: PROXY, no_proxy: ".example.org" }, undefined],
  ["http://files.example.org", { http_proxy: PROXY, no_proxy: "*.example.org" }, undefined],
  ["http://counterexample.org", { http_proxy: PROXY, no_proxy: "example.org," }, PROXY],
  ["http://example.org", { http_proxy: PROXY, no_proxy: "example.org:80" }, undefined],
  ["http://example.org", { http_proxy: PROXY, no_proxy: "example.org:81" }, PROXY],
  ["http://[::1]:8000", { http_proxy: PROXY, no_proxy: "::1" }, undefined],
  ["http://example.org", { http_proxy: PROXY, no_proxy: "*" }, undefined],
])("the proxy for %s with %j is %s", (url, variables, proxy) => expect(proxyFor(new URL(url), variables)).toBe(proxy));

test("a SOCKS proxy that is asked for by name is refused, without its password", () => {
  expect(() => proxyFor(new URL("https://example.org"), { https_proxy: "socks5://me:secret@proxy" })).toThrow(
    "https_proxy is socks5://proxy, but only an HTTP proxy can be used.",
  );
});

test("VS Code's settings say nothing by default, or when its proxy support is off", () => {
  const defaults: Record<string, unknown> = { proxy: "", noProxy: [], proxyAuthorization: null, proxyStrictSSL: true };
  expect(proxyEnvironment((name) => defaults[name])).toEqual({});
  expect(proxyEnvironment((name) => (name === "proxySupport" ? "off" : PROXY))).toEqual({});
});

describe("a download", () => {
  const setEnvironment = (variables: Record<string, string | undefined>) =>
    Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));

  // `loopbackHttp` keeps these tests on this machine in place of the backstop's proxy.
  beforeEach(() => {
    const inherited = Object.keys(process.env).filter((name) => /_proxy$|^SSL_CERT_FILE$/i.test(name));
    for (const name of inherited) vi.stubEnv(name, undefined);
  });
  afterEach(() => void vi.unstubAllEnvs());

  async function fetchText(url: string, makeConf = "") {
    const { host } = workspaceOf({ "/etc/portage/make.conf": makeConf }, {}, { http: loopbackHttp });
    return Buffer.from(await download(host, { url }, buffer)).toString();
  }

  async function listen(server: Server) {
    const sockets: Socket[] = [];
    server.on("connection", (socket) => sockets.push(socket));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void (server.close(), sockets.forEach((socket) => socket.destroy())));
    return (server.address() as AddressInfo).port;
  }

  /** A server with a certificate of its own making, and a proxy that tunnels to it alone. */
  async function serveSecurely() {
    const folder = temporaryFolder();
    const [key, certificate] = [`${folder}/key.pem`, `${folder}/certificate.pem`];
    const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
    const files = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate];
    execFileSync("openssl", [...options.split(" "), ...files], { stdio: "ignore" });
    const identity = { key: readFileSync(key), cert: readFileSync(certificate) };
    const port = await listen(createSecureServer(identity, (_, response) => response.end("secure")));
    const tunnels: (string | undefined)[] = [];
    const proxy = createServer().on("connect", ({ headers }, client: Socket) => {
      tunnels.push(headers["proxy-authorization"]);
      const server = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
      for (const socket of [client, server]) socket.on("error", () => undefined);
      client.pipe(server).pipe(client);
    });
    return { url: `https://127.0.0.1:${port}/`, certificate, proxy: `127.0.0.1:${await listen(proxy)}`, tunnels };
  }

  test("takes its proxy from make.conf, unless the environment names one", async () => {
    const large = { headers: { large: "x".repeat(20_000) }, body: "make.conf" };
    const [server, inConf, inEnvironment] = [await serve(), await serve({ "*": large }), await serve({ "*": "other" })];
    expect(await fetchText(server.url, `http_proxy="${inConf.url}"`)).toBe("make.conf");
    setEnvironment({ http_proxy: inEnvironment.url });
    expect(await fetchText(server.url, `http_proxy="${inConf.url}"`)).toBe("other");
  });

  test("names each server to the proxy as it is redirected", async () => {
    const [first, second] = [await serve(), await serve()];
    const proxy = await serve({ [`${first.url}/`]: { status: 302, headers: { location: second.url } }, "*": "moved" });
    expect(await fetchText(first.url, `http_proxy=${proxy.url}`)).toBe("moved");
    expect(proxy.requests.map(({ headers }) => `http://${headers.host}`)).toEqual([first.url, second.url]);
  });

  test("gives the proxy the password in its URL, for HTTP and for a tunnel", async () => {
    const [server, forwarder, { url, certificate, proxy, tunnels }] = [
      await serve(),
      await serve({ "*": "sent" }),
      await serveSecurely(),
    ];
    const http_proxy = forwarder.url.replace("//", "//me:p%40ss@");
    setEnvironment({ http_proxy, https_proxy: `me:p%40ss@${proxy}`, SSL_CERT_FILE: certificate });
    expect([await fetchText(server.url), await fetchText(url)]).toEqual(["sent", "secure"]);
    const basic = `Basic ${btoa("me:p@ss")}`;
    expect([forwarder.requests[0]!.headers["proxy-authorization"], ...tunnels]).toEqual([basic, basic]);
  });

  test("ignores a SOCKS proxy in all_proxy", async () => {
    const [server, proxy] = [await serve({ "/": "direct" }), await serve()];
    setEnvironment({ all_proxy: proxy.url.replace("http", "socks5") });
    expect(await fetchText(server.url)).toBe("direct");
  });

  test("trusts SSL_CERT_FILE, also through a proxy that has no scheme", async () => {
    const { url, certificate, proxy, tunnels } = await serveSecurely();
    await expect(fetchText(url)).rejects.toThrow(/self.signed certificate/);
    await expect(fetchText(url, "SSL_CERT_FILE=/gone.pem")).rejects.toThrow("/gone.pem, which cannot be read");
    setEnvironment({ SSL_CERT_FILE: certificate });
    expect([await fetchText(url), tunnels.length]).toEqual(["secure", 0]);
    setEnvironment({ https_proxy: proxy });
    expect([await fetchText(url), tunnels.length]).toEqual(["secure", 1]);
  });

  test("follows VS Code's settings, which lift the check of certificates only behind the proxy", async () => {
    const { url, proxy, tunnels } = await serveSecurely();
    const useSettings = (settings: Record<string, unknown>) =>
      setEnvironment(proxyEnvironment((name) => settings[name]));
    useSettings({ proxy: `http://${proxy}`, proxyAuthorization: "Basic bWU6" });
    await expect(fetchText(url)).rejects.toThrow(/self.signed certificate/);
    useSettings({ proxyStrictSSL: false });
    expect([await fetchText(url), tunnels]).toEqual(["secure", ["Basic bWU6", "Basic bWU6"]]);
    useSettings({ noProxy: ["example.org", "127.0.0.1"] });
    await expect(fetchText(url)).rejects.toThrow(/self.signed certificate/);
  });
});
