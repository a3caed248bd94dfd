import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { newPlaceOf, onTriedUrls, quoted, URL_CHECKS, type Answers } from "./mentions";

export const httpsUrlAvailable: Rule = {
  code: "HttpsUrlAvailable",
  severity: "warning",
  checks: URL_CHECKS,
  help:
    "A URL uses `http://`, although the server also answers over HTTPS. Use the `https://` URL. The rule runs only " +
    "with `check --net` or **Ebuild: Check URLs**.",
  fixHelp: "Changes the URL. Fix-all does so only if the server itself redirects to the same URL with `https://`.",
  example: {
    answers: { "http://example.org/widget": 200, "https://example.org/widget": 200 },
    wrong: 'HOMEPAGE="http://example.org/widget"',
    right: 'HOMEPAGE="https://example.org/widget"',
  },
  reference: devmanualLink("ebuild-writing/common-mistakes", "description-and-homepage-wrong"),
  ...onTriedUrls(({ url, finding, changeTo }, answers) => {
    const secure = securePlaceOf(url, answers);
    if (!secure) return undefined;
    const isSafe = newPlaceOf(url, answers) === httpsTwinOf(url);
    const message = `${quoted(url)} is available over HTTPS. Use ${quoted(secure)}.`;
    return { ...finding(message), fixes: () => changeTo(secure, isSafe) };
  }),
};

export function httpsTwinOf(url: string): string | undefined {
  return url.startsWith("http://") ? url.replace("http", "https") : undefined;
}

export function securePlaceOf(url: string, answers: Answers): string | undefined {
  const twin = httpsTwinOf(url);
  if (!twin) return undefined;
  const ofTwin = answers.get(twin)?.kind === "alive" ? (newPlaceOf(twin, answers) ?? twin) : undefined;
  return [newPlaceOf(url, answers), ofTwin].find((place) => place?.startsWith("https://"));
}
