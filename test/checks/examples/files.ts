import { createHash } from "node:crypto";
import { posix } from "node:path";
import { EXAMPLE_EBUILD, type ExampleFiles } from "../../../server/src/checks/example";
import type { FileSystem } from "../../../server/src/host/host";
import { memoryHost } from "../../support/memory-host";

const PLAIN_EBUILD = completeEbuild(EXAMPLE_EBUILD, "EAPI=8");

/** Stands for a missing line end, until the text is encoded. */
const NO_NEWLINE = "\uE000";

const entryOf = (text: string) => `${text.length} SHA512 ${createHash("sha512").update(text).digest("hex")}`;

/** What each name in ⟨brackets⟩ stands for. `N` is a number in the name. */
const NAMED_TEXTS: Readonly<Record<string, (count: number) => string>> = {
  BOM: () => "\uFEFF",
  CR: () => "\r",
  space: () => " ",
  "no-break space": () => "\u00A0",
  "byte E9": () => "é",
  "empty line": () => "",
  "no newline": () => NO_NEWLINE,
  nothing: () => NO_NEWLINE,
  executable: () => "",
  "binary data": () => "\0",
  "N KiB of text": (count) => "x".repeat(count * 1024),
  "N more crates": (count) => Array.from({ length: count }, (_, index) => `crate${index}@1.0.0`).join(" "),
  "this year": () => String(memoryHost().now().getFullYear()),
  "size and hashes of the ebuild": () => entryOf(`${PLAIN_EBUILD}\n`),
  "size and hashes before the last edit": () => entryOf("EAPI=7\n"),
};

/** Writes the files of an example, and all that they leave out. */
export function writeOverlay(disk: FileSystem, root: string, shown: ExampleFiles, hasOwnEbuilds: boolean): void {
  const hasManifest = Object.keys(shown).some((path) => path.endsWith("/Manifest"));
  const layout = ["masters = gentoo", `use-manifests = ${hasManifest ? "strict" : "false"}`, "thin-manifests = true"];
  const ownLayout = shown["metadata/layout.conf"] ?? "";
  const files = {
    "profiles/repo_name": "overlay",
    ...(!hasOwnEbuilds && { [EXAMPLE_EBUILD]: PLAIN_EBUILD }),
    ...(Object.keys(shown).some((path) => path.endsWith("/autogen.yaml")) && {
      "app-misc/widget/templates/widget.tmpl": "EAPI=8",
    }),
    ...shown,
    "metadata/layout.conf": [...layout.filter((line) => !ownLayout.includes(line.split("=")[0]!)), ownLayout].join("\n"),
  };
  for (const [name, text] of Object.entries(files)) {
    const path = posix.join(root, name);
    disk.makeDirectory(posix.dirname(path));
    disk.write(path, bytesOf(complete(name, text)));
    if (text.includes("⟨executable⟩")) disk.setExecutable(path, true);
  }
}

function complete(path: string, text: string): string {
  if (/\.(ebuild|tmpl)$/.test(path)) return completeEbuild(path, text);
  if (!path.endsWith("/metadata.xml")) return text;
  const root = path.split("/").length === 2 ? "catmetadata" : "pkgmetadata";
  return text.includes(`<${root}>`) ? text : `<${root}>\n${text.replace(/^/gm, "\t")}\n</${root}>`;
}

function completeEbuild(path: string, text: string): string {
  const withEapi = text.includes("EAPI=") ? text : `${text}\n`.replace(/^(#.*\n)*/, "$&EAPI=8\n\n").slice(0, -1);
  const needed = ['SLOT="0"', ...(/^(virtual|acct-user)\//.test(path) ? [] : ['LICENSE="MIT"'])];
  return [withEapi, ...needed.filter((line) => !text.includes(line.split('"')[0]!))].join("\n");
}

function bytesOf(shown: string): Uint8Array {
  const text = `${shown}\n`.replace(/⟨(\d*)(.*?)⟩/g, (bracket, count: string, name: string) => {
    const expand = NAMED_TEXTS[count ? `N${name}` : name];
    if (!expand) throw new Error(`An example has ${bracket}, which stands for nothing.`);
    return expand(Number(count));
  });
  return Buffer.from(text.replace(`${NO_NEWLINE}\n`, ""), shown.includes("⟨byte ") ? "latin1" : "utf8");
}
