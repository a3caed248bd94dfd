import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, it } from "vitest";
import type { Http } from "../../server/src/host/host";
import { politely, REQUESTS_PER_HOST } from "../../server/src/host/polite-http";
import { loopbackHttp, serve } from "../support/loopback";

/** Answers 503 for down.example, and 200 for the rest. */
function countingHttp() {
  const counts = { asked: 0, underWay: 0, peak: 0 };
  const http: Http = {
    async get({ url }) {
      counts.asked++;
      counts.peak = Math.max(counts.peak, ++counts.underWay);
      await nextTurn();
      counts.underWay--;
      const status = url.includes("down.example") ? 503 : 200;
      return { status, header: () => undefined, body: Readable.from([]), discard: async () => {} };
    },
  };
  return { counts, http: politely(http) };
}

const askMany = (http: Http, host: string) =>
  Promise.allSettled(Array.from({ length: 50 }, (_, index) => http.get({ url: `https://${host}/${index}` })));

it("limits each host by itself, and asks for a document once", async () => {
  const { counts, http } = countingHttp();
  await Promise.all(["a.example", "b.example", "a.example"].map((host) => askMany(http, host)));
  await askMany(http, "b.example");
  expect(counts).toMatchObject({ asked: 100, peak: 2 * REQUESTS_PER_HOST });
});

it("gives up a host that keeps failing, and no other", async () => {
  const { counts, http } = countingHttp();
  expect((await askMany(http, "down.example")).at(-1)).toMatchObject({
    reason: { message: "down.example keeps failing, and was not asked again: it answered 503." },
  });
  expect(counts.asked).toBeLessThanOrEqual(3 * REQUESTS_PER_HOST);
  expect(await http.get({ url: "https://a.example/" })).toMatchObject({ status: 200 });
});

it("does not wait for ever for a silent server", async () => {
  const { url } = await serve({ "*": () => undefined });
  await expect(politely(loopbackHttp, 20).get({ url })).rejects.toThrow("was silent for 0.02 s.");
});
