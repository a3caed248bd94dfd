import type { Analysis } from "../../analysis/model";
import { baseName } from "../../base/paths";
import type { Rule } from "../rule";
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
    "PyPI can prove which repository published the sdist. Set `PYPI_VERIFY_REPO` to that repository's URL above " +
    "`inherit pypi`, and update the Manifest. It needs `check --net` or **Ebuild: Check URLs**.",
  ebuild: (analysis) =>
    analysis.workspace.urlAnswers.size > 0 && couldVerify(analysis) ? attested.ebuild(analysis) : [],
};

export function couldVerify({ evaluation, syntax }: Analysis): boolean {
  const eclass = evaluation.eclasses.find(({ name }) => name === "pypi");
  return (
    eclass?.source.text.includes("PYPI_VERIFY_REPO") === true && syntax.assignmentsOf("PYPI_VERIFY_REPO").length === 0
  );
}

export function provenanceUrlOf(url: string): string | undefined {
  const [, project, file, version] = SDIST_URL.exec(url) ?? [];
  return project && `https://pypi.org/integrity/${project}/v${version}/${file}/provenance`;
}
