import { once } from "node:events";
import fc from "fast-check";
import tar from "tar-stream";
import { expect, it } from "vitest";
import { boundsOf } from "../../../server/src/upstream/pypi/dependencies/atoms";
import { readArchive } from "../../../server/src/distfiles/archive";
import { readProject } from "../../../server/src/upstream/pypi/python/project";
import { holds, parseRequirement } from "../../../server/src/upstream/pypi/python/requirements";
import {
  compareUpstreamVersions,
  gentooVersionOf,
  satisfies,
  upstreamVersionOf,
} from "../../../server/src/upstream/pypi/python/versions";
import { groupReleases, readSimplePage } from "../../../server/src/upstream/pypi/index/index-pages";
import { UserError } from "../../../server/src/base/errors";
import { parseAtom } from "../../../server/src/pms/atom";
import { matchesVersion } from "../../../server/src/pms/atom-matching";
import { parseVersion } from "../../../server/src/pms/version";
import { archiveOf } from "../../support/python-index";
import { fuzzing } from "../../support/fuzzing";

const SEEDED = fuzzing(200);
const soup = (...pieces: string[]) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 2 })), { maxLength: 20, size: "max" })
    .map((parts) => parts.join(""));
const release = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2)).map((numbers) => numbers.join("."));

it("PV leads back to upstream's version", () => {
  const version = fc.tuple(
    release,
    fc.constantFrom("", "a1", "b0", "rc2"),
    fc.constantFrom("", ".post1"),
    fc.constantFrom("", ".dev3"),
  );
  fc.assert(
    fc.property(
      version.map((parts) => parts.join("")),
      (text) => compareUpstreamVersions(upstreamVersionOf(gentooVersionOf(text)!), text) === 0,
    ),
    SEEDED,
  );
});

it("any version gives a valid PV or none", () => {
  const isSound = (text: string) =>
    gentooVersionOf(text) === undefined || parseVersion(gentooVersionOf(text)!) !== undefined;
  fc.assert(fc.property(soup("1", "0", ".", "-", "!", "+", "rc", "dev", "post", "v", "_"), isSound), SEEDED);
});

it("atoms allow the releases that the specifier does", () => {
  const clause = fc.oneof(
    fc.record({ operator: fc.constantFrom(">=", ">", "<", "<=", "==", "!=", "~="), version: release }),
    fc.record({ operator: fc.constantFrom("==", "!="), version: release.map((text) => text.replace(/\d$/, "*")) }),
  );
  const property = fc.property(fc.array(clause, { maxLength: 3 }), release, (clauses, candidate) => {
    const need = { name: "a", extras: [], clauses, role: "runtime" as const, pythons: [], conditions: [] };
    const atoms = boundsOf({ need, versions: [] }).map(
      ({ operator, version }) => parseAtom(`${operator}c/a${version && `-${version}`}`).atom!,
    );
    expect(atoms.every((atom) => matchesVersion(atom, parseVersion(candidate)!) === !atom.blocker)).toBe(
      satisfies(candidate, clauses),
    );
  });
  fc.assert(property, fuzzing(1000));
});

it("any requirement is read or refused", () => {
  const tail = soup(
    "[x]",
    ">=1",
    ",",
    ";",
    " and ",
    " or ",
    "(",
    ")",
    "extra=='a'",
    "python_version<'3'",
    "'a' in os_name",
    "@ x",
  );
  const property = fc.property(tail, (text) => {
    const requirement = parseRequirement(`a${text}`);
    expect(requirement?.name ?? "a").toMatch(/^a[a-z0-9-]*$/);
    expect([true, false, undefined]).toContain(holds(requirement?.marker, { python: "3.12", machine: "x", extra: "" }));
  });
  fc.assert(property, SEEDED);
});

const readOrRefused = (work: Promise<unknown>) =>
  work.then(
    () => true,
    (error) => error instanceof UserError,
  );

it("any build files are read or refused", async () => {
  const text = soup(
    "setup(",
    ")",
    "name=",
    "install_requires=",
    "[",
    "]",
    "{",
    "}",
    "'a'",
    '"""',
    ",",
    "\n",
    "x = ",
    "x",
    ": ",
    "[options]\n",
    "Name: ",
  );
  const files = fc.dictionary(
    fc.constantFrom("setup.py", "setup.cfg", "pyproject.toml", "PKG-INFO", "a.egg-info/requires.txt"),
    text,
  );
  await fc.assert(
    fc.asyncProperty(files, (tree) =>
      readOrRefused(readProject({ paths: Object.keys(tree), read: (path) => tree[path] })),
    ),
    SEEDED,
  );
});

it("any page of an index gives releases that have a file", async () => {
  const html = soup("<a href=", '"', ">", "a-1.tar.gz", "a-", "-py3-none-any.whl", "#sha256=", "%", "//");
  const json = fc.array(
    fc.dictionary(
      fc.constantFrom("filename", "url", "hashes", "yanked"),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constant("a-1.zip")),
    ),
  );
  const property = fc.asyncProperty(
    fc.oneof(
      html,
      json.map((files) => JSON.stringify({ files })),
    ),
    async (text) => {
      const { files } = await readSimplePage({ url: "http://127.0.0.1/", headers: {}, bytes: Buffer.from(text) });
      return groupReleases("a", files).every(({ sdist, wheels }) => sdist !== undefined || wheels.length > 0);
    },
  );
  await fc.assert(property, SEEDED);
});

it.each(["a.tar.gz", "a.zip"])("a cut or damaged %s is read or refused", async (name) => {
  const whole = await archiveOf(name, { "a/PKG-INFO": "Name: a\n", "a/setup.py": "setup()\n".repeat(50) });
  const place = fc.nat(whole.length - 1);
  const property = fc.asyncProperty(place, fc.nat(255), fc.boolean(), (at, byte, isCut) =>
    readOrRefused(readArchive(name, isCut ? whole.subarray(0, at) : Uint8Array.from(whole).with(at, byte))),
  );
  await fc.assert(property, SEEDED);
});

it("an archive that unpacks past the limit is refused unread", async () => {
  const pack = tar.pack();
  pack.entry({ name: "a/data", size: 3 * 2 ** 30 }).write("x");
  const [header] = await once(pack, "data");
  await expect(readArchive("a.tar", header)).rejects.toThrow("unpacks to more than the limit of 2048 MiB");
});
