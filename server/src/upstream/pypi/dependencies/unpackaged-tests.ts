// As a maintainer does, tests what can be tested without the projects that nobody has packaged.

import { qualifiedNameOf } from "../../../pms/identity";
import type { Link, LinkedDraft } from "./links";

export function withoutUnpackagedTests(draft: LinkedDraft): LinkedDraft {
  return withoutConfined(withoutUnseen(draft));
}

/** Without a doubt, the package may be in a master that was not found. */
function isUnpackaged({ need, versions, doubts }: Link): boolean {
  return need.role === "test" && versions.length === 0 && doubts.length > 0;
}

function withoutUnseen(draft: LinkedDraft): LinkedDraft {
  const { links, tests } = draft;
  const unseen = links.filter((link) => isUnpackaged(link) && tests?.unseen.includes(link.need.name));
  const notes = unseen.map(({ need }) => ({
    message: `${need.name} is left out: tox installs it, but it is not packaged and no test imports it`,
  }));
  return { ...draft, links: links.filter((link) => !unseen.includes(link)), notes: [...draft.notes, ...notes] };
}

function withoutConfined(draft: LinkedDraft): LinkedDraft {
  const { links, tests } = draft;
  const missing = links.filter((link) => isUnpackaged(link) && tests?.confined.has(link.need.name));
  const filesByPackage = new Map(missing.map((link) => [qualifiedNameOf(link), tests?.confined.get(link.need.name)]));
  const ignored = new Set<string>();
  const ignoredTests = [...filesByPackage].flatMap(([name, paths = []]) => {
    const items = paths.filter((path) => !ignored.has(path));
    for (const path of items) ignored.add(path);
    return items.length > 0 ? { reason: `${name} is not packaged`, items } : [];
  });
  const { paths = [] } = tests ?? {};
  if (paths.filter((path) => ignored.has(path)).length >= paths.length / 2) return draft;
  const ignoredMarkers = tests?.marked.filter((name) => missing.some(({ need }) => need.name === name)) ?? [];
  return { ...draft, links: links.filter((link) => !missing.includes(link)), ignoredTests, ignoredMarkers };
}
