import type { Analysis } from "../../analysis/model";
import { baseName } from "../../base/paths";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { sourcedEclass } from "../source/queries";
import { onTriedUrls, quoted } from "./mentions";

const SDIST_URL = /^https:\/\/files\.pythonhosted\.org\/packages\/source\/.\/([^/]+)\/([^/]+-([^/]+)\.tar\.gz)$/;

const attested = onTriedUrls(({ url, finding }, answers) => {
  const answer = answers.get(provenanceUrlOf(url) ?? "");
  // A page in place of the attestation is a portal's or a bot wall's.
  if (answer?.kind !== "alive" || answer.isHtml) return undefined;
  return finding(`PyPI has an attestation for ${quoted(baseName(url))}. Set \`PYPI_VERIFY_REPO\` to verify it.`);
});

export const pypiAttestationAvailable: Rule = {
  code: "PyPIAttestationAvailable",
  severity: "info",
  checks: ["PyPIAttestationAvailableCheck"],
  help:
    "PyPI has an attestation that proves which repository published the source archive, and the ebuild does not " +
    "verify it. Set `PYPI_VERIFY_REPO` to that repository's URL above `inherit pypi`, and update the Manifest. The " +
    "rule runs only with `check --net` or **Ebuild: Check URLs**.",
  example: {
    answers: {
      "https://files.pythonhosted.org/packages/source/w/widget/widget-1.0.tar.gz": 200,
      "https://pypi.org/integrity/widget/v1.0/widget-1.0.tar.gz/provenance": 200,
    },
    wrong: "inherit pypi",
    right: "PYPI_VERIFY_REPO=https://github.com/example/widget\ninherit pypi",
  },
  reference: devmanualLink("eclass-reference/pypi.eclass"),
  ebuild: (analysis) =>
    analysis.workspace.urlAnswers.size > 0 && couldVerify(analysis) ? attested.ebuild(analysis) : [],
};

export function couldVerify(analysis: Analysis): boolean {
  const isSupported = sourcedEclass(analysis, "pypi")?.source.text.includes("PYPI_VERIFY_REPO") === true;
  return isSupported && analysis.syntax.assignmentsOf("PYPI_VERIFY_REPO").length === 0;
}

export function provenanceUrlOf(url: string): string | undefined {
  const [, project, file, version] = SDIST_URL.exec(url) ?? [];
  return project && `https://pypi.org/integrity/${project}/v${version}/${file}/provenance`;
}
