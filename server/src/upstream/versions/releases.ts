import type { ReleaseQuery, UpstreamRelease } from "../upstream";
import { releasesByEvaluation } from "./by-evaluation";
import { releasesByExample } from "./by-example";
import type { Published } from "./published";

const EVERY_RELEASE: ReleaseQuery = { accepts: () => true, limit: Infinity };

/** The names that are releases of the package, each with its PV. */
export function releasesAmong(published: Published, query = EVERY_RELEASE): UpstreamRelease[] {
  const { names, packaging, namesIn } = published;
  const [now, shifted] = [namesIn(packaging), namesIn(packaging.shifted)];
  const computed = now.flatMap((name, index) => {
    const other = shifted[index];
    return other === undefined || shifted.includes(name) ? [] : { name, prefix: sharedPrefix(name, other) };
  });
  const example = computed.find(({ name }) => names.includes(name)) ?? computed[0];
  return example ? releasesByEvaluation(published, example.name, example.prefix, query) : releasesByExample(published);
}

/** Up to the first number that differs. */
export function sharedPrefix(left: string, right: string): string {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return left.slice(0, length).replace(/\d+$/, "");
}
