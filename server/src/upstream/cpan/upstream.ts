import { UserError } from "../../base/errors";
import type { Job } from "../../changes/plan";
import { recordOf } from "../../repository/settings";
import type { Workspace } from "../../repository/workspace";
import { askForJson } from "../documents";
import { nameOf } from "../loose-data";
import { packagingOf, remoteIdIn } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { listedRelease } from "../versions/spelling";
import { gentooPerlVersion } from "./perl-version";

const CPAN_URL = /^(?:mirror:\/\/cpan|https?:\/\/(?:[\w-]+\.)*(?:meta)?cpan\.org)\//;
const ARCHIVE_NAME = /(?:^|\/)([\w+-]+)-(v?\d[\d._]*?(?:-TRIAL\d*)?)\.(?:tar\.\w+|tgz|zip)$/;

export const cpan = {
  title: "CPAN",
  key: "cpan",
  recognisedBy: "fetches from there or has a cpan remote-id",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  // DIST_VERSION is written out, so the URL need not change with PV.
  const [main = ""] = [...packaging.ownUrls, ...packaging.urls];
  const [, fetched, fetchedVersion] = (CPAN_URL.test(main) && ARCHIVE_NAME.exec(main)) || [];
  const name = named ?? fetched ?? remoteIdIn(packaging, "cpan");
  if (name === undefined) return undefined;
  const { base, numbers } = packaging.version;
  const keepsUpstreamVersion = numbers.length < 3 || (fetchedVersion === base && gentooPerlVersion(base) !== base);
  return {
    name,
    isInSrcUri: fetched !== undefined,
    async releases() {
      // MetaCPAN answers with the latest release alone.
      const url = `https://fastapi.metacpan.org/v1/release/${encodeURIComponent(name)}`;
      const answer = await askForJson(workspace.host, job, url, `CPAN has no distribution named ${name}.`);
      const { archive, version, maturity } = recordOf(answer);
      // As a number in JSON, `version` has lost its trailing zeros.
      const [fileName = "", stated] = [archive, version].map(nameOf);
      const latest = ARCHIVE_NAME.exec(fileName)?.[2] ?? stated;
      if (latest === undefined) throw new UserError(`The answer from ${url} names no version.`);
      const pv = keepsUpstreamVersion ? latest.replace(/^v/, "") : gentooPerlVersion(latest);
      return listedRelease(latest, pv ?? "").map((each) => ({
        ...each,
        isPreRelease: each.isPreRelease || maturity === "developer",
      }));
    },
  };
}
