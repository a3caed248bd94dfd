import { describe, expect, it } from "vitest";
import { gentooPerlVersion } from "../../../server/src/upstream/cpan/perl-version";
import { gitTags, listing } from "../../support/upstreams";
import { fetching, FORGE, offeredFor, overlayOf, remoteId, tags } from "./support";

const from = (urls: string) => ({ "1.0": `SRC_URI="${urls}"` });

describe("a git repository", () => {
  it.for([
    ["github.com/o/w", "https://github.com/o/w/archive/refs/tags/v${PV}.tar.gz -> ${P}.tar.gz"],
    ["github.com/o/w", "https://github.com/o/w/archive/v${PV}/${P}.tar.gz"],
    ["github.com/o/w", "amd64? ( https://github.com/o/w/releases/download/v${PV}/w.deb )"],
    ["github.com/o/w", "https://codeload.github.com/o/w/tar.gz/v${PV}"],
    ["github.com/o/w", "mirror+https://github.com/o/w/archive/v${PV}.zip"],
    [
      "github.com/o/w",
      "https://github.com/me/w/releases/download/${P}/${P}-deps.tar.xz https://github.com/o/w/archive/v${PV}.zip",
    ],
    ["lab.example/g/sub/w", "https://lab.example/g/sub/w/-/archive/v${PV}/w-v${PV}.tar.bz2"],
    ["git.sr.ht/~o/w", "https://git.sr.ht/~o/w/archive/v${PV}.tar.gz"],
    ["bitbucket.org/o/w", "https://bitbucket.org/o/w/get/v${PV}.tar.gz"],
    ["pagure.io/w", "https://pagure.io/w/archive/v${PV}/w-v${PV}.tar.gz"],
    ["cgit.example/w.git", "https://cgit.example/w.git/snapshot/w-${PV}.tar.gz"],
    ["gitiles.example/w", "https://gitiles.example/w/+archive/v${PV}.tar.gz"],
  ])("is %s for %s", async ([repository, urls]) => {
    expect(await offeredFor(from(urls!), gitTags(repository!, ["v1.0", "v1.1"]))).toBe("1.1");
  });

  const elsewhere = 'SRC_URI="https://files.example/get?id=7"';
  it.for<[string, Record<string, string>]>([
    ["EGIT_COMMIT", { "1.0": "EGIT_REPO_URI=git://github.com/o/w.git EGIT_COMMIT=v${PV}" }],
    [
      "the live branch",
      { "1.0": `if [[ $PV == 9999 ]]; then EGIT_REPO_URI=https://github.com/o/w; else ${elsewhere}; fi` },
    ],
    ["a live ebuild", { "1.0": elsewhere, "9999": "EGIT_REPO_URI=https://github.com/o/w" }],
    ["a remote-id", { "1.0": elsewhere, ...remoteId("github", "o/w") }],
    ["HOMEPAGE", { "1.0": `${elsewhere} HOMEPAGE=https://github.com/o/w/wiki` }],
    [
      "a remote-id, if the folder lists nothing",
      { ...from("https://files.example/${P}.zip"), ...remoteId("github", "o/w") },
    ],
  ])("is found by %s", async ([, files]) => {
    expect(await offeredFor(files, gitTags("github.com/o/w", ["v1.0", "v1.1"]))).toBe("1.1");
  });

  it("is not replaced by that of a remote-id, from which it may be forked", async () => {
    const files = { "1.0": fetching("v${PV}"), ...remoteId("github", "o/w") };
    const pages = gitTags("github.com/o/w", ["v1.0", "v1.1"]);
    expect(await offeredFor(files, pages)).toBe(`There is no public git repository at ${FORGE}.`);
    expect(await offeredFor(files, { ...pages, ...tags("v1.0") })).toBe("");
  });

  it.for(["https://files.example/get?id=7", "https://hg.sr.ht/~o/w/archive/${PV}.tar.gz"])("is not %s", async (url) => {
    expect(await offeredFor(from(url), {})).toBe("Its upstream is not known.");
  });
});

describe("PyPI", () => {
  const project = (...versions: string[]) => ({
    "/pypi.org/simple/widget/": {
      files: versions.map((version) => {
        const filename = `widget-${version.replace("!", "")}.tar.gz`;
        return { filename, url: filename, hashes: {}, yanked: version.endsWith("!") };
      }),
    },
  });

  it("leaves out pre-releases and yanked releases", async () => {
    const files = from("https://files.pythonhosted.org/packages/source/w/widget/${P}.tar.gz");
    expect(await offeredFor(files, project("1.0", "1.1.post1", "1.2!", "2.0rc1"))).toBe("1.1_p1");
  });

  it("gives way to the repository that SRC_URI fetches from", async () => {
    const files = { "1.0": fetching("v${PV}"), ...remoteId("pypi", "widget") };
    expect(await offeredFor(files, { ...project("1.0", "1.1"), ...tags("v1.0 v1.2") })).toBe("1.2");
  });

  it.for([
    ["1.0", "0.9 1.0.0 1.1", "1.1"],
    ["1.0", "0.1 4.0 5.0", "5.0?"],
    ["1.0_p20240131", "1.0 1.1", "1.1"],
    ["0_pre20240131", "2.0", "2.0?"],
  ])("that %s only mentions, with %s, offers %j", async ([pv, versions, newest]) => {
    expect(await offeredFor({ [pv!]: "", ...remoteId("pypi", "widget") }, project(...versions!.split(" ")))).toBe(
      newest,
    );
  });
});

