import { createHash, randomBytes } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { formatBytes } from "../../server/src/host/download";
import { inTemporaryFolder, repeat, report, spread, measureProgram } from "./measure";
import { evenlySpaced, filesBelow, type Subject } from "./subject";

const CRATES = 500;
const RUNS = 5;
const LICENSES = ["MIT OR Apache-2.0", "MIT", "Unlicense/MIT", "BSD-3-Clause", "(MIT OR Apache-2.0) AND Zlib", "ISC"];
/** The share of a crate that comes before its Cargo.toml, such as a changelog. */
const LEADING_SHARE = 0.1;

/** Each run starts from an ebuild whose every crate is out of date, and that has no Manifest. */
export async function benchCrates(subject: Subject): Promise<void> {
  const sizes = evenlySpaced(crateSizesIn(subject.root), CRATES);
  const hasEclass = subject.eclasses.some(({ path }) => path.endsWith("/cargo.eclass"));
  if (sizes.length < CRATES || !hasEclass)
    return report("Update Crates", `needs cargo.eclass and ${CRATES} crates in Manifests`);
  await inTemporaryFolder(async (folder) => {
    function write(path: string, content: string | Uint8Array): void {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    const lock = ['version = 4\n[[package]]\nname = "widget"\nversion = "1.0.0"'];
    for (const [index, size] of sizes.entries()) {
      const bytes = await crateOf(index, size);
      write(`distfiles/crate${index}-2.0.0.crate`, bytes);
      const source = 'source = "registry+https://github.com/rust-lang/crates.io-index"';
      const checksum = createHash("sha256").update(bytes).digest("hex");
      lock.push(`[[package]]\nname = "crate${index}"\nversion = "2.0.0"\n${source}\nchecksum = "${checksum}"`);
    }
    const own = { "Cargo.toml": '[package]\nname = "widget"\nversion = "1.0.0"', "Cargo.lock": lock.join("\n\n") };
    write("distfiles/widget-1.tar.gz", await archiveOf("widget-1", own));
    write("overlay/metadata/layout.conf", "masters =\nthin-manifests = true\n");
    write("overlay/profiles/repo_name", "bench\n");
    mkdirSync(join(folder, "overlay/eclass"));
    for (const { path } of subject.eclasses) copyFileSync(path, join(folder, "overlay/eclass", basename(path)));

    const ebuild = "overlay/app-misc/widget/widget-1.ebuild";
    const list = sizes.map((_, index) => `\tcrate${index}@1.0.0\n`).join("");
    const text = `EAPI=8\nCRATES="\n${list}"\ninherit cargo\nSRC_URI="https://example.org/\${P}.tar.gz \${CARGO_CRATE_URIS}"\nLICENSE="MIT"\n`;
    const times = await repeat(RUNS, async () => {
      write(ebuild, text);
      write("overlay/app-misc/widget/Manifest", "");
      const time = measureProgram(subject.command("crates", ebuild, "--distdir", "distfiles"), {
        cwd: folder,
      }).milliseconds;
      const entries = readFileSync(join(folder, "overlay/app-misc/widget/Manifest"), "utf8").match(/-2\.0\.0\.crate /g);
      if (entries?.length !== CRATES) throw new Error("ebuildkit crates did not write the Manifest.");
      return time;
    });
    const total = formatBytes(sizes.reduce((sum, size) => sum + size));
    report(`Update ${CRATES} cached crates of ${total}, as a new process`, spread(times));
  });
}

/** Of each crate that a Manifest names. */
function crateSizesIn(root: string): number[] {
  const entries = filesBelow(root, /\/Manifest$/).flatMap((path) => [
    ...readFileSync(path, "utf8").matchAll(/^DIST (\S+\.crate) (\d+)/gm),
  ]);
  return [...new Map(entries.map(([, name, size]) => [name, Number(size)])).values()];
}

/** Random bytes do not shrink, so the file has about the size given. */
function crateOf(index: number, size: number): Promise<Uint8Array> {
  const dependencies = Array.from(
    { length: 20 },
    (_, at) => `[dependencies.crate${at}]\nversion = "2"\noptional = true\n`,
  );
  const license = LICENSES[index % LICENSES.length];
  return archiveOf(`crate${index}-2.0.0`, {
    "CHANGELOG.md": randomBytes(Math.floor(size * LEADING_SHARE)),
    "Cargo.toml": `[package]\nname = "crate${index}"\nversion = "2.0.0"\nlicense = "${license}"\n${dependencies.join("")}`,
    "src/lib.rs": randomBytes(Math.floor(size * (1 - LEADING_SHARE))),
  });
}

async function archiveOf(top: string, files: Record<string, string | Buffer>): Promise<Uint8Array> {
  const archive = pack();
  for (const [path, content] of Object.entries(files)) archive.entry({ name: `${top}/${path}` }, content);
  archive.finalize();
  return gzipSync(await buffer(archive), { level: 1 });
}
