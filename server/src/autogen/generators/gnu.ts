import { textIn, type Pkginfo } from "../preview/model";
import { artifact } from "../values";
import { keys, type SharedGenerator } from "./model";
import { expand, sample, set } from "./pkginfo";
import { addSourceUri, SRC_URI_HELP } from "./simple";

export const GNU: SharedGenerator = {
  name: "gnu-1",
  help: "The newest `<name>-<version>.tar.<compression>` on GNU's server or another like it. `keywords` is always `*`.",
  keys: keys({
    compression: {
      isRequired: true,
      values: ["gz", "xz", "bz2", "lz"],
      help: "What follows `.tar.` in the file's name.",
    },
    base_url: "The folder to list. By default `https://ftp.gnu.org/gnu/<name>/`.",
    dir_paths: {
      form: "list",
      help: "Regular expressions for folders to descend through; the highest first group wins at each step.",
    },
    src_uri: `More files. ${SRC_URI_HELP}`,
  }),
  complete: addGnuTarball,
};

function addGnuTarball(pkginfo: Pkginfo): void {
  addSourceUri(pkginfo);
  const folder = (textIn(pkginfo, "base_url") ?? "https://ftp.gnu.org/gnu/{name}/").replace(/\/?$/, "/");
  const href = expand(pkginfo, `${folder}{name}-{version}.tar.${textIn(pkginfo, "compression") ?? "gz"}`);
  const others = pkginfo.get("artifacts")?.value;
  sample(pkginfo, "href", href);
  set(pkginfo, "keywords", "*");
  sample(pkginfo, "artifacts", new Map([...(others instanceof Map ? others : []), ["global", artifact(href)]]));
}
