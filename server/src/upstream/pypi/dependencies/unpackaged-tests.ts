import { qualifiedNameOf } from "../../../pms/identity";
import type { LinkedDraft } from "./links";

/** As a maintainer does, leaves out the few test files that need a package that nobody has packaged. */
export function withoutUnpackagedTests(draft: LinkedDraft): LinkedDraft {
  const { links, tests } = draft;
  // Without a doubt, the package may be in a master that was not found.
  const missing = links.filter(
    ({ need, versions, doubts }) =>
      need.role === "test" && versions.length === 0 && doubts.length > 0 && tests?.confined.has(need.name),
  );
  const filesByPackage = new Map(missing.map((link) => [qualifiedNameOf(link), tests?.confined.get(link.need.name)]));
  const ignored = new Set<string>();
  const ignoredTests = [...filesByPackage].flatMap(([name, paths = []]) => {
    const items = paths.filter((path) => !ignored.has(path));
    for (const path of items) ignored.add(path);
    return items.length > 0 ? { reason: `${name} is not packaged`, items } : [];
  });
  if (ignored.size >= (tests?.paths.length ?? 0) / 2) return draft;
  return { ...draft, links: links.filter((link) => !missing.includes(link)), ignoredTests };
}
