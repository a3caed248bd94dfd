import type { Rule } from "../rule";
import { onTriedUrls, quoted, URL_CHECKS } from "./mentions";
import { provenanceUrlOf } from "./py-pi-attestation-available";

export const sslCertificateError: Rule = {
  code: "SSLCertificateError",
  severity: "warning",
  checks: [...URL_CHECKS, "PyPIAttestationAvailableCheck"],
  help:
    "The certificate of a URL's server cannot be verified, so wget refuses to download from it and browsers show a " +
    "warning. Tell upstream, or use another URL. The rule runs only with `check --net` or **Ebuild: Check URLs**.",
  example: {
    answers: { "https://old.example.org/": "expired certificate", "https://example.org/widget": 200 },
    wrong: 'HOMEPAGE="https://example.org/widget https://old.example.org/"',
    right: 'HOMEPAGE="https://example.org/widget"',
  },
  ...onTriedUrls(({ url, finding }, answers) => {
    for (const tried of [url, provenanceUrlOf(url) ?? url]) {
      const answer = answers.get(tried);
      if (answer?.kind !== "badCertificate") continue;
      return finding(`The certificate for ${quoted(tried)} is refused: ${answer.cause}.`);
    }
    return undefined;
  }),
};
