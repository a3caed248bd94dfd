import { UserError } from "../../base/errors";
import { getOrCompute } from "../../base/lazy";
import { withoutCredentials } from "../../base/urls";
import { requireRepository } from "../../changes/package-folder";
import { withStandIn, type Workspace } from "../../repository/workspace";
import {
  canBeFetched,
  crateSource,
  fetchCrates,
  fileFetcher,
  type CrateAccess,
} from "../../upstream/cargo/crates/fetch";
import {
  labelOf,
  readLockfile,
  sourceOfCrate,
  type GitCrate,
  type LockedCrate,
  type RegistryCrate,
} from "../../upstream/cargo/crates/lockfile";
import { readMesonOptions } from "../../upstream/meson-options";
import { toPlain } from "../values";
import { createFetcher, type FetcherOptions } from "./fetcher";
import { kitSettings } from "./kit-settings";
import type { Question } from "./messages";

/** Answers what the hub asks during one run. */
export function createAnswerer(
  workspace: Workspace,
  options: FetcherOptions,
): (question: Question) => Promise<unknown> {
  const { standIn, job } = options;
  const fetcher = createFetcher(workspace.host, options);
  const routed = standIn ? withStandIn(workspace, standIn) : workspace;
  const accessAt = (root: string): CrateAccess => ({
    workspace: routed,
    repository: requireRepository(workspace, root),
    job,
  });
  const crateFetchers = new Map<string, ReturnType<typeof fileFetcher>>();
  const cratePaths = new Map<string, Promise<string>>();

  /** From the URL that the ebuild will have. */
  async function fetchCrate(crate: RegistryCrate, url: string, root: string): Promise<string> {
    const fetch = getOrCompute(crateFetchers, root, () => fileFetcher(accessAt(root)));
    return (await fetch({ ...crateSource(accessAt(root), crate), url })).file.path;
  }

  return async (question) => {
    switch (question.kind) {
      case "page":
      case "redirect":
        return fetcher[question.kind](question.url, question.maxAgeSeconds);
      case "download":
        return fetcher.download(question.url, question.headers);
      case "kit":
        return toPlain(kitSettings(workspace, question.root, question.name));
      case "lockedCrates":
        return lockedCrates(question.text);
      case "crate": {
        const { crate, url, root } = question;
        return getOrCompute(cratePaths, `${url} ${crate.checksum}`, () => fetchCrate(crate, url, root));
      }
      case "gitCrates":
        return fetchCommit(accessAt(question.root), question.crates);
      case "mesonOptions":
        return introspectedOptions(question.text);
    }
  };
}

/** In the lock's order, which names a bundle. */
function lockedCrates(text: string): LockedCrate[] {
  const crates = readLockfile({ read: () => text }, "Cargo.lock").crates.filter(({ kind }) => kind !== "local");
  const stranger = crates.find((crate): boolean => !canBeFetched(crate));
  if (!stranger) return crates;
  const source = sourceOfCrate(stranger);
  throw new UserError(`${labelOf(stranger)} comes from ${withoutCredentials(source)}, for which no archive is known.`);
}

/** The archive of the commit that `crates` share, and the folder of each in it. */
async function fetchCommit(access: CrateAccess, crates: readonly GitCrate[]): Promise<object> {
  const fetched = await fetchCrates(access, crates);
  return {
    name: fetched[0]?.file.name,
    path: fetched[0]?.file.path,
    folders: fetched.map((each) => each.package.folder),
  };
}

/** As `meson introspect --buildoptions` lists them. */
function introspectedOptions(text: string): object[] {
  return readMesonOptions(text).map(({ name, type, description, value, choices }) => ({
    name,
    description,
    type: type === "feature" ? "combo" : type,
    value:
      type === "array"
        ? value
        : type === "boolean"
          ? value[0] === "true"
          : type === "integer"
            ? Number(value[0])
            : value[0],
    choices: type === "boolean" ? undefined : choices,
  }));
}
