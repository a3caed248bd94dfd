import type { Dict, Value } from "../../jinja/values";
import type { Pkginfo } from "../preview/model";
import { artifact } from "../values";
import { keys, type SharedGenerator } from "./model";
import { expand, hasSampleVersion, oneOrMore, set } from "./pkginfo";

export const SRC_URI_HELP =
  "A URL, a list of them, or a map from a USE flag (or `global`) to a list. `{version}` is filled in.";

export const SIMPLE: SharedGenerator = {
  name: "simple",
  help: "A fixed version, with no lookup.",
  keys: keys({ src_uri: SRC_URI_HELP }),
  needsVersion: true,
  complete: addSourceUri,
};

export function addSourceUri(pkginfo: Pkginfo): void {
  const given = pkginfo.get("src_uri")?.value;
  if (given === undefined) return;
  pkginfo.delete("src_uri");
  const artifactsOf = (urls: Value) =>
    oneOrMore(urls).map((url) => artifact(url.replaceAll("{version}", expand(pkginfo, "{version}"))));
  const byFlag = (groups: Dict): Dict =>
    new Map([...groups.keys()].sort().map((flag) => [flag, artifactsOf(groups.get(flag) ?? [])]));
  set(pkginfo, "artifacts", given instanceof Map ? byFlag(given) : artifactsOf(given), hasSampleVersion(pkginfo));
}
