import { UserError } from "../../base/errors";
import { recordOf } from "../../repository/settings";
import { nameOf } from "../loose-data";
import { captureIn } from "../packaging";
import { registry } from "../registry";
import { listedRelease } from "../versions/spelling";

const GEM_URL = /^(?:https?:\/\/rubygems\.org\/(?:gems|downloads)|mirror:\/\/rubygems)\/([\w.-]+)-\d[\w.]*\.gem$/;

export const rubygems = registry({
  title: "RubyGems",
  key: "rubygems",
  recognisedBy: "fetches a gem or has a rubygems remote-id",
  noun: "gem",
  fetchedBy: ({ ownUrls }) => captureIn(ownUrls, GEM_URL),
  urlOf: (name) => `https://rubygems.org/api/v1/versions/${name}.json`,
  releasesIn(answer, url) {
    if (!Array.isArray(answer)) throw new UserError(`The answer from ${url} is not a list of versions.`);
    // The other platforms are binaries. Yanked versions are not listed.
    const sources = answer.map(recordOf).filter(({ platform = "ruby" }) => platform === "ruby");
    return sources.flatMap(({ number, prerelease }) => listedRelease(nameOf(number) ?? "", undefined, !!prerelease));
  },
});
