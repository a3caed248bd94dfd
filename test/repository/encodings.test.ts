import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseConfig } from "../../server/src/repository/config";
import { parseEclassDocs } from "../../server/src/repository/eclass-docs";
import { parseIni } from "../../server/src/repository/ini";
import { expandMakeValue, parseMakeConf } from "../../server/src/repository/make-conf";
import { formatManifest, parseManifest } from "../../server/src/repository/manifest";
import { loadProfile } from "../../server/src/repository/profile";
import { sourceFromText, type Span } from "../../server/src/base/source-file";
import { workspaceOf } from "./support";
import { fuzzing } from "../support/fuzzing";

const FILES = {
  "/mine/metadata/layout.conf": "masters = base other # é\nthin-manifests = true\n",
  "/mine/profiles/repo_name": "named\n",
  "/mine/.ebuildkit.jsonc": '// é\n{\n"masters": ["/dépôt un"]\n}\n',
  "/dépôt un/metadata/layout.conf": "repo-name = other\nmasters =\n",
  "/etc/portage/repos.conf": "[base]\nlocation = /dépôt deux\npriority = 1\n",
  "/dépôt deux/metadata/layout.conf": "masters =\n",
  "/dépôt deux/profiles/child/parent": "../top\n",
  "/dépôt deux/profiles/top/make.defaults": 'USE="a\n\tb"\nARCH=x86\n',
  "/etc/portage/make.conf": 'USE="-a \\\nc" # é\nOWNER="é"\n',
};

it.each<[string, (text: string) => string | Uint8Array]>([
  ["UTF-8", (text) => text],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no final newline", (text) => text.trimEnd()],
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["UTF-16 LE", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16 BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
])("reads every configuration file saved with %s", (_, save) => {
  const workspace = workspaceOf(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, save(text)])));
  const { name, layout, masters, config, lineage } = workspace.repositoryOf("/mine")!;
  expect([name, layout.thinManifests, config.problems]).toEqual(["named", true, []]);
  expect(masters.map(({ root }) => root)).toEqual(["/dépôt un", "/dépôt deux"]);
  expect(Object.fromEntries(loadProfile(workspace, lineage, "child").variables)).toEqual({
    ARCH: "x86",
    OWNER: "é",
    USE: "b c x86",
  });
});

describe("any text", () => {
  const options = fuzzing(300);
  const textOf = (...pieces: string[]) =>
    fc.string({ unit: fc.constantFrom(...pieces, "\n", " ", "\t", "\r", "é", "😀", "\0"), size: "medium" });
  const holds = (text: fc.Arbitrary<string>, check: (text: string) => void) =>
    fc.assert(fc.property(text, check), options);
  const expectInside = (text: string, spans: readonly Span[]) =>
    expect(spans.filter(({ pos, end }) => !(pos >= 0 && pos <= end && end <= text.length))).toEqual([]);

  it("as a Manifest keeps its entries when it is written again", () => {
    holds(textOf("\nDIST a 1", "\nAUX b/c 22", " MD5 0a", "EBUILD", "-----BEGIN PGP SIGNATURE", "7"), (text) => {
      const { entries, problems } = parseManifest(text);
      expectInside(text, [...entries, ...problems, ...entries.map(({ nameSpan }) => nameSpan)]);
      const written = formatManifest(entries);
      expect(formatManifest(parseManifest(written).entries)).toBe(written);
    });
  });

  it("as make.conf has values no longer than itself", () => {
    holds(textOf("A=", "export ", "source ", '"', "'", "\\", "$A", "${", "}", "#"), (text) => {
      for (const { written } of parseMakeConf(text)) {
        expect(expandMakeValue(written, () => "")?.length).toBeLessThanOrEqual(text.length);
      }
    });
  });

  it("as repos.conf has only keys that it holds", () => {
    holds(textOf("[", "]", "a", "=", ":", "#", ";"), (text) => {
      for (const section of parseIni(text).values()) for (const key of section.keys()) expect(text).toContain(key);
    });
  });

  it("as JSONC has its problems inside it", () => {
    holds(textOf("{", "}", "[", "]", '"masters":', '"pypi":', '"', ",", "//", "/*", "1"), (text) => {
      const source = sourceFromText("/a", text);
      expectInside(source.text, parseConfig(source).problems);
    });
  });

  it("as an eclass has its problems inside it", () => {
    holds(textOf("\n# @ECLASS:", "\n# @FUNCTION: ", "\n# @DESCRIPTION:", "\n#", "@CODE", "a", ":"), (text) => {
      expectInside(text, parseEclassDocs(text, "a.eclass").problems);
    });
  });
});
