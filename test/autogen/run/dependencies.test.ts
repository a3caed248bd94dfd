import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { autogenRepository, TEMPLATE, valueInAutogen } from "../../support/autogens";
import { GO_PROJECT, GO_PROXY } from "../../support/go-modules";
import type { Route } from "../../support/loopback";
import { filesUnder } from "../../support/python-index";
import { gitHubProject, pypiProject, shaOf, tarball } from "../../support/upstreams";

const YAML = "app-misc/tool/autogen.yaml";
const EBUILD = "app-misc/tool/tool-1.0.ebuild";
const hashOf = (name: string, content: string | Uint8Array) => createHash(name).update(content).digest("hex");
const rule = (generator: string, keys: string) => `r:\n  generator: ${generator}\n  packages:\n    - tool: {${keys}}\n`;

/** Runs github-1 on a project with these files, and gives the path of the bundle too. */
async function bundled(extension: string, files: Record<string, string>, routes: Record<string, Route>) {
  const repository = await autogenRepository(
    {
      [YAML]: rule("github-1", `github: {user: acme, query: tags}, extensions: [${extension}]`),
      [TEMPLATE]: "{{ artifacts[1].final_name }}\n{{ gosum }}",
    },
    {
      ...gitHubProject("acme/tool", ["v1.0"]),
      [`/github.com/acme/tool/tarball/${shaOf("v1.0")}`]: await tarball(filesUnder("acme-tool-0", files)),
      ...routes,
    },
  );
  const result = await repository.run();
  return { ...repository, ...result, bundle: /Copy (.*) to DISTDIR/.exec(result.warnings.join("\n"))?.[1] ?? "" };
}

const filesIn = (path: string) => execFileSync("tar", ["-tf", path], { encoding: "utf8" }).match(/^.*[^/\n]$/gm);

describe("crates", async () => {
  const COMMIT = "c".repeat(40);
  const CRATE = await tarball({ "glaze-0.3.1/Cargo.toml": "" });
  const CRATE_PATH = "/crates.io/api/v1/crates/glaze/0.3.1/download";
  const locked = (name: string, more = "") => `[[package]]\nname = "${name}"\nversion = "0.3.1"\n${more}\n`;
  const LOCK =
    locked("tool") +
    locked(
      "glaze",
      `source = "registry+https://github.com/rust-lang/crates.io-index"\nchecksum = "${hashOf("sha256", CRATE)}"`,
    );
  const ROUTES = {
    [CRATE_PATH]: CRATE,
    [`/github.com/acme/kiln/archive/${COMMIT}.tar.gz`]: await tarball({
      [`kiln-${COMMIT}/parts/fire/Cargo.toml`]: '[package]\nname = "fire"\nversion = "0.3.1"\n',
      [`kiln-${COMMIT}/README`]: "",
    }),
  };

  test("are bundled as Funtoo's cargo.eclass expects, and only once", async () => {
    const lock = LOCK + locked("fire", `source = "git+https://github.com/acme/kiln?branch=main#${COMMIT}"`);
    const { files, bundle, run } = await bundled("rust", { "Cargo.lock": lock }, ROUTES);
    const name = `tool-1.0-funtoo-crates-bundle-${hashOf("sha512", `glaze-0.3.1\nfire-0.3.1-${COMMIT}\n`)}.tar.gz`;
    expect(files[EBUILD]).toBe(`${name}\n`);
    expect(files["app-misc/tool/Manifest"]).toContain(`DIST ${name} `);
    const top = `https%3A%2F%2Fgithub.com%2Facme%2Fkiln-${COMMIT}`;
    const members = ["glaze-0.3.1.crate", `${top}.tar.xz`].map((each) => `./funtoo-crates-bundle-tool/${each}`);
    expect(filesIn(bundle)).toEqual(members);
    const input = execFileSync("tar", ["-xOf", bundle, members[1]!]);
    const wanted = ["funtoo_config.toml", "parts/fire/Cargo.toml"].map((path) => `./${top}/${path}`);
    expect(execFileSync("tar", ["-xJOf-", ...wanted], { input, encoding: "utf8" })).toContain(
      `[patch.'https://github.com/acme/kiln']\nfire = { path = "%CRATES_DIR%/${top}/parts/fire" }\n[package]`,
    );
    expect((await run()).files).toEqual(files);
  });

  test("are listed for a Python package", async () => {
    const { run } = await autogenRepository(
      { [YAML]: rule("pypi-compat-1", "inherit: [cargo], cargo_path: src/rust/") },
      { ...ROUTES, ...(await pypiProject("tool", { "1.0": null }, { "setup.py": "", "src/rust/Cargo.lock": LOCK })) },
    );
    const { files } = await run();
    expect(files[EBUILD]).toContain('CRATES="\nglaze-0.3.1\n"\ninherit cargo distutils-r1');
    expect(files[EBUILD]).toContain(`https:/${CRATE_PATH} -> glaze-0.3.1.crate`);
    expect(files["app-misc/tool/Manifest"]).toContain(`SHA512 ${hashOf("sha512", CRATE)}`);
  });

  test.each([
    ["does not match its checksum", { "Cargo.lock": LOCK }, { [CRATE_PATH]: "another file" }],
    ["has no */Cargo.lock", { "sub/Cargo.lock": LOCK }, {}],
    ["cannot be a crate", { "Cargo.lock": locked("$(id)") }, {}],
    [
      "ash@0.3.1 comes from sparse+https://a.org/",
      { "Cargo.lock": locked("ash", 'source = "sparse+https://a.org/"') },
      {},
    ],
  ])("fail the run with %j", async (message, files, routes) => {
    expect((await bundled("rust", files, routes)).failures).toEqual([expect.stringContaining(message)]);
  });
});

