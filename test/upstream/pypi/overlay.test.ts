import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { config, generate, setUp } from "./support";

const FOLDER = "dev-python/widget";

describe("overrides", () => {
  it("flags win over .ebuildkit.jsonc, which wins over the index", async () => {
    const entry = { name: "Widget", category: "app-misc", license: "ISC", description: "From the file" };
    const request = {
      pn: "gizmo",
      pv: "7-r1",
      description: "From $FLAG",
      homepage: "https://example.org/",
      maintainer: { email: "team@example.org", name: "A <&> B" },
    };
    const result = await generate({}, request, config({ keywords: ["~x86"], packages: [entry] }));
    const { metadata } = result.evaluate();
    expect(result.ebuilds).toEqual(["app-misc/gizmo-7-r1"]);
    expect(
      [metadata.LICENSE, metadata.DESCRIPTION, metadata.KEYWORDS, metadata.HOMEPAGE, metadata.SRC_URI].map(
        ({ text }) => text,
      ),
    ).toEqual([
      "ISC",
      "From $FLAG",
      "~x86",
      "https://example.org/",
      "https://files.example.org/widget/widget-1.0.tar.gz",
    ]);
    expect(result.written["app-misc/gizmo/metadata.xml"]).toContain("<name>A &lt;&amp;&gt; B</name>");
  });

  it.each([
    { category: "../x" },
    { pn: "a/b" },
    { pv: "v1" },
    { keywords: ['"'] },
    { license: "$(x)" },
    { srcUri: "/etc/passwd" },
    { gitUrl: "-x" },
  ])("refuses %j", (request) => expect(generate({}, request)).rejects.toThrow(/^".*" is not /));

  it("names the line of a fault in .ebuildkit.jsonc", () =>
    expect(generate({}, {}, config({ packages: 3 }))).rejects.toThrow("/o/.ebuildkit.jsonc:1:"));

  it("adds a live ebuild", async () => {
    const { written } = await generate(
      { fields: { "Home-page": "https://gitlab.com/a/b/widget/-/tree/main" } },
      { live: true },
    );
    expect(written[`${FOLDER}/widget-9999.ebuild`]).toMatch(
      /inherit distutils-r1 git-r3[^]*EGIT_REPO_URI="https:\/\/gitlab.com\/a\/b\/widget.git"\n\nLICENSE="MIT"\nSLOT="0"\n$/,
    );
    await expect(generate({}, { live: true })).rejects.toThrow("names no git repository");
  });
});

describe("existing files", () => {
  it("are merged with", async () => {
    const xml = "<pkgmetadata>\n  <!-- mine -->\n  <longdescription>Long</longdescription>\n</pkgmetadata>\n";
    const result = await generate(
      {},
      {},
      {
        [`/o/${FOLDER}/metadata.xml`]: xml.replaceAll("\n", "\r\n"),
        [`/o/${FOLDER}/Manifest`]: "DIST z.zip 1 SHA512 ab\n",
      },
    );
    expect(result.written[`${FOLDER}/metadata.xml`]).toBe(
      xml.replace("</pkgm", '  <upstream>\n    <remote-id type="pypi">widget</remote-id>\n  </upstream>\n</pkgm'),
    );
    expect(result.written[`${FOLDER}/Manifest`]).toMatch(/^DIST widget-1.0.tar.gz .*\nDIST z.zip 1 SHA512 ab\n$/);
    expect(result.conflicts).toEqual([]);
  });

  it("are conflicts when something would be lost", async () => {
    const files = {
      [`/o/${FOLDER}/widget-1.0.ebuild`]: "mine",
      [`/o/${FOLDER}/Manifest`]: "DIST widget-1.0.tar.gz 1 SHA512 ab\n",
    };
    expect((await generate({}, {}, files)).conflicts).toEqual([
      `${FOLDER}/widget-1.0.ebuild exists`,
      `${FOLDER}/Manifest has another digest for widget-1.0.tar.gz`,
    ]);
  });

  it.each(["metadata.xml", "Manifest"])("stop the work when %s is broken", (name) =>
    expect(generate({}, {}, { [`/o/${FOLDER}/${name}`]: "<oops" })).rejects.toThrow(
      new RegExp(`^${FOLDER}: .*${name}`),
    ),
  );

  it("are listed in a Manifest that is not thin, with the repository's hashes", async () => {
    const { written } = await generate(
      {},
      {},
      { "/o/metadata/layout.conf": "masters = gentoo\nmanifest-hashes = SHA256\n" },
    );
    expect(written[`${FOLDER}/Manifest`]!.replace(/ \d+ SHA256 \w+/g, "")).toBe(
      "DIST widget-1.0.tar.gz\nEBUILD widget-1.0.ebuild\nMISC metadata.xml\n",
    );
  });
});

