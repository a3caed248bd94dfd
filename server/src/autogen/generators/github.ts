import { toText, type Value } from "../../jinja/values";
import { textIn, type Pkginfo } from "../preview/model";
import { SAMPLE_DESCRIPTION, SAMPLE_GOSUM, SAMPLE_SHA } from "../preview/samples";
import { yamlString } from "../scaffold/literals";
import { artifact, valueAt } from "../values";
import { pairAt, stringIn, type YamlMap } from "../yaml-tree";
import { keys, type SharedGenerator, type Trap } from "./model";
import { expand, fill, hasSampleVersion, listIn, oneOrMore, sample, set } from "./pkginfo";

const SOURCE_ASSET = "<source.tar.gz>";

export const VERSION_CHOICE = keys({
  select: "A regular expression that a tag must match at its start.",
  match: "A regular expression whose first group is the version within a tag.",
  tarball:
    "The one release asset to fetch. It may hold `{version}`, `{tag}`, `{github_user}` and `{github_repo}`. The template then gets no `sha`.",
  assets:
    "Release assets to fetch: a list of names as in `tarball`, or a map from a USE flag (or `global`) to names, where `{key}` is the flag. `<source.tar.gz>` is the tag's source archive.",
});

export const GITHUB_PROJECT = keys({
  query: {
    isRequired: true,
    values: ["releases", "tags", "snapshot"],
    isClosed: true,
    help: "Where the version comes from: the newest 100 `releases`, all `tags`, or the one commit in `snapshot`.",
  },
  user: "The owner on GitHub. By default the package's name.",
  repo: "The repository on GitHub. By default the package's name.",
  snapshot: {
    form: "text",
    failsOnNumber: true,
    help: "The commit to fetch with `query: snapshot`, which also needs `version`.",
  },
});

export const TRANSFORM = keys({
  transform: {
    form: "list",
    help: "Literal replacements made in each tag before the version is read from it.",
    keys: keys({
      kind: { isRequired: true, values: ["string"], isClosed: true, help: "Always `string`." },
      match: { isRequired: true, help: "The text to replace, wherever it occurs." },
      replace: { isRequired: true, help: "What takes its place." },
    }),
  },
});

export const GITHUB: SharedGenerator = {
  name: "github-1",
  help: "The newest release or tag on GitHub, or one commit. The template gets `version`, `tag`, `sha`, `artifacts`, `github_user`, `github_repo`, `homepage` and `description`.",
  keys: keys(
    {
      github: {
        form: "map",
        isRequired: true,
        help: "The project on GitHub, and how its version is found.",
        keys: keys(
          {
            include: {
              form: "list",
              values: ["prerelease", "draft"],
              isClosed: true,
              help: "Kinds of release that are otherwise skipped.",
            },
          },
          GITHUB_PROJECT,
          VERSION_CHOICE,
          TRANSFORM,
        ),
      },
      github_user: "The same as `github.user`, over which it wins.",
      github_repo: "The same as `github.repo`, over which it wins.",
      homepage: "By default the project's page on GitHub.",
      description: "By default the project's description on GitHub. A key named `desc` is never filled in.",
      extensions: {
        form: "list",
        values: ["rust", "golang"],
        isClosed: true,
        help: "Bundles the dependencies of `Cargo.lock` or `go.sum` into one more artifact.",
      },
    },
    VERSION_CHOICE,
  ),
  complete: completeGithub,
  traps: githubTraps,
  newEntry: (upstream) =>
    "repo" in upstream
      ? [
          "github:",
          `  user: ${yamlString(upstream.user)}`,
          `  repo: ${yamlString(upstream.repo)}`,
          `  query: ${upstream.source === "github-tags" ? "tags" : "releases"}`,
        ]
      : undefined,
};

function completeGithub(pkginfo: Pkginfo): void {
  addGithubSources(pkginfo);
  fill(pkginfo, "description", SAMPLE_DESCRIPTION, true);
  for (const [extension, bundle] of Object.entries({ golang: "go", rust: "crates" })) {
    if (!listIn(pkginfo, "extensions").includes(extension)) continue;
    const name = expand(pkginfo, `{name}-{version}-funtoo-${bundle}-bundle-sample.tar.gz`);
    const given = pkginfo.get("artifacts")?.value;
    if (Array.isArray(given)) sample(pkginfo, "artifacts", [...given, artifact("https://example.org/bundle", name)]);
    if (extension === "golang") sample(pkginfo, "gosum", SAMPLE_GOSUM);
  }
}

