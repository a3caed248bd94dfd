import { listInCode } from "../evaluated/values";
import type { Resource, Rule } from "../rule";
import { definedIn, unusedAmong, usagesIn } from "./usage";

function unusedInMasters(code: string, resource: Resource): Rule {
  return {
    code,
    severity: "warning",
    checks: ["UnusedInMastersCheck"],
    isOptional: true,
    help: `The ebuild uses a master's ${resource} that no ebuild of the masters uses, so it may soon be removed there. Copy it to the overlay.`,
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
  unusedInMasters("UnusedInMastersEclasses", "eclass"),
  unusedInMasters("UnusedInMastersGlobalUse", "flag"),
  unusedInMasters("UnusedInMastersLicenses", "licence"),
  unusedInMasters("UnusedInMastersMirrors", "mirror"),
];