describe("sync", () => {
  const releases = [{}, { version: "2" }, { name: "a", version: "1" }, { name: "a", version: "2" }, { name: "b" }];
  const files = {
    ...config({ packages: ["widget", { name: "a", version: "<2" }, "b", "gone"] }),
    "/o/dev-python/b/b-1.0-r1.ebuild": "mine",
  };

  it("adds the versions that are missing, and goes on after an unknown project", async () => {
    const index = await setUp(releases, files);
    expect(await index.sync()).toMatchObject({
      ebuilds: ["widget-2", "a-1"],
      failures: [expect.stringContaining("no project named gone")],
    });
    expect(index.server.requests.map(({ path }) => path)).not.toContain("/files/b-1.0.tar.gz");
    expect((await index.sync(true)).ebuilds).toContain("b-1.0");
  });

  it("says how to start", async () => expect((await setUp({})).sync()).rejects.toThrow("has nothing to sync"));

  it("gets its list from tracked projects, with the file's comments kept", async () => {
    const tracked = async (request: object, text?: string) =>
      (await generate({}, { track: true, ...request }, text ? { "/o/.ebuildkit.jsonc": text } : {})).written[
        ".ebuildkit.jsonc"
      ];
    expect(JSON.parse((await tracked({ version: "1.0" }))!)).toEqual({ pypi: { packages: ["widget"] } });
    expect((await tracked({ pn: "w" }, '// mine\n{"pypi": {"packages": ["a"]}}'))!.replace(/\s/g, "")).toBe(
      '//mine{"pypi":{"packages":["a",{"name":"widget","pn":"w"}]}}',
    );
    expect(await tracked({}, '{"pypi": {"packages": ["Widget"]}}')).toBeUndefined();
  });
});

describe("Funtoo", () => {
  const release = {
    fields: { "Requires-Python": ">=3.8", Summary: 'The "best": $5 widgets' },
    requires: ["a>=1.10", 'b; python_version < "3.9"', "c==2"],
  };
  const inKit = async (request: object, files = {}) =>
    (
      await setUp(release, { "/o/metadata/layout.conf": "masters = core-kit\nthin-manifests = true\n", ...files }, [])
    ).generate(request);

  it("has its own dialect", async () => {
    const { ebuild, field } = await inKit({});
    expect(ebuild).toMatch(/^# Distributed .*\n\nEAPI=7\n[^]*\ninherit distutils-r1\n/);
    expect(["PYTHON_COMPAT", "KEYWORDS", "SRC_URI", "RDEPEND"].map((name) => field(name))).toEqual([
      "( python3_8+ )",
      "*",
      "https://files.pythonhosted.org/packages/source/w/widget/${P}.tar.gz",
      ">=a-1.10[U] ~c-2[U] $(python_gen_cond_dep ' b[U] ' python3_8)",
    ]);
  });

  it("can have an autogen.yaml entry instead", async () => {
    const { written } = await inKit({ autogen: true, version: "1.0" });
    expect(Object.keys(written)).toEqual([`${FOLDER}/autogen.yaml`]);
    expect(parse(Object.values(written)[0]!, { version: "1.1" }).widget_rule).toMatchObject({
      generator: "pypi-compat-1",
      packages: [
        {
          widget: {
            version: "1.0",
            desc: 'The \\"best\\": \\$5 widgets',
            pydeps: { "py:all": ["a >= 1.10"], "py:3.8": ["b"] },
            rdepend: "~dev-python/c-2[${PYTHON_USEDEP}]",
          },
        },
      ],
    });
  });

  it("adds to the category's file, once", async () => {
    const withFile = (text: string) => inKit({ autogen: true }, { "/o/dev-python/autogen.yaml": text });
    expect((await withFile("# mine\nold:\n  packages: [a]")).written["dev-python/autogen.yaml"]).toMatch(
      /^# mine\nold:\n.*\n\nwidget_rule:/,
    );
    await expect(withFile("old:\n  packages: [widget]")).rejects.toThrow("has an entry for widget already");
    await expect(withFile("{old: {}}")).rejects.toThrow("not a plain YAML map");
    await expect(generate({}, { autogen: true })).rejects.toThrow("Autogens are Funtoo's");
  });
});
