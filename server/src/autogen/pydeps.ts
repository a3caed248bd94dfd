import { toText, type Value } from "../jinja/values";

/** The variable that each kind of a label adds to. */
export const PYDEP_KINDS: ReadonlyMap<string, string> = new Map([
  ["runtime", "rdepend"],
  ["build", "depend"],
  ["tool", "bdepend"],
  ["post", "pdepend"],
]);

export interface PydepLabel {
  readonly type: "py" | "use";
  /** Python versions, or the one USE flag. */
  readonly conditions: readonly string[];
  readonly kinds: readonly string[];
}

/** `py:all:build` or `use:ssl`. */
export function parsePydepLabel(text: string): PydepLabel | undefined {
  const [, type, conditions, kinds = "runtime"] = /^(py|use):([^:]+)(?::([^:]*))?$/.exec(text) ?? [];
  if (conditions === undefined) return undefined;
  return { type: type === "py" ? "py" : "use", conditions: conditions.split(","), kinds: kinds.split(",") };
}

/** The atom of `foo`, `cat/foo`, `foo >= 1.2` or `not! foo`; undefined for anything else. */
export function pydepAtom(item: string): string | undefined {
  const [, blocker, name, operator = "", version] = /^(not!\s+)?(\S+)(?:\s+([<>]=?)\s+(\S+))?$/.exec(item.trim()) ?? [];
  if (name === undefined) return undefined;
  const qualified = name.includes("/") ? name : `dev-python/${name}`;
  return `${blocker ? "!" : ""}${operator}${qualified}${version ? `-${version}` : ""}[\${PYTHON_USEDEP}]`;
}

/** The lines that `pydeps` adds, each with its variable. `major` keeps only the `py:` labels of that Python. */
export function expandPydeps(pydeps: Value | undefined, major?: "2" | "3"): (readonly [string, string])[] {
  const groups = pydeps instanceof Map ? [...pydeps] : [["py:all", pydeps] as const];
  return groups.flatMap(([text, items]) => {
    const label = parsePydepLabel(toText(text));
    if (!label || !Array.isArray(items)) return [];
    const isForMajor = label.conditions.some((version) => version === "all" || version.split(".")[0] === major);
    if (major && label.type === "py" && !isForMajor) return [];
    const lines = linesOf(
      label,
      items.flatMap((item) => pydepAtom(toText(item)) ?? []),
    );
    return [...PYDEP_KINDS].flatMap(([kind, variable]) =>
      label.kinds.includes(kind) ? lines.map((line) => [variable, line] as const) : [],
    );
  });
}

function linesOf({ type, conditions }: PydepLabel, atoms: readonly string[]): readonly string[] {
  const sorted = atoms.toSorted().join(" ");
  if (type === "use") return [`${conditions.join(",")}? ( ${sorted} )`];
  if (conditions.includes("all")) return atoms;
  const implementations = [...new Set(conditions)].map((version) =>
    /^[23]$/.test(version) ? `-${version}` : version.includes(".") ? `python${version.replaceAll(".", "_")}` : version,
  );
  return [`$(python_gen_cond_dep '${sorted}' ${implementations.sort().join(" ")})`];
}
