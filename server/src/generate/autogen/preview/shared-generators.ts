import { dict, isTrue, itemsIn, toText, type Dict, type Value } from "../jinja/values";
import { expandPydeps } from "../pydeps";
import { artifact, valueAt } from "../values";
import { supplyOf, textIn, type Supply } from "./model";
import { SAMPLE_CRATES, SAMPLE_DESCRIPTION, SAMPLE_GOSUM, SAMPLE_LICENSE, SAMPLE_SHA } from "./samples";

/** What one of kit-fixups' shared generators passes to its template, with samples for what it would fetch. */
export interface SharedGenerator {
  /** Its `GLOBAL_DEFAULTS`. */
  readonly defaults?: Dict;
  /** A template in the `templates` folder beside the generator. */
  readonly ownTemplate?: { readonly name: string; readonly isForced: boolean };
  /** `supply` holds the pkginfo and a version, and is changed. One for each ebuild comes back. */
  supply(supply: Supply): Supply[];
}

const PYTHON_DEFAULTS = dict({ python_compat: "python3+", refresh_interval: null });

const single = (change: (supply: Supply) => void) => (supply: Supply) => {
  change(supply);
  return [supply];
};
const python = (name: string, change: (supply: Supply) => void): SharedGenerator => ({
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name, isForced: true },
  supply: single(change),
});
const PYPI_COMPAT: SharedGenerator = {
  defaults: PYTHON_DEFAULTS,
  ownTemplate: { name: "pypi-compat-1.tmpl", isForced: false },
  supply: supplyPypiCompat,
};

export const SHARED_GENERATORS: ReadonlyMap<string, SharedGenerator> = new Map(
  Object.entries({
    "github-1": { supply: single(supplyGithub) },
    "pypi-compat-1": PYPI_COMPAT,
    "pypi-simple-1": PYPI_COMPAT,
    "pypi-1": { defaults: PYTHON_DEFAULTS, supply: single(supplySdist) },
    "dirlisting-1": { supply: single(supplyListing) },
    simple: { supply: single(supplySourceUri) },
    "gnu-1": { supply: single(supplyGnu) },
    "gitlab-v4-1": {
      supply: single((supply) =>
        sample(supply, "artifacts", [artifact(expand(supply, "https://example.org/{name}-{version}.tar.bz2"))]),
      ),
    },
    "python-github-1": python("python-github-1.tmpl", (supply) => {
      supplyGithubSources(supply);
      supplyPythonBuild(supply);
      addPydeps(supply);
    }),
    "python-virtual-1": python("python-virtual-1.tmpl", addPydeps),
    "python-namespace-1": python("python-namespace-1.tmpl", (supply) => {
      set(supply, "namespace", expand(supply, "{name}").replace(/^[^-]*-/, ""));
      set(supply, "description", expand(supply, "Namespace declaration for {namespace}"));
    }),
  }),
);

function set(supply: Supply, name: string, value: Value, isSample = false): void {
  supply.set(name, { value, source: isSample ? "sample" : "generator" });
}

function sample(supply: Supply, name: string, value: Value): void {
  set(supply, name, value, true);
}

function fill(supply: Supply, name: string, value: Value, isSample = false): void {
  if (!supply.has(name)) set(supply, name, value, isSample);
}

/** Fills in each `{name}` that is a variable. */
function expand(supply: Supply, pattern: string): string {
  return pattern.replace(/\{(\w+)\}/g, (field, name: string) => textIn(supply, name) ?? field);
}

function listIn(supply: Supply, name: string): Value[] {
  const value = supply.get(name)?.value ?? null;
  return typeof value === "string" ? (value.match(/\S+/g) ?? []).slice() : [...(itemsIn(value) ?? [])];
}

const hasSampleVersion = (supply: Supply) => supply.get("version")?.source === "sample";
const oneOrMore = (value: Value) => (Array.isArray(value) ? value : [value]).map(toText);

function supplyGithub(supply: Supply): void {
  supplyGithubSources(supply);
  fill(supply, "description", SAMPLE_DESCRIPTION, true);
  for (const [extension, bundle] of Object.entries({ golang: "go", rust: "crates" })) {
    if (!listIn(supply, "extensions").includes(extension)) continue;
    const name = expand(supply, `{name}-{version}-funtoo-${bundle}-bundle-sample.tar.gz`);
    const given = supply.get("artifacts")?.value;
    if (Array.isArray(given)) sample(supply, "artifacts", [...given, artifact("https://example.org/bundle", name)]);
    if (extension === "golang") sample(supply, "gosum", SAMPLE_GOSUM);
  }
}

