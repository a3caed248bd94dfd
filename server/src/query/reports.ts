import { groupBy } from "../base/lists";
import { countOf } from "../base/text";
import type { Profile } from "../repository/profile";
import { escapeDoubleQuoted } from "../shell/quoting";
import type { QueryMatch } from "./query-matches";
import type { Dependent } from "./reverse-dependencies";

/** In make.conf's own form, with the stack as a comment. */
export function profileText({ name, stack, variables, problems }: Profile): string {
  return [
    `# Profile ${name}, parents first:`,
    ...stack.map((member) => `#   ${member.name}`),
    ...problems.map((problem) => `# Problem: ${problem}`),
    "",
    ...[...variables].map(([variable, value]) => `${variable}="${escapeDoubleQuoted(value)}"`),
    "",
  ].join("\n");
}

/** Such as "masked: ~amd64 keyword". The reason of a package.mask entry is its whole comment, on one line. */
export function maskText({ mask }: QueryMatch): string | undefined {
  if (!mask) return undefined;
  const reason = mask.reason.replace(/\s+/g, " ");
  return mask.kind === "keywords" ? reason : `package.mask${reason && `: ${reason}`}`;
}

/** Such as `RDEPEND: ssl? dev-libs/openssl:0=`. */
export function dependenciesText({ dependencies }: Dependent): string {
  const written = ({ conditions, atom }: Dependent["dependencies"][number]) => [...conditions, atom].join("? ");
  return [...groupBy(dependencies, written)]
    .map(([text, uses]) => `${uses.map(({ variable }) => variable).join(", ")}: ${text}`)
    .join("; ");
}

export function unknownDependenciesText(count: number): string {
  return `The dependencies of ${countOf(count, "ebuild")} could not be computed in full, so some dependents may be missing.`;
}
