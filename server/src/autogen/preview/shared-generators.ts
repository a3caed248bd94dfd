import { dict, isTrue, itemsIn, toText, type Dict, type Value } from "../../jinja/values";
import { expandPydeps } from "../pydeps";
import { artifact, valueAt } from "../values";
import { pkginfoOf, textIn, type Pkginfo } from "./model";
import { SAMPLE_CRATES, SAMPLE_DESCRIPTION, SAMPLE_GOSUM, SAMPLE_LICENSE, SAMPLE_SHA } from "./samples";

/** What one of kit-fixups' shared generators passes to its template, with samples for what it would fetch. */
export interface SharedGenerator {
  /** Its `GLOBAL_DEFAULTS`. */
  readonly defaults?: Dict;
  /** A template in the `templates` folder beside the generator. */
  readonly ownTemplate?: { readonly name: string; readonly isForced: boolean };
  /** `supply` holds the pkginfo and a version, and is changed. One for each ebuild comes back. */
  pkginfo(pkginfo: Pkginfo): Pkginfo[];
}

const PYTHON_DEFAULTS = dict({ python_compat: "python3+", refresh_interval: null });

const single = (change: (pkginfo: Pkginfo) => void) => (pkginfo: Pkginfo) => {
  change(pkginfo);
  return [pkginfo];
};
const python = (name: string, change: (pkginfo: Pkginfo) => void): SharedGenerator => ({
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name, isForced: true },
  pkginfo: single(change),
});
const PYPI_COMPAT: SharedGenerator = {
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name: "pypi-compat-1.tmpl", isForced: false },
  pkginfo: supplyPypiCompat,
};

export const SHARED_GENERATORS: ReadonlyMap<string, SharedGenerator> = new Map(
  Object.entries({
    "github-1": { pkginfo: single(supplyGithub) },
    "pypi-compat-1": PYPI_COMPAT,
    "pypi-simple-1": PYPI_COMPAT,
    "pypi-1": { defaults: PYTHON_DEFAULTS, pkginfo: single(supplySdist) },
    "dirlisting-1": { pkginfo: single(supplyListing) },
    simple: { pkginfo: single(supplySourceUri) },
    "gnu-1": { pkginfo: single(supplyGnu) },
    "gitlab-v4-1": {
      pkginfo: single((pkginfo) =>
        sample(pkginfo, "artifacts", [artifact(expand(pkginfo, "https://example.org/{name}-{version}.tar.bz2"))]),
      ),
    },
    "python-github-1": python("python-github-1.tmpl", (pkginfo) => {
      supplyGithubSources(pkginfo);
      supplyPythonBuild(pkginfo);
      addPydeps(pkginfo);
    }),
    "python-virtual-1": python("python-virtual-1.tmpl", addPydeps),
    "python-namespace-1": python("python-namespace-1.tmpl", (pkginfo) => {
      set(pkginfo, "namespace", expand(pkginfo, "{name}").replace(/^[^-]*-/, ""));
      set(pkginfo, "description", expand(pkginfo, "Namespace declaration for {namespace}"));
    }),
  }),
);

function set(pkginfo: Pkginfo, name: string, value: Value, isSample = false): void {
  pkginfo.set(name, { value, source: isSample ? "sample" : "generator" });
}

function sample(pkginfo: Pkginfo, name: string, value: Value): void {
  set(pkginfo, name, value, true);
}

function fill(pkginfo: Pkginfo, name: string, value: Value, isSample = false): void {
  if (!pkginfo.has(name)) set(pkginfo, name, value, isSample);
}

/** Fills in each `{name}` that is a variable. */
function expand(pkginfo: Pkginfo, pattern: string): string {
  return pattern.replace(/\{(\w+)\}/g, (field, name: string) => textIn(pkginfo, name) ?? field);
}

function listIn(pkginfo: Pkginfo, name: string): Value[] {
  const value = pkginfo.get(name)?.value ?? null;
  return typeof value === "string" ? (value.match(/\S+/g) ?? []).slice() : [...(itemsIn(value) ?? [])];
}

const hasSampleVersion = (pkginfo: Pkginfo) => pkginfo.get("version")?.source === "sample";
const oneOrMore = (value: Value) => (Array.isArray(value) ? value : [value]).map(toText);

function supplyGithub(pkginfo: Pkginfo): void {
  supplyGithubSources(pkginfo);
  fill(pkginfo, "description", SAMPLE_DESCRIPTION, true);
  for (const [extension, bundle] of Object.entries({ golang: "go", rust: "crates" })) {
    if (!listIn(pkginfo, "extensions").includes(extension)) continue;
    const name = expand(pkginfo, `{name}-{version}-funtoo-${bundle}-bundle-sample.tar.gz`);
    const given = pkginfo.get("artifacts")?.value;
    if (Array.isArray(given)) sample(pkginfo, "artifacts", [...given, artifact("https://example.org/bundle", name)]);
    if (extension === "golang") sample(pkginfo, "gosum", SAMPLE_GOSUM);
  }
}

