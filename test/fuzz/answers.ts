import { Readable } from "node:stream";
import { createWorkspace } from "../../server/src/repository/workspace";
import { crateVersions } from "../../server/src/upstream/cargo/crate-index";
import { cpan } from "../../server/src/upstream/cpan/upstream";
import { readArchiveContents } from "../../server/src/upstream/elpa/archive/contents";
import { git } from "../../server/src/upstream/git/upstream";
import { hackage } from "../../server/src/upstream/hackage/upstream";
import { listing } from "../../server/src/upstream/listing/upstream";
import {
  filesInJsonAnswer,
  groupReleases,
  metadataInJsonAnswer,
  readSimplePage,
} from "../../server/src/upstream/pypi/index/index-pages";
import { rubygems } from "../../server/src/upstream/rubygems/upstream";
import type { Upstream } from "../../server/src/upstream/upstream";
import { memoryHost, type Files } from "../support/memory-host";
import type { Reader } from "./reader";

export const JOB = { progress: () => undefined };
const EBUILD = "/repo/app-misc/cog/cog-1.0.ebuild";
const ID = "c0ffee".padEnd(40, "0");

/** Every request gets the bytes of `answer()`. */
export function hostAnswering(answer: () => string | Uint8Array, files: Files = {}) {
  const response = () => ({ status: 200, header: () => undefined, discard: async () => undefined });
  const get = async () => ({ ...response(), body: Readable.from([Buffer.from(answer())]) });
  return memoryHost(files, { http: { get } });
}

/** The newest releases that `upstream` finds in an answer, for an ebuild that fetches `url`. */
export function releasesBy(upstream: Upstream, url: string) {
  let answer: string | Uint8Array = "";
  const files = { "/repo/metadata/layout.conf": "masters =\n", [EBUILD]: `EAPI=8\nSLOT=0\nSRC_URI="${url}"\n` };
  const workspace = createWorkspace(hostAnswering(() => answer, files));
  return async (text: string | Uint8Array) => {
    answer = text;
    const releases = await upstream.recognise(workspace, EBUILD, JOB)!.releases({ accepts: () => true, limit: 2 });
    return releases.map(({ version }) => version.text);
  };
}

const pageOf = (text: string) => ({ url: "https://index.example/cog/", headers: {}, bytes: Buffer.from(text) });
const readSimple = async (text: string) => groupReleases("cog", (await readSimplePage(pageOf(text))).files);
const ofTags = releasesBy(git, "https://github.com/o/cog/archive/v${PV}.tar.gz");
const packet = (line: string) => `${(line.length + 4).toString(16).padStart(4, "0")}${line}`;
const REFS = [`${ID} HEAD\0thin-pack\n`, `${ID} refs/tags/v1.1\n`, `${ID} refs/tags/v1.1^{}\n`];
const PLAIN_REFS = `${ID}\trefs/tags/v1.0\n${ID}\trefs/tags/v1.1\n${ID}\trefs/tags/cog-2.0-rc1\n`;

export const ANSWER_READERS: readonly Reader[] = [
  {
    name: "git's ref advertisement",
    sample: `${packet("# service=git-upload-pack\n")}0000${REFS.map(packet).join("")}0000`,
    pieces: ["0000", "0001", "0004", "ffff", "ERR "],
    read: ofTags,
    finds: '"1.1"',
  },
  { name: "git's plain list of refs", sample: PLAIN_REFS, pieces: ["1.", "a1", "_p1"], read: ofTags, finds: '"1.1"' },
  {
    name: "tags that SRC_URI does not compute",
    sample: PLAIN_REFS,
    pieces: ["1.", "a1", "_p1", ".0"],
    read: releasesBy(git, `https://github.com/o/cog/archive/${ID}.tar.gz`),
    finds: '"1.1"',
  },
  {
    name: "a directory listing",
    sample: '<pre><a href="../">up</a>\n<a href="cog-1.1.tar.gz">cog</a>\n</pre>\n',
    pieces: ["<b>", "</i>", "<!--", "&amp;", "%", "1.", "a1", "<svg>"],
    read: releasesBy(listing, "https://example.org/cog/${P}.tar.gz"),
    finds: '"1.1"',
  },
  {
    name: "MetaCPAN's answer",
    sample: '{"archive":"Cog-1.1.tar.gz","version":"1.1","maturity":"released"}',
    pieces: ["-1", "1."],
    read: releasesBy(cpan, "mirror://cpan/authors/id/A/AB/ABC/Cog-${PV}.tar.gz"),
    finds: '"1.1"',
  },
  {
    name: "RubyGems' answer",
    sample: '[\n{"number":"1.0"},\n{"number":"1.1","platform":"ruby","prerelease":false}]',
    pieces: ["1."],
    read: releasesBy(rubygems, "https://rubygems.org/gems/${P}.gem"),
    finds: '"1.1"',
  },
  {
    name: "Hackage's answer",
    sample: '{"normal-version":[\n"1.0",\n"1.1"]}',
    pieces: ["1."],
    read: releasesBy(hackage, "https://hackage.haskell.org/package/${P}/${P}.tar.gz"),
    finds: '"1.1"',
  },
  {
    name: "the index of crates.io",
    sample: '{"name":"cog","vers":"1.1.0","cksum":"aa","yanked":false}\n',
    read: (text) =>
      crateVersions(
        hostAnswering(() => text),
        JOB,
        "cog",
      ),
    finds: '"1.1.0"',
  },
  {
    name: "PyPI's simple page in HTML",
    sample: '<body>\n<a href="cog-1.1.tar.gz#sha256=aa" data-requires-python="&gt;=3">cog</a>\n',
    pieces: ["<b>", "</i>", "%", "-1", "1."],
    read: readSimple,
    finds: '"version":"1.1"',
  },
  {
    name: "PyPI's simple page in JSON",
    sample: '{"files":[\n{"filename":"cog-1.1.tar.gz","url":"a","hashes":{"sha256":"aa"},"yanked":"no"},\n{}]}',
    pieces: ["-1", "1."],
    read: readSimple,
    finds: '"version":"1.1"',
  },
  {
    name: "PyPI's JSON API",
    sample: '{"info":{"project_urls":{"Home":"a"}},"releases":{\n"1.1":[{"filename":"a.zip","url":"a"}],\n"1":[]}}',
    pieces: ["1."],
    read: (text) => [metadataInJsonAnswer(pageOf(text)), groupReleases("cog", filesInJsonAnswer(pageOf(text)))],
    finds: '"version":"1.1"',
  },
  {
    name: "archive-contents",
    sample: '(1\n (cog . [(1 1) ((emacs (25))) "Turn" tar #1=((:url . "a"))])\n (pin . [(2) nil "" single #1#]))\n',
    pieces: ["#1#", "#2=", "#(", " . ", ";", "\\x"],
    read: (text) => readArchiveContents(text, "archive-contents"),
    finds: '"version":[1,1]',
  },
];