describe("crates.io", () => {
  const lines = [{ vers: "1.0.0" }, { vers: "1.2.0+zlib.1" }, { vers: "1.3.0", yanked: true }, { vers: "2.0.0-rc.1" }];
  const index = lines.map((line) => `${JSON.stringify(line)}\n`).join("");

  it.for([
    ["w", "1/w"],
    ["wi", "2/wi"],
    ["wid", "3/w/wid"],
    ["Widget", "wi/dg/widget"],
  ])("has %s at %s", async ([name, path]) => {
    const files = { "1.0.0": `SRC_URI="https://crates.io/api/v1/crates/${name}/\${PV}/download"` };
    expect(await offeredFor(files, { [`/index.crates.io/${path}`]: index })).toBe("1.2.0");
  });

  it("tells the package's own crate from its dependencies", async () => {
    const crate = (name: string) => `https://static.crates.io/crates/${name}/${name}-1.0.0.crate`;
    const pages = { "/index.crates.io/wi/dg/widget": index, ...tags("v1.0.0 v1.1.0") };
    expect(await offeredFor({ "1.0.0": `SRC_URI="${crate("cog")} ${crate("widget")}"` }, pages)).toBe("1.2.0");
    expect(await offeredFor({ "1.0.0": `${fetching("v${PV}")}; SRC_URI="${crate("cog")} $SRC_URI"` }, pages)).toBe(
      "1.1.0",
    );
  });
});

describe("CPAN", () => {
  it.for([
    ["1.9", "1.900.0"],
    ["1.10", "1.100.0"],
    ["0.001004", "0.1.4"],
    ["v1.2.3", "1.2.3"],
    ["20240131", "20240131.0.0"],
    ["1.02_01", "1.20.100_rc"],
  ])("has %s for %s", ([version, pv]) => expect(gentooPerlVersion(version!)).toBe(pv));

  it.for([
    [{ archive: "Wid-Get-1.20.tar.gz", version: 1.2, maturity: "released" }, "1.200.0"],
    [{ archive: "Wid-Get-1.20-TRIAL.tar.gz", version: "1.20", maturity: "developer" }, ""],
  ] as const)("answers %j", async ([release, newest]) => {
    const files = { "1.190.0": 'SRC_URI="mirror://cpan/authors/id/A/AB/ABC/Wid-Get-1.19.tar.gz"' };
    expect(await offeredFor(files, { "/fastapi.metacpan.org/v1/release/Wid-Get": release })).toBe(newest);
  });
});

const GEM = from("https://rubygems.org/gems/${P}.gem");
const GEM_PAGE = "/rubygems.org/api/v1/versions/widget.json";

it("RubyGems leaves out pre-releases and binaries", async () => {
  const versions = [
    { number: "2.0.pre1", platform: "ruby", prerelease: true },
    { number: "1.2", platform: "java", prerelease: false },
    { number: "1.1", platform: "ruby", prerelease: false },
  ];
  expect(await offeredFor(GEM, { [GEM_PAGE]: versions })).toBe("1.1");
});

it.for([
  [404, "RubyGems has no gem named widget."],
  ["<html>", `The answer from https:/${GEM_PAGE} is not JSON.`],
  [{}, `The answer from https:/${GEM_PAGE} is not a list of versions.`],
] as const)("a registry that answers %j is reported", async ([page, reason]) => {
  expect(await offeredFor(GEM, { [GEM_PAGE]: page })).toBe(reason);
});

it("Hackage leaves out deprecated versions", async () => {
  const page = { "normal-version": ["1.1.0.2", "1.0"], "deprecated-version": ["1.2"] };
  const files = from("https://hackage.haskell.org/package/${P}/${P}.tar.gz");
  expect(await offeredFor(files, { "/hackage.haskell.org/package/widget/preferred": page })).toBe("1.1.0.2");
});

describe("a directory listing", () => {
  it("offers only the package's own files", async () => {
    const names = ["widget-1.0.tar.gz", "widget-1.1.tar.gz", "widget-1.1.tar.gz.sig", "widget-doc-3.0.tar.gz", "?C=M"];
    const overlay = overlayOf(
      { ...from("mirror://pots/w/${P}.tar.gz"), "profiles/thirdpartymirrors": "pots https://files.example/pub\n" },
      listing("files.example/pub/w/", [...names, "widget-2.0-win32.zip", "../other/widget-4.0.tar.gz"]),
    );
    expect((await overlay.check()).updates).toMatchObject([
      { newest: "1.1", source: "listing:https://files.example/pub/w/", doubt: undefined },
    ]);
  });

  it("is followed into the folders of later series", async () => {
    const pages = {
      ...listing("files.example/", ["1.0/", "1.2/", "1.3/"]),
      ...listing("files.example/1.0/", ["widget-1.0.1.zip"]),
      ...listing("files.example/1.2/", ["widget-1.2.4.zip"]),
      ...listing("files.example/1.3/", ["README"]),
    };
    const files = { "1.0.1": 'SRC_URI="https://files.example/$(ver_cut 1-2)/${P}.zip"' };
    expect(await offeredFor(files, pages)).toBe("1.2.4");
  });

  it("is not mistaken for a page without releases", async () => {
    expect(await offeredFor(from("https://files.example/${P}.zip"), listing("files.example/", ["about"]))).toBe(
      "https://files.example/ does not list the releases.",
    );
  });
});
