import type { Rule } from "../rule";
import { newPlaceOf, onTriedUrls, quoted, URL_CHECKS, type Answers } from "./mentions";

export const httpsUrlAvailable: Rule = {
  code: "HttpsUrlAvailable",
  severity: "warning",
  checks: URL_CHECKS,
  help: "An `http://` URL also answers over HTTPS. Use that. It needs `check --net` or **Ebuild: Check URLs**.",
  fixHelp: "Changes the URL. That is safe where the server itself redirects to the same URL with `https://`.",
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