describe("Go modules", () => {
  const ROUTES = Object.fromEntries(Object.entries(GO_PROXY).map(([path, body]) => [decodeURI(path), body]));

  test("are bundled as Funtoo's go-module.eclass expects", async () => {
    const { files, bundle, warnings } = await bundled("golang", GO_PROJECT, ROUTES);
    const gosum = '\t"example.org/!clay v1.2.0"\n\t"example.org/!clay v1.2.0/go.mod"\n';
    expect(files[EBUILD]).toBe(`tool-1.0-funtoo-go-bundle-${hashOf("sha512", gosum)}.tar.gz\n${gosum}`);
    expect(filesIn(bundle)).toEqual(
      ["mod", "zip"].map((ending) => `./funtoo-go-bundle-tool/example.org%2F!clay%2F@v%2Fv1.2.0.${ending}`),
    );
    expect(warnings.join()).not.toContain("go.sum");
  });

  test("are held against go.sum in every run", async () => {
    const routes = { ...ROUTES, "/proxy.golang.org/example.org/!clay/@v/v1.2.0.mod": "module other\n" };
    const { warnings, run } = await bundled("golang", GO_PROJECT, routes);
    for (const each of [warnings, (await run()).warnings]) expect(each.join()).toContain("v1.2.0.mod does not match");
  });

  test.each([
    [{ "go.mod": "module tool\n" }, []],
    [{ "go.mod": GO_PROJECT["go.mod"] }, [expect.stringContaining("has no */go.sum")]],
    [{ "go.sum": "\na.org/$(id) v1.0.0 h1:x\n" }, [expect.stringContaining("Line 2 of go.sum is not")]],
  ])("of %j", async (files, failures) => expect((await bundled("golang", files, {})).failures).toEqual(failures));
});

test("Meson's options are read as meson introspect lists them", async () => {
  const options = [
    "option('tls', type: 'feature') # option('no')",
    "option('docs', type : 'boolean', value : false, description : 'The ' +\n 'user\\'s manual')",
    "option('jobs', type: 'integer', value: 3)",
    "option('sides', type: 'array', choices: ['a', 'b',])",
    "option('mode', type: 'combo', choices: ['x', 'false'])",
  ];
  const routes = { "/a.org/a.tgz": await tarball({ "a/meson.build": "", "a/meson_options.txt": options.join("\n") }) };
  const found = 'found = await hub.pkgtools.meson.get_build_options_from_artifact(hub.Artifact("https://a.org/a.tgz"))';
  const shown = '";".join(f"{o.name} {o.type.name} {o.value!r} {o.choices} {o.description}" for o in found)';
  expect((await valueInAutogen(shown, routes, [found]))?.split(";")).toEqual([
    "docs BOOLEAN False None The user's manual",
    "jobs INTEGER 3 None jobs",
    "mode COMBO 'x' ['x', 'false'] mode",
    "sides ARRAY ['a', 'b'] ['a', 'b'] sides",
    "tls COMBO 'auto' ['enabled', 'disabled', 'auto'] tls",
  ]);
});

test.each([
  ['(await capture_bg("echo a; echo b >&2"))[1].split()', "['a', 'b']"],
  [
    '[await run_bg("exit 3"), await run_shell(["test", "-d", "etc"], chdir="/"), await run_shell("false", False)]',
    "[3, True, False]",
  ],
  ['await run_shell("echo why; exit 2")', "`echo why; exit 2` ended with status 2. why"],
])("metatools.cmd: %s", async (expression, expected) => {
  expect(await valueInAutogen(expression, {}, ["from metatools.cmd import capture_bg, run_bg, run_shell"])).toBe(
    expected,
  );
});
