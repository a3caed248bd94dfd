import fc from "fast-check";
import { expect, it } from "vitest";
import { combineLicenses } from "../../../server/src/upstream/cargo/crates/combine-licenses";
import { gitArchiveOf } from "../../../server/src/upstream/cargo/crates/git-archives";
import { readLockfile } from "../../../server/src/upstream/cargo/crates/lockfile";
import { fuzzing } from "../../support/fuzzing";

it.each([
  [["|| ( MIT Apache-2.0 )", "MIT", "BSD MIT"], "BSD MIT"],
  [["|| ( B A )", "|| ( A B C )", "|| ( A B )"], "|| ( A B )"],
  [["|| ( ( A B ) C )", "A", "B"], "A B"],
  [["|| ( A ( A B ) )", ""], "A"],
])("simplifies the licences %j", (values, expected) => {
  expect(combineLicenses(values).join(" ")).toBe(expected);
});

it("combines licences into what is accepted exactly when all of them are", () => {
  const names = ["A", "B", "C", "D"];
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...names),
      fc
        .tuple(fc.constantFrom("", "|| "), fc.array(tie("value"), { minLength: 1, maxLength: 3 }))
        .map(([operator, items]) => `${operator}( ${items.join(" ")} )`),
    ),
  }));
  function isAccepted(text: string, accepted: string[]): boolean {
    let rest = `( ${text.replace(/[A-D]/g, (name) => (accepted.includes(name) ? "1" : "0"))} )`;
    while (rest.length > 1) {
      rest = rest.replace(/(\|\| )?\( ([01 ]*)\)/, (_, or, bits: string) =>
        (or ? bits.includes("1") : !bits.includes("0")) ? "1" : "0",
      );
    }
    return rest === "1";
  }
  const property = fc.property(
    fc.array(value, { minLength: 1, maxLength: 5 }),
    fc.subarray(names),
    (values, accepted) => {
      expect(isAccepted(combineLicenses(values).join(" "), accepted)).toBe(
        values.every((each) => isAccepted(each, accepted)),
      );
    },
  );
  fc.assert(property, fuzzing(200));
});

it("reads the first format of Cargo.lock, and refuses one that it does not know", () => {
  const source = "registry+https://github.com/rust-lang/crates.io-index";
  const checksum = "a".repeat(64);
  const entry = `[[package]]\nname = "cog"\nversion = "1.0.0"\nsource = "${source}"\n`;
  const read = (text: string) => readLockfile({ read: () => text }, "Cargo.lock").crates;
  expect(read(`${entry}[metadata]\n"checksum cog 1.0.0 (${source})" = "${checksum}"`)).toEqual([
    { kind: "registry", name: "cog", version: "1.0.0", checksum },
  ]);
  expect(() => read(entry)).toThrow("cog@1.0.0 has no valid checksum");
  expect(() => read(`version = 5\n${entry}`)).toThrow('its format "5" is not known');
  expect(() => read("[[package")).toThrow("The project's Cargo.lock cannot be read");
});

it.each([
  ["gitlab.com", "parts-abc.gl.tar.gz", "https://gitlab.com/o/parts;abc;top"],
  ["codeberg.org", "parts-abc.gt.tar.gz", "https://codeberg.org/o/parts;abc;top;gitea"],
  [
    "gitlab.example.org",
    "belt-abc.tar.gz",
    "https://gitlab.example.org/o/parts/-/archive/%commit%/parts-%commit%.tar.gz;abc;top",
  ],
  ["example.org", undefined, undefined],
])("names the archive of a git crate on %s as cargo.eclass does", (host, name, entry) => {
  const archive = gitArchiveOf({
    kind: "git",
    name: "belt",
    version: "1.0.0",
    repository: `https://${host}/o/parts`,
    commit: "abc",
  });
  expect([archive?.name, archive?.entryFor("top")]).toEqual([name, entry]);
});
