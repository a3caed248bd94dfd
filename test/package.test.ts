import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { NOTICES_PATH, thirdPartyNotices } from "../scripts/notices";
import { readmeLinkArguments } from "../scripts/readme-links";

describe("the notices", () => {
  function noticesOf(manifest: object, files: Record<string, string>, bytesInOutput = 1): string {
    const root = mkdtempSync(join(tmpdir(), "notices-"));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const folder = `${root}/node_modules/outer/node_modules/@scope/inner`;
    mkdirSync(folder, { recursive: true });
    const packageJson = JSON.stringify({ name: "@scope/inner", version: "1.0.0", ...manifest });
    for (const [name, text] of Object.entries({ "package.json": packageJson, "index.js": "", ...files })) {
      writeFileSync(join(folder, name), text);
    }
    const inputs = { [`${folder}/index.js`]: { bytesInOutput }, "server/src/own.ts": { bytesInOutput: 1 } };
    return thirdPartyNotices([{ outputs: { "out.js": { inputs, bytes: 2, imports: [], exports: [] } } }]);
  }

  it("of a build cover the program, the libraries that it loads later and the extension, but no build tool", () => {
    const names = Array.from(readFileSync(NOTICES_PATH, "utf8").matchAll(/^=+\n(\S+) .*\nLicence: /gm), (m) => m[1]);
    expect(names).toEqual(expect.arrayContaining(["unbash", "undici", "tldts", "vscode-languageclient"]));
    expect(names).not.toContain("esbuild");
  });

  it("give a package's source, licence and NOTICE file", () => {
    const manifest = { license: "Apache-2.0", repository: { url: "git+https://example.org/inner.git" } };
    expect(noticesOf(manifest, { LICENSE: "The terms.", NOTICE: "The notice." })).toContain(
      "@scope/inner 1.0.0\nLicence: Apache-2.0\nSource: https://example.org/inner\n\nThe terms.\n\nThe notice.\n",
    );
  });

  it("leave out a package of which nothing is in the output", () => {
    expect(noticesOf({ license: "MIT" }, {}, 0)).not.toContain("@scope/inner");
  });

  it("take the copyright of a package without a licence file from its README and comments", () => {
    const files = { "README.md": "# Use\nCall it.\n## License\n(c) One", "index.js": "/*! (c) Two */ run();" };
    expect(noticesOf({ license: "MIT" }, files)).toContain(
      "Licence: MIT\n\n## License\n(c) One\n\n/*! (c) Two */\n\nPermission is hereby granted",
    );
  });

  it("fail the build when a licence is not declared, or its text is needed and missing", () => {
    expect(() => noticesOf({}, { LICENSE: "The terms." })).toThrow("@scope/inner 1.0.0 declares no licence");
    expect(() => noticesOf({ license: "ISC" }, {})).toThrow("@scope/inner is under ISC, but lacks the text");
  });
});

describe("the README's links", () => {
  const below = (files: string, images: string) => ["--baseContentUrl", files, "--baseImagesUrl", images];

  it("stay relative without a URL", () => expect(readmeLinkArguments({})).toEqual(["--no-rewrite-relative-links"]));

  it.for([
    ["https://example.org/owner/name/", "https://example.org/owner/name"],
    ["git@example.org:owner/name.git", "https://example.org/owner/name"],
    [{ url: "git+https://example.org/owner/name.git" }, "https://example.org/owner/name"],
    ["owner/name", "https://github.com/owner/name"],
    ["https://gitlab.example.org/group/sub/name", "https://gitlab.example.org/group/sub/name/-"],
  ] as const)("lead into the repository %j", ([repository, top]) => {
    expect(readmeLinkArguments({ repository })).toEqual(below(`${top}/blob/HEAD`, `${top}/raw/HEAD`));
  });

  it("take the two URLs of another forge, and refuse one alone", () => {
    const [filesUrl, imagesUrl] = ["https://example.org/src", "https://example.org/raw"];
    expect(readmeLinkArguments({ filesUrl, imagesUrl })).toEqual(below(filesUrl, imagesUrl));
    expect(() => readmeLinkArguments({ filesUrl })).toThrow("Give both");
  });

  it.for([
    ["http://example.org/name", "not a plain https URL"],
    ["name", "not a plain https URL"],
    ["https://user:token@example.org/name", "must not hold a user name or password"],
  ] as const)("refuse %s", ([repository, message]) => {
    expect(() => readmeLinkArguments({ repository })).toThrow(message);
  });
});
