import { expect, test } from "vitest";
import { checkUrls, ebuildWith, failure, redirect } from "../../support/urls";

const [PLAIN, SECURE] = ["http://a.example/", "https://a.example/"];
const EBUILD = ebuildWith(`HOMEPAGE="${PLAIN}"`);

test.each([
  [redirect(SECURE), true],
  [200, false],
])("the fix is safe only if the server redirects: %j", async (reply, isSafe) => {
  const { found, fix, asked } = await checkUrls(EBUILD, { [PLAIN]: reply, [SECURE]: 200 });
  expect(found).toEqual([`HttpsUrlAvailable ${PLAIN}`]);
  expect(fix).toEqual({ isSafe, text: ebuildWith(`HOMEPAGE="${SECURE}"`) });
  expect(asked.toSorted()).toEqual([PLAIN, SECURE]);
});

test("the fix is not safe where other URLs are made from this one", async () => {
  const web = { [PLAIN]: redirect(SECURE), [SECURE]: 200, [`${PLAIN}a.tgz`]: 200 };
  expect((await checkUrls(`${EBUILD}SRC_URI="\${HOMEPAGE}a.tgz"`, web)).fix?.isSafe).toBe(false);
});

test.each([404, redirect(PLAIN), failure("CERT_HAS_EXPIRED")])("is silent when HTTPS gives %j", async (reply) => {
  expect(await checkUrls(EBUILD, { [PLAIN]: 200, [SECURE]: reply })).toMatchObject({ found: [], doubts: [] });
});
