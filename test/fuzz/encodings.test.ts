import { expect, it } from "vitest";
import { readArchive } from "../../server/src/distfiles/archive";
import { readLocalTree } from "../../server/src/distfiles/source-tree";
import { applyPlan } from "../../server/src/changes/apply";
import { planMove } from "../../server/src/maintenance/move/move-package";
import { planMask } from "../../server/src/maintenance/removal/mask-package";
import { git } from "../../server/src/upstream/git/upstream";
import { listing } from "../../server/src/upstream/listing/upstream";
import { rubygems } from "../../server/src/upstream/rubygems/upstream";
import { workspaceOf } from "../support/fixture";
import { memoryHost } from "../support/memory-host";
import { zipSync } from "fflate";
import { JOB, releasesBy } from "./answers";
import { readSystem, SYSTEM } from "./checkouts";
import { jsonOf } from "./reader";

const FORMS: [string, (text: string) => Uint8Array][] = [
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["a byte-order mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16 LE", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16 BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
];
const MASKS = "/repo/profiles/package.mask";

it.each([...FORMS, ["no final newline", (text: string) => Buffer.from(text.trimEnd())] as const])(
  "reads profiles and Portage's configuration saved with %s",
  async (_, save) => {
    const saved = Object.fromEntries(Object.entries(SYSTEM).map(([path, text]) => [path, save(text)]));
    expect(jsonOf(await readSystem(saved, MASKS))).toBe(jsonOf(await readSystem(SYSTEM, MASKS)));
  },
);

it.each(FORMS)("keeps %s in the files that a move and a mask edit", async (_, save) => {
  const updates = "/repo/profiles/updates/2Q-2026";
  const files = { ...SYSTEM, [MASKS]: save("# Café\napp-misc/cog:1\n"), [updates]: save("move a/b a/c\n") };
  const workspace = workspaceOf("", { files });
  const disk = workspace.host.files;
  for (const planned of [
    () => planMove({ workspace, job: JOB }, "/repo/app-misc/cog", "app-misc/pin"),
    () => planMask({ workspace, job: JOB }, "/repo/app-misc/pin", { reason: "Olé." }),
  ]) {
    const plan = await planned();
    applyPlan(disk, plan);
    workspace.filesChanged(plan.changes.map(({ path }) => path));
  }
  expect(disk.read(MASKS)).toEqual(save("# <a@b> (2026-06-15)\n# Olé.\napp-misc/pin\n\n# Café\napp-misc/pin:1\n"));
  expect(disk.read(updates)).toEqual(save("move a/b a/c\nmove app-misc/cog app-misc/pin\n"));
});

it.each(FORMS)("reads a project's files saved with %s, from a folder and from an archive", async (_, save) => {
  const text = '# Café\nname = "cog"\n';
  const folder = readLocalTree(memoryHost({ "/a/Cargo.toml": save(text) }).files, "/a");
  const archive = await readArchive("a.zip", zipSync({ "a/Cargo.toml": save(text) }));
  expect([folder.read("Cargo.toml"), archive.read("Cargo.toml")]).toEqual([text, text]);
});

it.each(FORMS)("reads a server's answer in %s", async (_, save) => {
  const ofListing = releasesBy(listing, "https://example.org/${P}.tar.gz");
  const ofGems = releasesBy(rubygems, "https://rubygems.org/gems/${P}.gem");
  expect(await ofListing(save('<p>Café\n<A\nHREF="cog-1&#46;1.tar.gz" href="other">\n'))).toEqual(["1.1"]);
  expect(await ofGems(save('[\n{"number": "1.1", "summary": "Café"}]\n'))).toEqual(["1.1"]);
});

it.each(FORMS.slice(0, 2))("reads git's plain list of refs with %s", async (_, save) => {
  const refs = ["v1.1", "v1.2"].map((tag) => `${"a".repeat(40)}\trefs/tags/${tag}\n`).join("");
  expect(await releasesBy(git, "https://github.com/o/cog/archive/v${PV}.tar.gz")(save(refs))).toEqual(["1.2", "1.1"]);
});
