import { fieldsOf, readLines } from "../../repository/line-files";
import type { Finding, RepositoryContext, Resource, Rule } from "../rule";
import { definedIn, unusedAmong } from "./usage";

type Place = Pick<Finding, "path" | "span">;

function placeOf({ workspace, repository }: RepositoryContext, resource: Resource, name: string): Place {
  const { own, root } = repository;
  if (resource !== "mirror")
    return { path: (resource === "eclass" ? own.eclassPaths() : own.licenses()).get(name) ?? root };
  const line = readLines(workspace, `${root}/profiles/thirdpartymirrors`).find((each) => fieldsOf(each)[0] === name);
  return line ? { path: line.path, span: { pos: line.span.pos, end: line.span.pos + name.length } } : {};
}

function unused(code: string, resource: Resource): Rule {
  return {
    code,
    severity: "warning",
    checks: [`${code}Check`],
    tag: "unnecessary",
    help: `No ebuild of the repository uses the ${resource}. Remove it, unless a repository that has this one as its master does.`,
    *repository(context) {
      const { repository } = context;
      if (!repository.isComplete) return;
      // What overrides a master's is there for the master's ebuilds too.
      const own = [...definedIn(repository.own, resource).keys()].filter((name) =>
        repository.masters.every((master) => !definedIn(master.own, resource).has(name)),
      );
      for (const name of unusedAmong(context, [repository], resource, own)) {
        yield { ...placeOf(context, resource, name), message: `No ebuild uses the ${resource} \`${name}\`.` };
      }
    },
  };
}

export const unusedRules: readonly Rule[] = [
  unused("UnusedEclasses", "eclass"),
  unused("UnusedLicenses", "licence"),
  unused("UnusedMirrors", "mirror"),
];
