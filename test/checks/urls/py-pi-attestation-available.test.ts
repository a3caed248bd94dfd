import { expect, test } from "vitest";
import { checkUrls, ebuildWith, type Web } from "../../support/urls";

const SDIST = "https://files.pythonhosted.org/packages/source/w/widget/widget-1.0.tar.gz";
const PROVENANCE = "https://pypi.org/integrity/widget/v1.0/widget-1.0.tar.gz/provenance";

const check = (lines: string, reply: Web[string], eclass = ': "${PYPI_VERIFY_REPO}"') =>
  checkUrls(`${ebuildWith(lines)}//- eclass/pypi.eclass\n${eclass}\nSRC_URI="${SDIST}"`, {
    [SDIST]: 200,
    [PROVENANCE]: reply,
  });

test("finds an attestation that is not used", async () => {
  expect((await check("inherit pypi", 200)).found).toEqual(["PyPIAttestationAvailable pypi"]);
});

test.each([404, { status: 200, headers: { "content-type": "text/html" } }])("is silent on %j", async (reply) => {
  expect(await check("inherit pypi", reply)).toMatchObject({ found: [], doubts: [] });
});

test("does not ask when the ebuild verifies already, or its eclass cannot", async () => {
  expect((await check("PYPI_VERIFY_REPO=https://a.example/widget\ninherit pypi", 200)).asked).toEqual([SDIST]);
  expect((await check("inherit pypi", 200, "")).asked).toEqual([SDIST]);
});
