import { remoteIdOf } from "../../repository/remote-ids";
import type { Rule } from "../rule";
import { securePlaceOf } from "./https-url-available";
import { newPlaceOf, onTriedUrls, quoted, URL_CHECKS } from "./mentions";

export const redirectedUrl: Rule = {
  code: "RedirectedUrl",
  severity: "warning",
  checks: URL_CHECKS,
  help:
    "A URL redirects permanently to another one, or the project that a `<remote-id>` names has been renamed. Use " +
    "the new URL or name, because the redirect may not last. The rule runs only with `check --net` or **Ebuild: " +
    "Check URLs**.",
  fixHelp: "Changes the URL or the id.",
  example: {
    answers: {
      "https://example.org/old": { movedTo: "https://example.org/widget" },
      "https://example.org/widget": 200,
    },
    wrong: 'HOMEPAGE="https://example.org/old"',
    right: 'HOMEPAGE="https://example.org/widget"',
  },
  ...onTriedUrls(({ url, remoteId, finding, changeTo }, answers) => {
    const place = newPlaceOf(url, answers);
    if (!place || securePlaceOf(url, answers) === place) return undefined;
    // The form of a site's pages is not the maintainer's choice.
    const renamed = remoteId && remoteIdOf(place);
    if (remoteId && (renamed?.type !== remoteId.type || renamed.id === remoteId.id)) return undefined;
    const message = `${quoted(url)} has moved permanently to ${quoted(place)}.`;
    return { ...finding(message), fixes: () => changeTo(renamed?.id ?? place, false) };
  }),
};