export function addGithubSources(pkginfo: Pkginfo): void {
  for (const key of ["user", "repo"])
    fill(pkginfo, `github_${key}`, textIn(pkginfo, "github", key) ?? expand(pkginfo, "{name}"));
  const web = expand(pkginfo, "https://github.com/{github_user}/{github_repo}");
  const query = textIn(pkginfo, "github", "query");
  if (query === "snapshot") {
    const commit = textIn(pkginfo, "github", "snapshot") ?? SAMPLE_SHA;
    const name = expand(pkginfo, `{name}-{version}-${commit.slice(0, 7)}.zip`);
    return set(pkginfo, "artifacts", [artifact(`${web}/archive/${commit}.zip`, name)], hasSampleVersion(pkginfo));
  }
  fill(pkginfo, "homepage", web);
  sample(pkginfo, "tag", expand(pkginfo, "v{version}"));
  const option = (key: string) => valueAt(pkginfo.get("github")?.value, key) ?? pkginfo.get(key)?.value;
  const assets = query === "releases" ? (option("assets") ?? option("tarball")) : undefined;
  const asset = (name: string) =>
    name === SOURCE_ASSET
      ? artifact(
          expand(pkginfo, `${web}/archive/refs/tags/{tag}.tar.gz`),
          expand(pkginfo, "{github_repo}-{version}.tar.gz"),
        )
      : artifact(expand(pkginfo, `${web}/releases/download/{tag}/${name}`));
  if (assets instanceof Map) {
    const group = (key: Value, names: Value) =>
      oneOrMore(names).join() === SOURCE_ASSET
        ? asset(SOURCE_ASSET)
        : oneOrMore(names).map((name) => asset(name.replaceAll("{key}", toText(key))));
    sample(pkginfo, "artifacts", new Map([...assets].map(([key, names]) => [key, group(key, names)])));
  } else if (assets) {
    sample(pkginfo, "artifacts", oneOrMore(assets).map(asset));
  } else {
    sample(pkginfo, "sha", SAMPLE_SHA);
    const name = expand(pkginfo, `{github_repo}-{version}-${SAMPLE_SHA.slice(0, 7)}.tar.gz`);
    sample(pkginfo, "artifacts", [artifact(`${web}/tarball/${SAMPLE_SHA}`, name)]);
  }
}

export const queryOf = (given: YamlMap): string | undefined => stringIn(pairAt(given, "github", "query")?.value);

export function* snapshotTraps(given: YamlMap): Iterable<Trap> {
  if (queryOf(given) !== "snapshot") return;
  if (!pairAt(given, "version"))
    yield { kind: "missing", message: "A snapshot needs `version`, as nothing looks one up." };
  if (!pairAt(given, "github", "snapshot")) {
    const span = pairAt(given, "github", "query")?.value;
    yield { kind: "missing", span, message: "A snapshot needs its commit in `github.snapshot`." };
  }
}

function* githubTraps(given: YamlMap): Iterable<Trap> {
  yield* snapshotTraps(given);
  const query = queryOf(given);
  const [tarball, assets] = ["tarball", "assets"].map((name) => {
    const pair = pairAt(given, "github", name) ?? pairAt(given, name);
    return pair?.value.kind === "scalar" && !pair.value.value ? undefined : pair?.key;
  });
  if (tarball && assets && query === "releases")
    yield { kind: "conflicting", span: assets, message: "Give either `tarball` or `assets`, not both." };
  for (const name of ["select", "match"]) {
    const outer = pairAt(given, "github", name) && pairAt(given, name);
    const message = `\`${name}\` is also given under \`github\`. Keep one of the two.`;
    if (outer) yield { kind: "conflicting", span: outer.key, message };
  }
  if (query !== "tags" && query !== "snapshot") return;
  for (const key of [tarball, assets].filter((option) => option !== undefined)) {
    const message = `\`${key.text}\` is ignored with \`query: ${query}\`. It needs \`query: releases\`.`;
    yield { kind: "ineffective", span: key, message };
  }
}
