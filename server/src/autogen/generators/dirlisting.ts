import { lineAt } from "../../base/positions";
import { dict } from "../../jinja/values";
import { textIn, type Pkginfo } from "../preview/model";
import { yamlString } from "../scaffold/literals";
import { artifact, valueAt } from "../values";
import { pairAt, stringIn, type YamlMap } from "../yaml-tree";
import { pinnedVersionIn } from "./common-keys";
import { keys, type SharedGenerator, type Trap } from "./model";
import { expand, oneOrMore, sample } from "./pkginfo";

export const DIRLISTING: SharedGenerator = {
  name: "dirlisting-1",
  help: "A file that a web page links to as `<name>-<version>.<format>`. The template gets `version` and `artifacts`, a map that starts with `global`.",
  keys: keys({
    dir: {
      form: "map",
      isRequired: true,
      help: "The page to read, and which of its files to take.",
      keys: keys({
        url: { isRequired: true, help: "The page. File names are appended as they are, so end it with a slash." },
        format: {
          values: ["tar.gz", "tar.xz", "tar.bz2", "zip"],
          help: "The files' ending. By default any of tar.gz, tar.bz2, tar.xz and zip.",
        },
        order: { values: ["asc"], help: "`asc` takes the highest version. **Without it, the lowest is taken.**" },
        files: {
          form: "list",
          help: "The files' names before the version, or a map from a USE flag to such a list. By default the package's name.",
        },
      }),
    },
  }),
  mainArtifact: 'artifacts["global"]',
  complete: addListedFiles,
  traps: (given, text) => [...packageTraps(given), ...listingTraps(given, text)],
  newEntry: (upstream) =>
    upstream.source === "listing"
      ? ["dir:", `  url: ${yamlString(upstream.url)}`, "  order: asc # takes the highest version"]
      : undefined,
};

function addListedFiles(pkginfo: Pkginfo): void {
  const files = valueAt(pkginfo.get("dir")?.value, "files") ?? expand(pkginfo, "{name}");
  const artifacts = dict({ global: [] });
  for (const [flag, bases] of files instanceof Map ? files : dict({ global: files })) {
    const file = `${oneOrMore(bases).at(-1)}-{version}.${textIn(pkginfo, "dir", "format") ?? "tar.gz"}`;
    artifacts.set(flag, artifact((textIn(pkginfo, "dir", "url") ?? "https://example.org/") + expand(pkginfo, file)));
  }
  sample(pkginfo, "artifacts", artifacts);
}

function* packageTraps(given: YamlMap): Iterable<Trap> {
  const [additional, pin] = [pairAt(given, "additional_artifacts"), pinnedVersionIn(given)];
  if (additional) {
    const message =
      "`dirlisting-1` always fails on `additional_artifacts`. Use `dir.files`, or a generator of your own.";
    yield { kind: "conflicting", span: additional.key, message };
  }
  if (pin) {
    const message =
      "`dirlisting-1` only names the ebuild after this version. The file that it fetches is chosen by `order`.";
    yield { kind: "ineffective", span: pin, message };
  }
}

function* listingTraps(given: YamlMap, text: string): Iterable<Trap> {
  const [dir, url, order] = [pairAt(given, "dir"), pairAt(given, "dir", "url"), pairAt(given, "dir", "order")];
  const page = stringIn(url?.value);
  if (!dir || !url || page === undefined) return;
  if (!page.endsWith("/")) {
    const end = url.value.pos + text.slice(url.value.pos, url.value.end).replace(/["']$/, "").length;
    yield {
      kind: "listing",
      span: url.value,
      message: "File names are appended to this URL as it is. End it with a slash.",
      fix: { title: "Add the slash", edit: { pos: end, end, text: "/" } },
    };
  }
  if (stringIn(order?.value)?.includes("asc")) return;
  const { pos } = url.key;
  const before = text.slice(lineAt(text, pos).pos, pos);
  const edit = order
    ? { pos: order.key.pos, end: order.value.end, text: "order: asc" }
    : { pos, end: pos, text: before.trim() === "" ? `order: asc\n${before}` : "order: asc, " };
  yield {
    kind: "listing",
    span: (order ?? dir).key,
    message: "Without `order: asc`, the lowest version on the page is taken.",
    fix: { title: "Set `order: asc`", edit },
  };
}
