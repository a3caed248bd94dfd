import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { onTriedUrls, quoted, URL_CHECKS } from "./mentions";

export const deadUrl: Rule = {
  code: "DeadUrl",
  severity: "warning",
  checks: URL_CHECKS,
  help:
    "A URL in HOMEPAGE, SRC_URI or metadata.xml no longer works. Either the server says that the page does not " +
    "exist, or the host name is gone. Find out where upstream has moved. The rule runs only with `check --net` or " +
    "**Ebuild: Check URLs**.",
  example: {
    answers: { "https://example.org/old": 404, "https://example.org/widget": 200 },
    wrong: 'HOMEPAGE="https://example.org/old"',
    right: 'HOMEPAGE="https://example.org/widget"',
  },
  reference: devmanualLink("ebuild-writing/common-mistakes", "description-and-homepage-wrong"),
  ...onTriedUrls(({ url, finding }, answers) => {
    const answer = answers.get(url);
    return answer?.kind === "dead" ? finding(`${quoted(url)} is dead: ${answer.cause}.`) : undefined;
  }),
};
