import { randomUUID } from "node:crypto";
import { unlessRefused, UserError } from "../../../base/errors";
import { joinPath } from "../../../base/paths";
import { saveInCache } from "../../../host/cache-files";
import { systemPath } from "../../../repository/system";
import type { Workspace } from "../../../repository/workspace";
import { askFor, unlessNotFound } from "../../documents";
import { fileNameOf, type Asker, type ReleaseFile } from "./archives";

/** Checks a file against the signature beside it. A wrong one is a `UserError`. Returns why it could not be checked. */
export async function checkSignature(
  { workspace, job }: Asker,
  release: ReleaseFile,
  bytes: Uint8Array,
): Promise<string | undefined> {
  const { host } = workspace;
  const { archive } = release;
  if (archive.known?.isSigned === false) return undefined;
  const name = fileNameOf(release);
  const request = askFor(host, job, `${archive.askedUrl}${name}.sig`);
  const signature = await (archive.known ? unlessNotFound(request) : unlessRefused(request));
  if (!signature) return archive.known && `${archive.title} sent no signature`;
  const keyrings = keyringsOf(workspace);
  if (keyrings.length === 0) return "Emacs's package-keyring.gpg is not installed";
  const folder = joinPath(host.cacheDirectory, `signature-${randomUUID()}`);
  const paths = [`${folder}/file.sig`, `${folder}/file`] as const;
  try {
    saveInCache(host, paths[0], signature.bytes);
    saveInCache(host, paths[1], bytes);
    const args = ["--status-fd", "1", ...keyrings.flatMap((path) => ["--keyring", path]), ...paths];
    const result = await unlessRefused(host.processes.run({ program: "gpgv", args, signal: job.signal }));
    if (!result) return "gpgv is not installed";
    const says = (status: string) => new RegExp(String.raw`^\[GNUPG:\] ${status} `, "m").test(result.stdout);
    if (says("BADSIG") || says("REVKEYSIG"))
      throw new UserError(`${name} does not match its signature on ${archive.title}.`);
    if (says("VALIDSIG")) return undefined;
    return says("NO_PUBKEY") ? "Emacs's keyrings lack the key that signed it" : "gpgv cannot read its signature";
  } finally {
    if (host.files.stat(folder)) host.files.remove(folder);
  }
}

/** Those that come with each Emacs, and the user's own, which `package-import-keyring` fills. */
function keyringsOf({ host, systemRoot }: Workspace): string[] {
  const shared = ["/usr/share/emacs", "/usr/local/share/emacs"]
    .map((folder) => systemPath(systemRoot, folder))
    .flatMap((folder) => host.files.list(folder).map(({ name }) => joinPath(folder, name, "etc/package-keyring.gpg")));
  const own = [".emacs.d", ".config/emacs"].flatMap((folder) =>
    ["pubring.kbx", "pubring.gpg"].map((name) => joinPath(host.homeDirectory, folder, "elpa/gnupg", name)),
  );
  return [...shared, ...own].filter((path) => host.files.stat(path)?.kind === "file");
}