function supplyGithubSources(pkginfo: Pkginfo): void {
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
    name === "<source.tar.gz>"
      ? artifact(
          expand(pkginfo, `${web}/archive/refs/tags/{tag}.tar.gz`),
          expand(pkginfo, "{github_repo}-{version}.tar.gz"),
        )
      : artifact(expand(pkginfo, `${web}/releases/download/{tag}/${name}`));
  if (assets instanceof Map) {
    const group = (key: Value, names: Value) =>
      names === "<source.tar.gz>"
        ? asset(names)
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

function supplySdist(pkginfo: Pkginfo): void {
  fill(pkginfo, "pypi_name", expand(pkginfo, "{name}"));
  const [version, isSample] = [expand(pkginfo, "{version}"), hasSampleVersion(pkginfo)];
  set(pkginfo, "pypi_version", version, isSample);
  if (/\.post\d*$/.test(version)) set(pkginfo, "version", version.replace(".post", "_p"), isSample);
  sample(pkginfo, "artifacts", [
    artifact(expand(pkginfo, "https://files.pythonhosted.org/packages/sample/{pypi_name}-{pypi_version}.tar.gz")),
  ]);
}

function supplyPythonBuild(pkginfo: Pkginfo): void {
  const inherit = listIn(pkginfo, "inherit");
  set(pkginfo, "inherit", inherit.includes("distutils-r1") ? inherit : [...inherit, "distutils-r1"]);
  if ([...inherit, ...listIn(pkginfo, "extensions")].includes("cargo")) sample(pkginfo, "crates", SAMPLE_CRATES);
}

function addPydeps(pkginfo: Pkginfo, major?: "2" | "3"): void {
  for (const [name, line] of expandPydeps(pkginfo.get("pydeps")?.value, major)) {
    set(pkginfo, name, pkginfo.has(name) ? `${textIn(pkginfo, name) ?? ""}\n${line}` : line);
  }
}

function supplyPypiCompat(main: Pkginfo): Pkginfo[] {
  for (const name of ["iuse", "extensions"]) set(main, name, listIn(main, name));
  supplyPythonBuild(main);
  const finish = (pkginfo: Pkginfo, isCompat: boolean) => {
    set(pkginfo, "compat_ebuild", isCompat);
    addPydeps(pkginfo, isCompat ? "2" : "3");
    if (listIn(pkginfo, "extensions").includes("local-only")) {
      set(pkginfo, "artifacts", []);
      if (pkginfo.has("pypi_name")) set(pkginfo, "s_pkg_name", expand(pkginfo, "{pypi_name}"));
    } else {
      supplySdist(pkginfo);
      sample(pkginfo, "s_pkg_name", expand(pkginfo, "{pypi_name}"));
      fill(pkginfo, "desc", SAMPLE_DESCRIPTION, true);
      fill(pkginfo, "homepage", expand(pkginfo, "https://pypi.org/project/{pypi_name}/"), true);
      fill(pkginfo, "license", SAMPLE_LICENSE, true);
    }
    if (textIn(pkginfo, "du_pep517") === "generator") sample(pkginfo, "du_pep517", "setuptools");
    return pkginfo;
  };
  const overrides = main.get("compat")?.value ?? null;
  if (!isTrue(overrides)) return [finish(main, false)];

  const compat = new Map([
    ...main,
    ...pkginfoOf(overrides instanceof Map ? overrides : dict({ version: overrides }), "yaml"),
  ]);
  set(compat, "python_compat", "python2_7");
  compat.delete("du_pep517");
  set(finish(compat, true), "name", expand(main, "{name}-compat"));
  set(main, "iuse", [...listIn(main, "iuse"), "python_targets_python2_7"]);
  set(
    main,
    "python_compat",
    listIn(main, "python_compat")
      .map((word) => (word === "python2+" ? "python3+" : word))
      .join(" "),
  );
  return [finish(main, false), compat];
}

function supplyListing(pkginfo: Pkginfo): void {
  const files = valueAt(pkginfo.get("dir")?.value, "files") ?? expand(pkginfo, "{name}");
  const artifacts = dict({ global: [] });
  for (const [flag, bases] of files instanceof Map ? files : dict({ global: files })) {
    const file = `${oneOrMore(bases).at(-1)}-{version}.${textIn(pkginfo, "dir", "format") ?? "tar.gz"}`;
    artifacts.set(flag, artifact((textIn(pkginfo, "dir", "url") ?? "https://example.org/") + expand(pkginfo, file)));
  }
  sample(pkginfo, "artifacts", artifacts);
}

function supplySourceUri(pkginfo: Pkginfo): void {
  const given = pkginfo.get("src_uri")?.value;
  if (given === undefined) return;
  pkginfo.delete("src_uri");
  const artifactsOf = (urls: Value) =>
    oneOrMore(urls).map((url) => artifact(url.replaceAll("{version}", expand(pkginfo, "{version}"))));
  const byFlag = (groups: Dict): Dict =>
    new Map([...groups.keys()].sort().map((flag) => [flag, artifactsOf(groups.get(flag) ?? [])]));
  set(pkginfo, "artifacts", given instanceof Map ? byFlag(given) : artifactsOf(given), hasSampleVersion(pkginfo));
}

function supplyGnu(pkginfo: Pkginfo): void {
  supplySourceUri(pkginfo);
  const folder = (textIn(pkginfo, "base_url") ?? "https://ftp.gnu.org/gnu/{name}/").replace(/\/?$/, "/");
  const href = expand(pkginfo, `${folder}{name}-{version}.tar.${textIn(pkginfo, "compression") ?? "gz"}`);
  const others = pkginfo.get("artifacts")?.value;
  sample(pkginfo, "href", href);
  set(pkginfo, "keywords", "*");
  sample(pkginfo, "artifacts", new Map([...(others instanceof Map ? others : []), ["global", artifact(href)]]));
}
