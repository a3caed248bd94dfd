import type { Rule } from "../rule";
import { onTriedUrls, quoted, URL_CHECKS } from "./mentions";

export const deadUrl: Rule = {
  code: "DeadUrl",
  severity: "warning",
  checks: URL_CHECKS,
  help:
    "The server says that a URL of HOMEPAGE, SRC_URI or metadata.xml does not exist, or its host name is gone. Find " +
    "where upstream has moved. It needs `check --net` or **Ebuild: Check URLs**.",
  ...onTriedUrls(({ url, finding }, answers) => {
    const answer = answers.get(url);
    return answer?.kind === "dead" ? finding(`${quoted(url)} is dead: ${answer.cause}.`) : undefined;
  }),
};
