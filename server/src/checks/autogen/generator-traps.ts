import { pairAt, stringIn, type YamlMap } from "../../autogen/yaml-tree";
import { lineAt } from "../../base/positions";
import { insertAt, replace } from "../edits";
import type { Finding, Fix, Rule } from "../rule";
import { onCalls } from "./yaml-context";

export const generatorTrapRules: readonly Rule[] = [
  {
    code: "ConflictingGeneratorKeys",
    severity: "error",
    help: "`github-1` fails on `tarball` together with `assets`, and on a `select` or `match` both under `github` and beside it. `dirlisting-1` fails on any `additional_artifacts`.",
    document: onCalls(function* ({ keys, shared }) {
      const additional = shared === "dirlisting-1" && pairAt(keys, "additional_artifacts");
      if (additional)
        yield {
          span: additional.key,
          message:
            "`dirlisting-1` always fails on `additional_artifacts`. Use `dir.files`, or a generator of your own.",
        };
      if (shared !== "github-1") return;
      const assets = githubOption(keys, "assets");
      if (assets && githubOption(keys, "tarball") && queryOf(keys) === "releases")
        yield { span: assets.key, message: "Give either `tarball` or `assets`, not both." };
      for (const name of ["select", "match"]) {
        const outer = pairAt(keys, "github", name) && pairAt(keys, name);
        if (outer)
          yield { span: outer.key, message: `\`${name}\` is also given under \`github\`. Keep one of the two.` };
      }
    }),
  },
  {
    code: "IneffectiveGeneratorKey",
    severity: "warning",
    help: "The generator accepts the key but does not do what it says: `tarball` and `assets` work only with `query: releases`, `python-github-1` ignores a pinned version, and `dirlisting-1` fetches by `order` whatever version is pinned.",
    document: onCalls(function* ({ keys, shared }) {
      const query = queryOf(keys);
      for (const name of shared === "github-1" && (query === "tags" || query === "snapshot")
        ? ["tarball", "assets"]
        : []) {
        const option = githubOption(keys, name);
        if (option)
          yield {
            span: option.key,
            message: `\`${name}\` is ignored with \`query: ${query}\`. It needs \`query: releases\`.`,
          };
      }
      const pin = pairAt(keys, "version")?.value;
      if (pin?.kind !== "scalar" || pin.text === "latest") return;
      if (shared === "python-github-1" && query !== "snapshot")
        yield { span: pin, message: "`python-github-1` ignores a pinned version and takes the newest." };
      if (shared === "dirlisting-1") {
        yield {
          span: pin,
          message:
            "`dirlisting-1` only names the ebuild after this version. The file that it fetches is chosen by `order`.",
        };
      }
    }),
  },
  {
    code: "DirectoryListingTrap",
    severity: "warning",
    help: "`dirlisting-1` takes the **lowest** version unless `dir.order` is `asc`, and appends file names to `dir.url` without adding a slash.",
    fixHelp: "Sets `order: asc`, or adds the slash.",
    document: onCalls(({ keys, shared }, { source }) =>
      shared === "dirlisting-1" ? listingTraps(keys, source.text) : [],
    ),
  },
];

const queryOf = (keys: YamlMap) => stringIn(pairAt(keys, "github", "query")?.value);

function githubOption(keys: YamlMap, name: string) {
  const pair = pairAt(keys, "github", name) ?? pairAt(keys, name);
  return pair?.value.kind === "scalar" && !pair.value.value ? undefined : pair;
}

function* listingTraps(keys: YamlMap, text: string): Iterable<Finding> {
  const [dir, url, order] = [pairAt(keys, "dir"), pairAt(keys, "dir", "url"), pairAt(keys, "dir", "order")];
  const address = stringIn(url?.value);
  if (!dir || !url || address === undefined) return;
  if (!address.endsWith("/")) {
    const end = url.value.pos + text.slice(url.value.pos, url.value.end).replace(/["']$/, "").length;
    const fixes = () => [{ title: "Add the slash", isSafe: false, edits: [insertAt(end, "/")] }];
    yield { span: url.value, message: "File names are appended to this URL as it is. End it with a slash.", fixes };
  }
  if (stringIn(order?.value)?.includes("asc")) return;
  const fixes = (): Fix[] => {
    const before = text.slice(lineAt(text, url.key.pos).pos, url.key.pos);
    const added = insertAt(url.key.pos, before.trim() === "" ? `order: asc\n${before}` : "order: asc, ");
    const edit = order ? replace({ pos: order.key.pos, end: order.value.end }, "order: asc") : added;
    return [{ title: "Set `order: asc`", isSafe: false, edits: [edit] }];
  };
  yield { span: (order ?? dir).key, message: "Without `order: asc`, the lowest version on the page is taken.", fixes };
}
