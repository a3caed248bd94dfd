import { UserError } from "../../base/errors";
import { lazy } from "../../base/lazy";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import type { Host } from "../../host/host";
import { recordOf } from "../../repository/settings";
import { askFor, askForJson, parseAnswer, textOf, unlessNotFound } from "../documents";
import { UnusableProject } from "../drafting/due";
import { nameOf } from "../loose-data";
import type { RegistryCrate } from "./crates/lockfile";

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
  if (!/^[a-z][\w-]*$/i.test(name)) throw new UnusableProject(`${JSON.stringify(name)} is not the name of a crate.`);
  const url = `${indexUrl.replace(/\/+$/, "")}/${indexPathOf(name.toLowerCase())}`;
  const document = await unlessNotFound(askFor(host, job, url));
  if (!document) throw new UnusableProject(`The index has no crate named ${name}.`);
  const lines = textOf(document).split("\n");
  return lines
    .filter((line) => line.trim() !== "")
    .map((line) => recordOf(parseAnswer(url, line)))
    .flatMap(({ name: listed, vers, yanked, cksum }) => {
      const version = nameOf(vers);
      return version
        ? { name: nameOf(listed) ?? name, version, isYanked: yanked === true, checksum: nameOf(cksum) ?? "" }
        : [];
    });
}

/** Where the index at `indexUrl` has each crate's file, by the template in its config.json. */
export function mirrorUrlsOf(host: Host, job: Job, indexUrl: string): (crate: RegistryCrate) => Promise<string> {
  const template = lazy(async () => {
    const absence = `${withoutCredentials(indexUrl)} is no sparse index of crates: it has no config.json that names downloads.`;
    const { dl } = recordOf(await askForJson(host, job, `${indexUrl}/config.json`, absence));
    if (typeof dl !== "string" || !/^https?:\/\//.test(dl)) throw new UserError(absence);
    return /\{[\w-]+\}/.test(dl) ? dl : `${dl.replace(/(?<!\/)\/+$/, "")}/{crate}/{version}/download`;
  });
  return async ({ name, version, checksum }) =>
    (await template())
      .replaceAll("{crate}", name)
      .replaceAll("{version}", version)
      .replaceAll("{prefix}", prefixOf(name))
      .replaceAll("{lowerprefix}", prefixOf(name.toLowerCase()))
      .replaceAll("{sha256-checksum}", checksum);
}

export function indexPathOf(name: string): string {
  return `${prefixOf(name)}/${name}`;
}

function prefixOf(name: string): string {
  if (name.length <= 2) return String(name.length);
  return name.length === 3 ? `3/${name[0]}` : `${name.slice(0, 2)}/${name.slice(2, 4)}`;
}
