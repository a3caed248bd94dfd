import { unlessRefused } from "../../base/errors";
import { identityFromFileName, type PackageIdentity } from "../../pms/identity";
import { gitDirectoryOf, openCheckout } from "../../repository/git/checkout";
import { PLAIN_LOG } from "../../repository/git/commits";
import type { RepositoryContext } from "../rule";

export interface Removal extends PackageIdentity {
  readonly date: Date;
}

/** The ebuilds that commits have removed from these `category/name` folders, the latest first. None without git. */
export async function removalsIn(
  { workspace, repository }: RepositoryContext,
  folders: readonly string[],
): Promise<Removal[]> {
  if (folders.length === 0 || !gitDirectoryOf(workspace, repository.root)) return [];
  const args = [
    ...PLAIN_LOG,
    "--diff-filter=D",
    "--no-renames",
    "--name-only",
    "--relative",
    "--format=%ct",
    "--stdin",
  ];
  const input = ["HEAD", "--", ...new Set(folders), ""].join("\n");
  const log = (await unlessRefused(openCheckout(workspace, repository.root).read(args, { input }))) ?? "";
  let date = new Date(0);
  return log.split("\n").flatMap((line) => {
    if (/^\d+$/.test(line)) date = new Date(Number(line) * 1000);
    const [category = "", , file = ""] = line.split("/");
    const identity = identityFromFileName(category, file);
    return identity ? { ...identity, date } : [];
  });
}
