import { recordOf, stringsOf } from "../../repository/settings";
import { captureIn } from "../packaging";
import { registry } from "../registry";
import { listedRelease } from "../versions/spelling";

const TARBALL_URL = /^(?:https?:\/\/hackage\.haskell\.org|mirror:\/\/hackage)\/.*\/([\w-]+)-[\d.]+\.tar\.gz$/;

export const hackage = registry({
  title: "Hackage",
  key: "hackage",
  recognisedBy: "fetches from there or has a hackage remote-id",
  noun: "package",
  fetchedBy: ({ ownUrls }) => captureIn(ownUrls, TARBALL_URL),
  urlOf: (name) => `https://hackage.haskell.org/package/${name}/preferred`,
  // The rest are under "deprecated-version".
  releasesIn: (answer) => stringsOf(recordOf(answer)["normal-version"]).flatMap((version) => listedRelease(version)),
});
