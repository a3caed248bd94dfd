import { UserError } from "../../base/errors";
import { recordOf } from "../../repository/settings";
import { nameOf } from "../loose-data";
import type { Packaging } from "../packaging";
import { registry } from "../registry";
import { listedRelease } from "../versions/spelling";
import { gentooPerlVersion } from "./perl-version";

const CPAN_URL = /^(?:mirror:\/\/cpan|https?:\/\/(?:[\w-]+\.)*(?:meta)?cpan\.org)\//;
const ARCHIVE_NAME = /(?:^|\/)([\w+-]+)-(v?\d[\d._]*?(?:-TRIAL\d*)?)\.(?:tar\.\w+|tgz|zip)$/;

export const cpan = registry({
  title: "CPAN",
  key: "cpan",
  recognisedBy: "fetches from there or has a cpan remote-id",
  noun: "distribution",
  fetchedBy: (packaging) => fetchedArchiveOf(packaging).name,
  // MetaCPAN answers with the latest release alone.
  urlOf: (name) => `https://fastapi.metacpan.org/v1/release/${name}`,
  releasesIn(answer, url, packaging) {
    const { archive, version, maturity } = recordOf(answer);
    // As a number in JSON, `version` has lost its trailing zeros.
    const latest = ARCHIVE_NAME.exec(nameOf(archive) ?? "")?.[2] ?? nameOf(version);
    if (latest === undefined) throw new UserError(`The answer from ${url} names no version.`);
    const { base, numbers } = packaging.version;
    const keepsUpstreamVersion =
      numbers.length < 3 || (fetchedArchiveOf(packaging).version === base && gentooPerlVersion(base) !== base);
    const pv = keepsUpstreamVersion ? latest.replace(/^v/, "") : gentooPerlVersion(latest);
    return listedRelease(latest, pv ?? "", maturity === "developer");
  },
});

function fetchedArchiveOf({ ownUrls, urls }: Packaging) {
  // DIST_VERSION is written out, so the URL need not change with PV.
  const [main = ""] = [...ownUrls, ...urls];
  const [, name, version] = (CPAN_URL.test(main) && ARCHIVE_NAME.exec(main)) || [];
  return { name, version };
}
