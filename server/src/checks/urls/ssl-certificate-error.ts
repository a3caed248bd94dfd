import type { Rule } from "../rule";
import { onTriedUrls, quoted, URL_CHECKS } from "./mentions";
import { provenanceUrlOf } from "./py-pi-attestation-available";

export const sslCertificateError: Rule = {
  code: "SSLCertificateError",
  severity: "warning",
  checks: [...URL_CHECKS, "PyPIAttestationAvailableCheck"],
  help:
    "The certificate of a URL's server cannot be verified, so wget refuses it and browsers warn of it. Tell upstream, " +
    "or use another URL. It needs `check --net` or **Ebuild: Check URLs**.",
  ...onTriedUrls(({ url, finding }, answers) => {
    for (const tried of [url, provenanceUrlOf(url) ?? url]) {
      const answer = answers.get(tried);
      if (answer?.kind !== "badCertificate") continue;
      return finding(`The certificate for ${quoted(tried)} is refused: ${answer.cause}.`);
    }
    return undefined;
  }),
};
