import { askForJson } from "./documents";
import { packagingOf, type Packaging } from "./packaging";
import type { Upstream, UpstreamRelease } from "./upstream";

/** A source that lists a project's releases in one JSON document. Its `key` is its type of remote-id too. */
interface Registry extends Pick<Upstream, "title" | "key" | "recognisedBy"> {
  /** What it calls a project, such as "gem". */
  readonly noun: string;
  /** The project that SRC_URI fetches from it. */
  fetchedBy(packaging: Packaging): string | undefined;
  urlOf(encodedName: string): string;
  releasesIn(answer: unknown, url: string, packaging: Packaging): UpstreamRelease[];
}

export function registry({ noun, fetchedBy, urlOf, releasesIn, ...upstream }: Registry): Upstream {
  return {
    ...upstream,
    recognise(workspace, ebuildPath, job, named) {
      const packaging = packagingOf(workspace, ebuildPath);
      const fetched = fetchedBy(packaging);
      const name = named ?? fetched ?? packaging.remoteIds.find(({ type, id }) => type === upstream.key && id)?.id;
      if (name === undefined) return undefined;
      const [url, absence] = [urlOf(encodeURIComponent(name)), `${upstream.title} has no ${noun} named ${name}.`];
      const releases = async () => releasesIn(await askForJson(workspace.host, job, url, absence), url, packaging);
      return { name, isInSrcUri: fetched !== undefined, releases };
    },
  };
}
