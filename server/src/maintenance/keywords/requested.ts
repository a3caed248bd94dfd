import { UserError } from "../../base/errors";
import type { KeywordChanges } from "../../changes/keywords";
import { archOf } from "../../pms/keywords";
import type { Repository } from "../../repository/repository";

/** Reads words as ekeyword does: `~arch`, `arch`, `-arch`, and `^arch` to drop it. `all` is each that the ebuild has. */
export function requestedChanges(
  repository: Repository,
  present: readonly string[],
  words: readonly string[],
): KeywordChanges {
  const working = present.filter((keyword) => !keyword.startsWith("-")).map(archOf);
  return new Map(
    words.flatMap((word) => {
      const [, mark = "", name = ""] = /^([~^-]?)(.*)$/s.exec(word) ?? [];
      const isKnown = name === "all" || repository.arches().has(name) || (mark === "^" && working.includes(name));
      if (!isKnown) {
        const missing = repository.missingMasters.map((master) => ` The master ::${master} was not found.`);
        throw new UserError(`${name || word} is not in profiles/arch.list.${missing.join("")}`);
      }
      return (name === "all" ? working : [name]).map((arch) => [arch, mark === "^" ? undefined : mark + arch] as const);
    }),
  );
}
