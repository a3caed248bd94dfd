import type { Eapi, Lifetime } from "./eapi";
import { VARIABLE_GROUPS } from "./help/variables";
import type { VariableGroup } from "./help/table";
import type { Scope } from "./phases";

export interface BuiltinVariable extends Pick<VariableGroup, "setBy" | "origin"> {
  readonly name: string;
  /** Markdown. */
  readonly help: string;
  readonly link: string;
  readonly lifetime: Lifetime;
  /** Where it may be read in the newest EAPI that has it; `scopeIn` knows the older ones. */
  readonly scope: Scope;
  readonly isReadOnly: boolean;
  /** What to write instead, once it is gone. Markdown. */
  readonly replacement: string | undefined;
}

/** Set by the package manager, yet the ebuild may change them. */
const WRITABLE = ["KV", "HOME", "TMPDIR", "PATH", "DESTTREE", "INSDESTTREE"];

export const VARIABLES: readonly BuiltinVariable[] = VARIABLE_GROUPS.flatMap(({ setBy, origin, ...group }) =>
  Object.entries(group.entries).map(([name, [help, { scope, link, replacement, ...lifetime } = {}]]) => {
    const isReadOnly = setBy === "package-manager" && origin === "pms" && !WRITABLE.includes(name);
    const place = { scope: scope ?? group.scope, link: link ?? group.link };
    return { name, help, lifetime, setBy, origin, isReadOnly, replacement, ...place };
  }),
);

const variablesByName = new Map(VARIABLES.map((variable) => [variable.name, variable]));

/** In any EAPI: pass its `lifetime` to `availabilityIn`. Knows forms for one architecture, as QA_TEXTRELS_x86. */
export function findVariable(name: string): BuiltinVariable | undefined {
  return variablesByName.get(name) ?? variablesByName.get(/^(QA_[A-Z_]+)_[a-z]\w*$/.exec(name)?.[1] ?? "");
}

export function scopeIn(eapi: Eapi, variable: BuiltinVariable): Scope {
  // BROOT reached the install and removal phases together with IDEPEND.
  if (variable.name !== "BROOT" || eapi.idepend) return variable.scope;
  return variable.scope.filter((phase) => phase === "pkg_setup" || phase.startsWith("src_"));
}
