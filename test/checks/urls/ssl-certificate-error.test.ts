import { expect, test } from "vitest";
import { checkUrls, ebuildWith, failure } from "../../support/urls";

const [FIRST, SECOND] = ["https://a.example/", "https://b.example/"];
const EBUILD = ebuildWith(`HOMEPAGE="${FIRST} ${SECOND}"`);

test("says what is wrong with the certificate", async () => {
  const { found, reports } = await checkUrls(EBUILD, { [FIRST]: failure("CERT_HAS_EXPIRED"), [SECOND]: 200 });
  expect(found).toEqual([`SSLCertificateError ${FIRST}`]);
  expect(reports[0]?.message).toContain("it has expired");
});

test("blames no server when every certificate is refused", async () => {
  const refusal = failure("SELF_SIGNED_CERT_IN_CHAIN");
  const { found, doubts } = await checkUrls(EBUILD, { [FIRST]: refusal, [SECOND]: refusal });
  expect(found).toEqual([]);
  expect(doubts).toHaveLength(2);
});
