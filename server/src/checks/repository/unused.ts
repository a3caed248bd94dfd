import { devmanualLink, pmsLink } from "../../pms/reference-links";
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

function unused(resource: Resource, description: Pick<Rule, "code" | "example" | "reference">): Rule {
  return {
    ...description,
    severity: "warning",
    checks: [`${description.code}Check`],
    tag: "unnecessary",
    help:
      `No ebuild in the repository uses the ${resource}. Remove it, unless an overlay that has this repository as ` +
      "its master still needs it.",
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
  unused("eclass", {
    code: "UnusedEclasses",
    example: {
      given: { "eclass/gadget.eclass": "gadget_build() { emake gadgets; }" },
      wrong: "inherit cmake",
      right: "inherit cmake gadget",
    },
    reference: devmanualLink("eclass-writing", "removing-eclasses"),
  }),
  unused("licence", {
    code: "UnusedLicenses",
    example: {
      given: { "licenses/Widget-EULA": "⟨1 KiB of text⟩" },
      wrong: 'LICENSE="MIT"',
      right: 'LICENSE="MIT Widget-EULA"',
    },
    reference: pmsLink("the-licenses-directory"),
  }),
  unused("mirror", {
    code: "UnusedMirrors",
    example: {
      given: { "profiles/thirdpartymirrors": "widget https://example.org https://example.net" },
      wrong: 'SRC_URI="https://example.org/${P}.tar.gz"',
      right: 'SRC_URI="mirror://widget/${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/variables", "third-party-mirrors"),
  }),
];