function supplyGithubSources(supply: Supply): void {
  for (const key of ["user", "repo"])
    fill(supply, `github_${key}`, textIn(supply, "github", key) ?? expand(supply, "{name}"));
  const web = expand(supply, "https://github.com/{github_user}/{github_repo}");
  const query = textIn(supply, "github", "query");
  if (query === "snapshot") {
    const commit = textIn(supply, "github", "snapshot") ?? SAMPLE_SHA;
    const name = expand(supply, `{name}-{version}-${commit.slice(0, 7)}.zip`);
    return set(supply, "artifacts", [artifact(`${web}/archive/${commit}.zip`, name)], hasSampleVersion(supply));
  }
  fill(supply, "homepage", web);
  sample(supply, "tag", expand(supply, "v{version}"));
  const option = (key: string) => valueAt(supply.get("github")?.value, key) ?? supply.get(key)?.value;
  const assets = query === "releases" ? (option("assets") ?? option("tarball")) : undefined;
  const asset = (name: string) =>
    name === "<source.tar.gz>"
      ? artifact(
          expand(supply, `${web}/archive/refs/tags/{tag}.tar.gz`),
          expand(supply, "{github_repo}-{version}.tar.gz"),
        )
      : artifact(expand(supply, `${web}/releases/download/{tag}/${name}`));
  if (assets instanceof Map) {
    const group = (key: Value, names: Value) =>
      names === "<source.tar.gz>"
        ? asset(names)
        : oneOrMore(names).map((name) => asset(name.replaceAll("{key}", toText(key))));
    sample(supply, "artifacts", new Map([...assets].map(([key, names]) => [key, group(key, names)])));
  } else if (assets) {
    sample(supply, "artifacts", oneOrMore(assets).map(asset));
  } else {
    sample(supply, "sha", SAMPLE_SHA);
    const name = expand(supply, `{github_repo}-{version}-${SAMPLE_SHA.slice(0, 7)}.tar.gz`);
    sample(supply, "artifacts", [artifact(`${web}/tarball/${SAMPLE_SHA}`, name)]);
  }
}

function supplySdist(supply: Supply): void {
  fill(supply, "pypi_name", expand(supply, "{name}"));
  const [version, isSample] = [expand(supply, "{version}"), hasSampleVersion(supply)];
  set(supply, "pypi_version", version, isSample);
  if (/\.post\d*$/.test(version)) set(supply, "version", version.replace(".post", "_p"), isSample);
  sample(supply, "artifacts", [
    artifact(expand(supply, "https://files.pythonhosted.org/packages/sample/{pypi_name}-{pypi_version}.tar.gz")),
  ]);
}

function supplyPythonBuild(supply: Supply): void {
  const inherit = listIn(supply, "inherit");
  set(supply, "inherit", inherit.includes("distutils-r1") ? inherit : [...inherit, "distutils-r1"]);
  if ([...inherit, ...listIn(supply, "extensions")].includes("cargo")) sample(supply, "crates", SAMPLE_CRATES);
}

function addPydeps(supply: Supply, major?: "2" | "3"): void {
  for (const [name, line] of expandPydeps(supply.get("pydeps")?.value, major)) {
    set(supply, name, supply.has(name) ? `${textIn(supply, name) ?? ""}\n${line}` : line);
  }
}

function supplyPypiCompat(main: Supply): Supply[] {
  for (const name of ["iuse", "extensions"]) set(main, name, listIn(main, name));
  supplyPythonBuild(main);
  const finish = (supply: Supply, isCompat: boolean) => {
    set(supply, "compat_ebuild", isCompat);
    addPydeps(supply, isCompat ? "2" : "3");
    if (listIn(supply, "extensions").includes("local-only")) {
      set(supply, "artifacts", []);
      if (supply.has("pypi_name")) set(supply, "s_pkg_name", expand(supply, "{pypi_name}"));
    } else {
      supplySdist(supply);
      sample(supply, "s_pkg_name", expand(supply, "{pypi_name}"));
      fill(supply, "desc", SAMPLE_DESCRIPTION, true);
      fill(supply, "homepage", expand(supply, "https://pypi.org/project/{pypi_name}/"), true);
      fill(supply, "license", SAMPLE_LICENSE, true);
    }
    if (textIn(supply, "du_pep517") === "generator") sample(supply, "du_pep517", "setuptools");
    return supply;
  };
  const overrides = main.get("compat")?.value ?? null;
  if (!isTrue(overrides)) return [finish(main, false)];

  const compat = new Map([
    ...main,
    ...supplyOf(overrides instanceof Map ? overrides : dict({ version: overrides }), "yaml"),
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

function supplyListing(supply: Supply): void {
  const files = valueAt(supply.get("dir")?.value, "files") ?? expand(supply, "{name}");
  const artifacts = dict({ global: [] });
  for (const [flag, bases] of files instanceof Map ? files : dict({ global: files })) {
    const file = `${oneOrMore(bases).at(-1)}-{version}.${textIn(supply, "dir", "format") ?? "tar.gz"}`;
    artifacts.set(flag, artifact((textIn(supply, "dir", "url") ?? "https://example.org/") + expand(supply, file)));
  }
  sample(supply, "artifacts", artifacts);
}

function supplySourceUri(supply: Supply): void {
  const given = supply.get("src_uri")?.value;
  if (given === undefined) return;
  supply.delete("src_uri");
  const artifactsOf = (urls: Value) =>
    oneOrMore(urls).map((url) => artifact(url.replaceAll("{version}", expand(supply, "{version}"))));
  const byFlag = (groups: Dict): Dict =>
    new Map([...groups.keys()].sort().map((flag) => [flag, artifactsOf(groups.get(flag) ?? [])]));
  set(supply, "artifacts", given instanceof Map ? byFlag(given) : artifactsOf(given), hasSampleVersion(supply));
}

function supplyGnu(supply: Supply): void {
  supplySourceUri(supply);
  const folder = (textIn(supply, "base_url") ?? "https://ftp.gnu.org/gnu/{name}/").replace(/\/?$/, "/");
  const href = expand(supply, `${folder}{name}-{version}.tar.${textIn(supply, "compression") ?? "gz"}`);
  const others = supply.get("artifacts")?.value;
  sample(supply, "href", href);
  set(supply, "keywords", "*");
  sample(supply, "artifacts", new Map([...(others instanceof Map ? others : []), ["global", artifact(href)]]));
}
