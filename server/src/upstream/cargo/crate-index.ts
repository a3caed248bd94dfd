import { UserError } from "../../base/errors";
import type { Job } from "../../changes/plan";
import type { Host } from "../../host/host";
import { recordOf } from "../../repository/settings";
import { askFor, isNotFound, parseAnswer, textOf } from "../documents";

const CRATES_IO_INDEX = "https://index.crates.io";

/** A line of a crate's file in the index. */
export interface IndexedCrate {
  readonly name: string;
  readonly version: string;
  readonly isYanked: boolean;
  /** SHA-256 of the .crate file. */
  readonly checksum: string;
}

/** Every version, in the order of publication, from a sparse index as the Cargo Book describes it. */
export async function crateVersions(
  host: Host,
  job: Job,
  name: string,
  indexUrl = CRATES_IO_INDEX,
): Promise<IndexedCrate[]> {
  if (!/^[a-z][\w-]*$/i.test(name)) throw new UserError(`${JSON.stringify(name)} is not the name of a crate.`);
  const url = `${indexUrl.replace(/\/+$/, "")}/${indexPathOf(name.toLowerCase())}`;
  const document = await askFor(host, job, url).catch((error: unknown) => {
    throw isNotFound(error) ? new UserError(`The index has no crate named ${name}.`) : error;
  });
  const lines = textOf(document).split("\n");
  return lines
    .filter((line) => line.trim() !== "")
    .map((line) => recordOf(parseAnswer(url, line)))
    .flatMap(({ name: listed = name, vers, yanked, cksum = "" }) =>
      typeof vers === "string"
        ? { name: String(listed), version: vers, isYanked: yanked === true, checksum: String(cksum) }
        : [],
    );
}

export function indexPathOf(name: string): string {
  if (name.length <= 2) return `${name.length}/${name}`;
  return name.length === 3 ? `3/${name[0]}/${name}` : `${name.slice(0, 2)}/${name.slice(2, 4)}/${name}`;
}
