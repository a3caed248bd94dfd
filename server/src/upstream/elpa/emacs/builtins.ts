import { lazy } from "../../../base/lazy";
import { wordPairs } from "../../../base/text";
import { BUILTIN_PACKAGES } from "./builtin-packages";
import type { Requirement } from "./description";
import { compareVersionLists, versionListOf, type VersionList } from "./versions";

const releases = lazy(() =>
  BUILTIN_PACKAGES.map(({ emacs, packages }) => {
    const versions = new Map(wordPairs(packages).map(([name, version = "0"]) => [name, versionListOf(version) ?? []]));
    return { emacs: versionListOf(emacs) ?? [], versions };
  }),
);

/** The first Emacs that meets a requirement by itself. Empty if all that are still in use do, and undefined if none. */
export function firstEmacsWith({ name, least }: Requirement): VersionList | undefined {
  const first = releases().find(({ versions }) => {
    const version = versions.get(name);
    return version !== undefined && compareVersionLists(version, least) >= 0;
  });
  return first === releases()[0] ? [] : first?.emacs;
}
