import type { Rule } from "../rule";
import { deadUrl } from "./dead-url";
import { httpsUrlAvailable } from "./https-url-available";
import { pypiAttestationAvailable } from "./py-pi-attestation-available";
import { redirectedUrl } from "./redirected-url";
import { sslCertificateError } from "./ssl-certificate-error";

export const urlRules: readonly Rule[] = [
  deadUrl,
  redirectedUrl,
  httpsUrlAvailable,
  sslCertificateError,
  pypiAttestationAvailable,
];
