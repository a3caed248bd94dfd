import { devmanualLink } from "../../pms/reference-links";
import { listInCode } from "../evaluated/values";
import type { Resource, Rule } from "../rule";
import { definedIn, unusedAmong, usagesIn } from "./usage";

function unusedInMasters(resource: Resource, description: Pick<Rule, "code" | "example" | "reference">): Rule {
  return {
    ...description,
    severity: "warning",
    checks: ["UnusedInMastersCheck"],
    isOptional: true,
    help:
      `The ebuild uses a master repository's ${resource} that no ebuild in the masters uses any more, so it may ` +
      "soon be removed there. Copy it into the overlay.",
    *repository(context) {
      const { repository } = context;
      const { masters } = repository;
      if (!repository.isComplete || masters.length === 0) return;
      const usages = Array.from(usagesIn(context, repository), ({ path, names }) => ({ path, used: names[resource] }));
      const borrowed = usages
        .flatMap(({ used }) => used)
        .filter((name) => !definedIn(repository.own, resource).has(name))
        .filter((name) => masters.some((master) => definedIn(master.own, resource).has(name)));
      const endangered = unusedAmong(context, masters, resource, borrowed);
      for (const { path, used } of usages) {
        const names = new Set(used.filter((name) => endangered.has(name)));
        if (names.size > 0)
          yield { path, message: `No ebuild of the masters uses the ${resource} ${listInCode(names, "or")}.` };
      }
    },
  };
}

export const unusedInMastersRules: readonly Rule[] = [
  unusedInMasters("eclass", {
    code: "UnusedInMastersEclasses",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": "inherit gadget" },
      wrong: { "../gentoo/eclass/gadget.eclass": "gadget_build() { emake gadgets; }" },
      right: { "eclass/gadget.eclass": "gadget_build() { emake gadgets; }" },
    },
    reference: devmanualLink("general-concepts/overlay", "overlay-and-eclasses"),
  }),
  unusedInMasters("flag", {
    code: "UnusedInMastersGlobalUse",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": 'IUSE="gears"' },
      wrong: { "../gentoo/profiles/use.desc": "gears - Draw turning gears" },
      right: { "profiles/use.desc": "gears - Draw turning gears" },
    },
  }),
  unusedInMasters("licence", {
    code: "UnusedInMastersLicenses",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": 'LICENSE="Widget-EULA"' },
      wrong: { "../gentoo/licenses/Widget-EULA": "⟨1 KiB of text⟩" },
      right: { "licenses/Widget-EULA": "⟨1 KiB of text⟩" },
    },
  }),
  unusedInMasters("mirror", {
    code: "UnusedInMastersMirrors",
    example: {
      given: { "app-misc/widget/widget-1.0.ebuild": 'SRC_URI="mirror://widget/${P}.tar.gz"' },
      wrong: { "../gentoo/profiles/thirdpartymirrors": "widget https://example.org" },
      right: { "profiles/thirdpartymirrors": "widget https://example.org" },
    },
  }),
];
